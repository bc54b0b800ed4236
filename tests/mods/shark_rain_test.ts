/** Tests the bundled shark rain mod. */
import assert from "node:assert/strict";
import { assertNear } from "../engine/math/assert_near.ts";
import { Collider, Hazard } from "../../sdk/mod.ts";
import { flatMapWith, loadWeaponMod } from "./weapon_round.ts";

const start = await loadWeaponMod("shark-rain");

Deno.test("five 60×220 sharks start above the map, at least 60 apart, and fall at 350", () => {
  for (let seed = 0; seed < 30; seed++) {
    const round = start([480], { seed }).play(1, "fire");
    const sharks = round.sprites("shark.svg");
    const xs = sharks.map(({ x }) => x).sort((a, b) => a - b);
    assert.equal(xs.length, 5);
    assert.ok(xs[0] >= 30 && xs[4] <= 930 && xs.slice(1).every((x, index) => x - xs[index] >= 60));
    for (const { y } of sharks) assert.ok(y - 110 >= -620 && y - 110 <= -220 + 350 / 60);
    for (const shark of round.entities(Hazard)) {
      assertNear(round.simulation.world.get(shark, Collider), { width: 60, height: 220 });
    }
    assertNear(round.play(6).sprites("shark.svg"), sharks.map(({ x, y }) => ({ x, y: y + 35 })));
  }
});

Deno.test("sharks dive through a roof and kill the enemies beneath them, but not their owner", () => {
  const [first, second] = start([480]).play(1, "fire").sprites("shark.svg");
  const roofed = flatMapWith((_, row) => row === 8 && "#");
  const round = start([first.x, second.x], { map: roofed }).play(1, "fire");
  assertNear(round.ticksUntil(() => round.kills.length > 0), (384 - second.y - 110) / 350 * 60, 2);
  assert.deepEqual(round.play(200).kills, ["1 by 0 with shark-rain/shark-rain"]);
  assert.deepEqual(round.sprites("shark.svg"), []);
});
