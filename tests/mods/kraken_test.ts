/** Tests the bundled kraken mod. */
import assert from "node:assert/strict";
import { assertNear } from "../engine/math/assert_near.ts";
import { Collider, Hazard } from "../../sdk/mod.ts";
import { loadWeaponMod } from "./weapon_round.ts";

const start = await loadWeaponMod("kraken");

Deno.test("the kraken comes up under the nearest enemy, and spares its owner and those out of reach", () => {
  const round = start([250, 900, 300]).play(1, "fire").play(88);
  assert.deepEqual([round.kills, round.sprites("head.svg")], [[], []]);
  assertNear(round.play(120).sprites("head.svg"), [{ x: 300 }]);
  round.ticksUntil(() => round.sprites("head.svg").length === 0);
  assert.deepEqual(round.kills, ["2 by 0 with kraken/kraken"]);
  assert.deepEqual(round.simulation.frame().sprites, []);
});

Deno.test("prey that runs at the first sign of ink gets away", () => {
  const round = start([50, 300]).play(1, "fire").play(30).playAll(90, [], ["right"]).play(400);
  assert.deepEqual(round.kills, []);
});

Deno.test("the tentacles are a swaying tree of colliders, which kill far from the head", () => {
  const round = start([50, 300, 500]).play(1, "fire").play(210);
  const { world } = round.simulation;
  const [head, ...others] = round.entities(Hazard);
  assert.deepEqual(others, []);
  assert.equal(world.descendants(head).filter((part) => world.has(part, Collider)).length, 6 * 8);
  const tip = () => round.sprites("tentacle.svg").find(({ frame }) => frame === 1)!;
  const before = tip();
  round.play(30);
  assert.ok(Math.hypot(tip().x - before.x, tip().y - before.y) > 20);
  assert.deepEqual(round.play(150).kills.sort(), ["1 by 0 with kraken/kraken", "2 by 0 with kraken/kraken"]);
});
