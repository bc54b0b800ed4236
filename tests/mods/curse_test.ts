import assert from "node:assert/strict";
import { assertNear } from "../engine/math/assert_near.ts";
import { rangeFor, STANDING, walledMap } from "./range.ts";

const start = await rangeFor("curse");

Deno.test("the curse leaves its owner at 70, bobbing 50 each way at 7 rad/s", () => {
  const trial = start([100, 900]).play(1, "fire");
  const ticks = Math.round((trial.sprites("skull.svg")[0].x - 100) / 70 * 60);
  assert.ok(ticks <= 1);
  for (let tick = ticks; tick < 120; tick++) {
    const time = tick / 60;
    assertNear(trial.sprites("skull.svg"), [{ x: 100 + 70 * time, y: STANDING - 50 * Math.sin(7 * time) }], 0.01);
    trial.play(1);
  }
});

Deno.test("the curse goes through a wall to the nearest enemy, and ends with that one kill", () => {
  const trial = start([250, 30, 400], { map: walledMap() }).play(1, "fire");
  assertNear(trial.ticksUntil(() => trial.kills.length > 0), (150 - 26) / 70 * 60, 15);
  assert.deepEqual(trial.play(1).sprites("skull.svg"), []);
  assert.deepEqual(trial.play(600).kills, ["2 by 0 with curse/curse"]);
});

Deno.test("the curse turns when another enemy comes nearer", () => {
  const trial = start([500, 850, 100]).play(1, "fire").play(20);
  const { x } = trial.sprites("skull.svg")[0];
  assert.ok(x > 500);
  trial.playAll(75, [], [], ["right"]).play(200);
  assert.deepEqual(trial.kills, ["2 by 0 with curse/curse"]);
});

Deno.test("with no enemy the curse hovers, spares its owner, and ends after 10 seconds", () => {
  const trial = start([100]).play(1, "fire");
  assertNear(trial.ticksUntil(() => trial.sprites("skull.svg").length === 0), 600, 1);
  assert.deepEqual(trial.kills, []);
});
