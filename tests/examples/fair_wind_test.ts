/** Tests the Fair wind example mod. */
import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { runScenario, testScenario } from "../../runtime/headless/mod.ts";
import { assertNear } from "../engine/math/assert_near.ts";

const FOLDER = fileURLToPath(new URL("../../examples/fair-wind", import.meta.url));

Deno.test("the fair wind's scenario passes", async () => {
  await testScenario(`${FOLDER}/scenario.json`);
});

Deno.test("the fair wind speeds the galleon up by its setting, and the kills stay the galleon's", async () => {
  const scenario = JSON.parse(await Deno.readTextFile(`${FOLDER}/scenario.json`));
  for (const factor of [1, 2, 10]) {
    const { kills } = await runScenario({ ...scenario, ticks: 400, settings: { "fair-wind": { factor } } }, FOLDER);
    assert.deepEqual(kills.map(({ weapon }) => weapon), ["galleon/galleon", "galleon/galleon"]);
    assertNear(kills[1].tick - kills[0].tick, 760 / (150 * factor) * 60, 1);
  }
});
