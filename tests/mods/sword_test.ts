import assert from "node:assert/strict";
import { assertNear } from "../engine/math/assert_near.ts";
import { Collider, Hazard, Item, Velocity } from "../../sdk/mod.ts";
import { rangeFor } from "./range.ts";

const start = await rangeFor("sword");

Deno.test("the sword strikes a 40×60 box ahead, and nothing behind or beyond", () => {
  const trial = start([300, 360, 370, 270]).play(1, "fire");
  assertNear(trial.match.world.get(trial.entities(Hazard)[0], Collider), { width: 40, height: 60 });
  assert.deepEqual(trial.play(30).kills, ["1 by 0 with sword/sword"]);
  assert.deepEqual(trial.play(1, "left").play(1, "fire").play(30).kills.slice(1), ["3 by 0 with sword/sword"]);
});

Deno.test("the sword strikes no more often than every 0.24 seconds, and never runs out", () => {
  const trial = start([300]);
  const strikes = new Map<number, number>();
  for (let tick = 0; tick < 160; tick++) {
    if (tick % 2 === 0) trial.play(1, "fire");
    else trial.play(1);
    for (const { id } of trial.sprites("slash.svg")) if (!strikes.has(id)) strikes.set(id, tick);
  }
  const ticks = [...strikes.values()];
  assert.ok(ticks.length >= 10);
  for (const [index, tick] of ticks.slice(1).entries()) assertNear(tick - ticks[index], 15.5, 0.5);
});

Deno.test("a sword is thrown at (800, -50), and kills while it is fast", () => {
  const trial = start([100, 250]).play(1, "grab");
  const [sword] = trial.entities(Item);
  assertNear(trial.match.world.get(sword, Velocity), { x: 800, y: -50 }, 33);
  assert.deepEqual(trial.play(120).kills, ["1 by 0 with sword/sword"]);
});

Deno.test("a sword that lies still is harmless", () => {
  const trial = start([100, 900]).play(1, "grab").play(120).playAll(190, [], ["left"]);
  assert.ok(trial.match.players()[1].x < trial.sprites("sword.svg")[0].x);
  assert.deepEqual(trial.kills, []);
});
