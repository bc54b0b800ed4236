/** Tests that drawing frames has no effect on the simulation. */
import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { coreOf } from "../../../engine/ecs/internal.ts";
import { ModHost } from "../../../runtime/bridge/mod.ts";
import { loadMap } from "../../../runtime/maps/mod.ts";
import { bundledMods } from "../../../runtime/mods/mod.ts";

const HILL = fileURLToPath(new URL("../../../examples/king-of-the-hill", import.meta.url));

Deno.test("drawing a match changes neither its world nor its mods' fuel, then or later", async () => {
  const mods = await ModHost.load([...bundledMods(), HILL]);
  const { map } = loadMap("coral-court");
  const players = ["kraken/kraken", "volcano/volcano", "grenades/grenades", "machine-gun/machine-gun"]
    .map((holding) => ({ holding, bot: "hard" as const }));
  const [undrawn, ...drawn] = [0, 1, 7].map((period) => {
    const simulation = mods.startMatch({ map, seed: 3, players, rules: { countdown: 0 } });
    const core = coreOf(simulation.world);
    const history = [];
    for (let tick = 0; tick < 300; tick++) {
      if (tick % period === 0) assert.equal(simulation.frame().tick, tick);
      simulation.step();
      if (tick % 10 === 9) history.push(simulation.world.hash());
    }
    const fuel = core.authors.map(({ supervisor }) => supervisor && Reflect.get(supervisor, "fuelSpent"));
    assert.ok(simulation.kills.length > 0 && fuel.some((spent) => spent > 0));
    return { history, fuel, types: core.types.all.map(({ schema }) => schema.id), warnings: simulation.warnings };
  });
  assert.deepEqual(drawn, [undrawn, undrawn]);
});
