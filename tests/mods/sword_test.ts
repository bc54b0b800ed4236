/** Tests the bundled sword mod. */
import assert from "node:assert/strict";
import { assertNear } from "../engine/math/assert_near.ts";
import { Collider, Hazard, Item, Velocity } from "../../sdk/mod.ts";
import { loadWeaponMod } from "./weapon_round.ts";

const start = await loadWeaponMod("sword");

Deno.test("the sword strikes a 40×60 box ahead, and nothing behind or beyond", () => {
  const round = start([300, 360, 370, 270]).play(1, "fire");
  assertNear(round.simulation.world.get(round.entities(Hazard)[0], Collider), { width: 40, height: 60 });
  assert.deepEqual(round.play(30).kills, ["1 by 0 with sword/sword"]);
  assert.deepEqual(round.play(1, "left").play(1, "fire").play(30).kills.slice(1), ["3 by 0 with sword/sword"]);
});

Deno.test("the sword strikes no more often than every 0.24 seconds, and never runs out", () => {
  const round = start([300]);
  const strikes = new Map<number, number>();
  for (let tick = 0; tick < 160; tick++) {
    if (tick % 2 === 0) round.play(1, "fire");
    else round.play(1);
    for (const { id } of round.sprites("slash.svg")) if (!strikes.has(id)) strikes.set(id, tick);
  }
  const ticks = [...strikes.values()];
  assert.ok(ticks.length >= 10);
  for (const [index, tick] of ticks.slice(1).entries()) assertNear(tick - ticks[index], 15.5, 0.5);
});

Deno.test("a sword is thrown at (800, -50), and kills while it is fast", () => {
  const round = start([100, 250]).play(1, "grab");
  const [sword] = round.entities(Item);
  assertNear(round.simulation.world.get(sword, Velocity), { x: 800, y: -50 }, 33);
  assert.deepEqual(round.play(120).kills, ["1 by 0 with sword/sword"]);
});

Deno.test("a sword that lies still is harmless", () => {
  const round = start([100, 900]).play(1, "grab").play(120).playAll(190, [], ["left"]);
  assert.ok(round.simulation.players()[1].x < round.sprites("sword.svg")[0].x);
  assert.deepEqual(round.kills, []);
});
