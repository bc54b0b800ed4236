/** Tests the bundled curse mod. */
import assert from "node:assert/strict";
import { assertNear } from "../engine/math/assert_near.ts";
import { loadWeaponMod, STANDING, walledMap } from "./weapon_round.ts";

const start = await loadWeaponMod("curse");

Deno.test("the curse leaves its owner at 70, bobbing 50 each way at 7 rad/s", () => {
  const round = start([100, 900]).play(1, "fire");
  const ticks = Math.round((round.sprites("skull.svg")[0].x - 100) / 70 * 60);
  assert.ok(ticks <= 1);
  for (let tick = ticks; tick < 120; tick++) {
    const time = tick / 60;
    assertNear(round.sprites("skull.svg"), [{ x: 100 + 70 * time, y: STANDING - 50 * Math.sin(7 * time) }], 0.01);
    round.play(1);
  }
});

Deno.test("the curse goes through a wall to the nearest enemy, and ends with that one kill", () => {
  const round = start([250, 30, 400], { map: walledMap() }).play(1, "fire");
  assertNear(round.ticksUntil(() => round.kills.length > 0), (150 - 26) / 70 * 60, 15);
  assert.deepEqual(round.play(1).sprites("skull.svg"), []);
  assert.deepEqual(round.play(600).kills, ["2 by 0 with curse/curse"]);
});

Deno.test("the curse turns when another enemy comes nearer", () => {
  const round = start([500, 850, 100]).play(1, "fire").play(20);
  const { x } = round.sprites("skull.svg")[0];
  assert.ok(x > 500);
  round.playAll(75, [], [], ["right"]).play(200);
  assert.deepEqual(round.kills, ["2 by 0 with curse/curse"]);
});

Deno.test("with no enemy the curse hovers, spares its owner, and ends after 10 seconds", () => {
  const round = start([100]).play(1, "fire");
  assertNear(round.ticksUntil(() => round.sprites("skull.svg").length === 0), 600, 1);
  assert.deepEqual(round.kills, []);
});
