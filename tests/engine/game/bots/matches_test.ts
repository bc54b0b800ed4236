/** Plays whole bot matches on the bundled maps, to test that they finish and that stronger bots win more. */
import assert from "node:assert/strict";
import { basename } from "node:path";
import type { PlayerSetup } from "../../../../engine/game/mod.ts";
import { FISH_SIZE, type GameMap } from "../../../../engine/map/mod.ts";
import { ModHost } from "../../../../runtime/bridge/mod.ts";
import { listMaps } from "../../../../runtime/maps/mod.ts";
import { bundledMods } from "../../../../runtime/mods/mod.ts";

const MAX_MATCH_TICKS = 3 * 60 * 60;
const { maps } = listMaps();
const mods = await ModHost.load(bundledMods());
const only = (...ids: string[]) => ModHost.load(bundledMods().filter((folder) => ids.includes(basename(folder))));

function playToEnd(host: ModHost, map: GameMap, seed: number, bots: PlayerSetup["bot"][]) {
  const simulation = host.startMatch({ map, seed, players: bots.map((bot) => ({ bot })), rules: { countdown: 0 } });
  for (let tick = 0; simulation.round.phase !== "over"; tick++) {
    const place = `${map.title}, seed ${seed}, tick ${tick}`;
    assert.ok(tick < MAX_MATCH_TICKS, `The match has stalled: ${place}`);
    simulation.step();
    for (const { x, y } of simulation.players()) {
      const stuck = map.terrain.overlapsSolid(x, y, FISH_SIZE.width - 0.01, FISH_SIZE.height - 0.01);
      assert.ok(!stuck, `A fish is in terrain: ${place}`);
    }
  }
  assert.deepEqual([simulation.warnings, host.states().filter(({ state }) => state !== "running")], [[], []]);
  return simulation;
}

for (const { id, map } of maps) {
  Deno.test(`four bots finish matches on ${id}, by weapons more than by falls`, () => {
    const kills = [1, 2, 3].flatMap((seed) => playToEnd(mods, map, seed, ["easy", "normal", "normal", "hard"]).kills);
    assert.ok(kills.filter(({ weapon }) => weapon === "fall").length < kills.length / 5);
  });
}

for (const [stronger, weaker] of [["hard", "normal"], ["normal", "easy"]] as const) {
  Deno.test(`${stronger} bots win more duels than ${weaker} ones`, async () => {
    const host = await only("sword", "musket", "machine-gun", "cannon", "grenades", "sproinger");
    let lead = 0;
    for (let seed = 0; seed < 3 * maps.length; seed++) {
      const seat = seed % 2;
      const bots = seat === 0 ? [stronger, weaker] : [weaker, stronger];
      const { winner } = playToEnd(host, maps[seed % maps.length].map, seed, bots).round;
      if (winner !== null) lead += winner === seat ? 1 : -1;
    }
    assert.ok(lead > 0, `The lead is ${lead}`);
  });
}

Deno.test("hard bots finish a match even with a weapon that they can always dodge", async () => {
  const host = await only("grenades");
  assert.ok(playToEnd(host, maps[0].map, 1, ["hard", "hard"]).kills.length >= 3);
});
