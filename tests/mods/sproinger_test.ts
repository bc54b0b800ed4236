/** Tests the bundled sproinger mod. */
import assert from "node:assert/strict";
import { assertNear } from "../engine/math/assert_near.ts";
import { flatMap } from "../../engine/map/mod.ts";
import { Body, Collider, Fish, Launcher, Transform, Velocity } from "../../sdk/mod.ts";
import { FLOOR, loadWeaponMod, STANDING } from "./weapon_round.ts";

const start = await loadWeaponMod("sproinger", null);
const setup = { map: { ...flatMap(), items: [{ x: 300, y: 432, name: "sproinger" }] }, rules: { items: true } };

Deno.test("the sproinger is a 32×8 pad on the ground, which sends a running fish up at 1100", () => {
  const round = start([200], setup);
  const { world } = round.simulation;
  const [[pad], [fish]] = [round.entities(Launcher), round.entities(Fish)];
  assertNear([world.get(pad, Transform), world.get(pad, Collider)], [{ x: 300, y: FLOOR - 4 }, {
    width: 32,
    height: 8,
  }]);
  assertNear(round.ticksUntil(() => world.get(fish, Velocity)!.y < 0, "right"), 74 / 250 * 60, 2);
  round.ticksUntil(() => world.get(fish, Velocity)!.y >= 0);
  assertNear(STANDING - round.owner.y, 1100 ** 2 / (2 * 1800), 12);
});

Deno.test("the sproinger leaves a fish that stands still until it moves", () => {
  const round = start([300], setup).play(60);
  assert.equal(round.owner.y, STANDING);
  assert.ok(round.play(2, "right").play(10).owner.y < STANDING - 100);
});

Deno.test("the sproinger launches any body, and is ready again after 0.8 seconds", () => {
  const round = start([100], setup);
  const { world } = round.simulation;
  const creep = () => world.spawn(Transform({ x: 290, y: FLOOR - 5 }), Velocity({ x: 10 }), Body(), Collider.circle(5));
  const first = creep();
  assert.ok(round.ticksUntil(() => world.get(first, Velocity)!.y < -1000) <= 2);
  const second = creep();
  assertNear(round.ticksUntil(() => world.get(second, Velocity)!.y < -1000), 48, 1);
});
