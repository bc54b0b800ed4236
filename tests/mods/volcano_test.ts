/** Tests the bundled volcano mod. */
import assert from "node:assert/strict";
import { assertNear } from "../engine/math/assert_near.ts";
import { flatMapWith, loadWeaponMod } from "./weapon_round.ts";

const start = await loadWeaponMod("volcano");

Deno.test("the volcano rises at the bottom centre for 5 seconds, throws 15 bombs over 5, and sinks for 5", () => {
  const round = start([20]).play(1, "fire");
  const thrown = new Map<number, number>();
  for (let tick = 0; tick < 898; tick++) {
    const risen = Math.min(tick, 300, 900 - tick) / 3;
    assertNear(round.sprites("volcano.svg"), [{ x: 480, y: 530 - risen }], 0.7);
    for (const { id } of round.sprites("bomb.svg")) if (!thrown.has(id)) thrown.set(id, tick);
    round.play(1);
  }
  assertNear([...thrown.values()], Array.from({ length: 15 }, (_, bomb) => 300 + bomb * 20), 1);
  assert.deepEqual(round.play(3).simulation.frame().sprites, []);
});

Deno.test("lava bombs rise through rock, and burst on it as they come down", () => {
  const thick = flatMapWith((_, row) => row >= 10 && "#");
  const round = start([{ x: 20, y: 293 }], { map: thick }).play(1, "fire").play(300);
  const lastSeen = new Map<number, number>();
  for (let tick = 0; tick < 500; tick++) for (const { id, y } of round.play(1).sprites("bomb.svg")) lastSeen.set(id, y);
  assert.ok([...lastSeen.values()].filter((y) => y > 280 && y < 320).length >= 12);
});

Deno.test("the volcano kills its owner as readily as an enemy", () => {
  const round = start([480, 490]).play(1, "fire").play(295);
  assert.deepEqual(round.kills, []);
  assert.deepEqual(round.play(600).kills.sort(), ["0 by 0 with volcano/volcano", "1 by 0 with volcano/volcano"]);
});
