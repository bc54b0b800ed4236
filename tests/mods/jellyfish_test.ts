/** Tests the bundled jellyfish mod. */
import assert from "node:assert/strict";
import { assertNear } from "../engine/math/assert_near.ts";
import { Collider, Hazard, Velocity } from "../../sdk/mod.ts";
import { flatMapWith, FLOOR, loadWeaponMod, walledMap } from "./weapon_round.ts";

const start = await loadWeaponMod("jellyfish");

Deno.test("the 50×51 jellyfish drifts at 200, flaps at 500 and falls at 700, while its owner stands still", () => {
  const round = start([100]).play(1, "fire").play(30, "right");
  const [jellyfish] = round.entities(Hazard);
  const velocity = () => round.simulation.world.get(jellyfish, Velocity)!;
  assertNear(round.simulation.world.get(jellyfish, Collider), { width: 50, height: 51 });
  assert.equal(velocity().x, 200);
  round.play(1, "jump");
  assertNear(velocity(), { x: 0, y: -500 + 700 / 60 });
  round.play(29, "jump");
  assertNear(velocity(), { y: -500 + 700 / 2 });
  assertNear(round.owner, { x: 100, y: 421 });
});

Deno.test("terrain blocks the jellyfish", () => {
  const round = start([100, 370], { map: walledMap() }).play(1, "fire").play(150, "right");
  assertNear(round.sprites("jellyfish.svg"), [{ x: 320 - 25, y: FLOOR - 25.5 }], 0.1);
  assert.deepEqual(round.kills, []);
});

Deno.test("the jellyfish ends at its first kill, and frees its owner", () => {
  const round = start([100, 400, 460]).play(1, "fire");
  assertNear(round.ticksUntil(() => round.kills.length > 0, "right"), (300 - 35) / 200 * 60, 2);
  assert.deepEqual(round.play(30, "right").kills, ["1 by 0 with jellyfish/jellyfish"]);
  assert.deepEqual(round.sprites("jellyfish.svg"), []);
  assert.ok(round.owner.x > 200);
});

Deno.test("the jellyfish spares its owner until they have parted, and no longer", () => {
  const round = start([100]).play(1, "fire").play(120).play(30, "right");
  assert.deepEqual(round.kills, []);
  assert.deepEqual(round.play(30, "left").kills, ["0 by 0 with jellyfish/jellyfish"]);
});

Deno.test("a second press of fire ends the jellyfish, but holding the first does not", () => {
  const round = start([100]).play(30, "fire").play(1);
  assert.equal(round.sprites("jellyfish.svg").length, 1);
  assert.deepEqual(round.play(2, "fire").sprites("jellyfish.svg"), []);
});

Deno.test("a jellyfish that falls off the map frees its owner", () => {
  const round = start([100], { map: flatMapWith((column) => column > 5 && ".") }).play(1, "fire").play(60, "right");
  assert.deepEqual(round.play(120).sprites("jellyfish.svg"), []);
  assert.ok(round.play(10, "left").owner.x < 100);
});
