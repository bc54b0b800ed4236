/** A property test that seeking gives the same world as playing straight through, with every bundled mod. */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { ModHost } from "../../../runtime/bridge/mod.ts";
import { listMaps } from "../../../runtime/maps/mod.ts";
import { bundledMods } from "../../../runtime/mods/mod.ts";
import { RoundTimeline } from "../../../runtime/replay/mod.ts";

const TICKS = 300;

Deno.test("with every bundled mod, seeking to a random tick and playing on gives the straight run's hash", async () => {
  const mods = await ModHost.load(bundledMods());
  const { maps } = listMaps();
  const items = mods.startMatch({ map: maps[0].map, seed: 0, players: [] }).items().map(({ id }) => id);
  const tick = fc.noBias(fc.nat(TICKS - 1));
  const round = fc.record({
    seed: fc.nat(),
    map: fc.constantFrom(...maps),
    held: fc.shuffledSubarray(items, { minLength: 6, maxLength: 6 }),
    masks: fc.array(fc.noBias(fc.nat(127)), { minLength: 40, maxLength: 40 }),
    inspectFrom: tick,
    joinAt: tick,
    visits: fc.array(tick, { minLength: 3, maxLength: 3 }),
  });
  await fc.assert(
    fc.asyncProperty(round, async ({ seed, map, held, masks, inspectFrom, joinAt, visits }) => {
      const players = held.map((holding, seat) => seat < 2 ? { holding } : { holding, bot: "hard" as const });
      const rules = { countdown: 0, endless: true };
      const buttons = (tick: number) => [0, 7].map((shift) => masks[((tick >> 3) + shift) % masks.length]);

      const simulation = mods.startMatch({ map: map.map, seed, players, rules });
      const straight = Array.from({ length: TICKS + 1 }, (_, tick) => {
        if (tick > 0) simulation.step(buttons(tick - 1));
        if (tick === joinAt) simulation.addPlayer({ bot: "easy" });
        return simulation.world.hash();
      });

      const timeline = new RoundTimeline(mods, { map, seed, players, rules });
      const playOn = (joins: boolean) => {
        while (timeline.tick < TICKS) {
          timeline.checkpoints.enabled ||= timeline.tick >= inspectFrom;
          if (joins && timeline.tick === joinAt) timeline.addPlayer({ bot: "easy" });
          timeline.step(buttons(timeline.tick));
        }
        assert.equal(timeline.simulation.world.hash(), straight[TICKS]);
      };
      playOn(true);
      // Playing on from before the join would move the join earlier.
      for (const visit of [...visits, Math.max(joinAt, visits[0])]) {
        await timeline.seek(visit);
        assert.deepEqual([timeline.tick, timeline.simulation.world.hash()], [visit, straight[visit]]);
      }
      playOn(false);
      assert.deepEqual([timeline.simulation.warnings, mods.states().filter(({ state }) => state !== "running")], [
        [],
        [],
      ]);
      timeline.close();
    }),
    { seed: 6, numRuns: 4, endOnFailure: true },
  );
});
