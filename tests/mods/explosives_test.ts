/** Tests the bundled grenades and mines mods. */
import assert from "node:assert/strict";
import { assertNear } from "../engine/math/assert_near.ts";
import { Body, Explosive, Velocity } from "../../sdk/mod.ts";
import { flatMapWith, loadWeaponMod, walledMap } from "./weapon_round.ts";

const grenades = await loadWeaponMod("grenades");
const mines = await loadWeaponMod("mines");

Deno.test("grenades and mines come in threes, and the last empties the hand", () => {
  for (const start of [grenades, mines]) {
    const round = start([100]);
    for (let use = 0; use < 3; use++) {
      assert.ok(round.owner.holding);
      const before = round.entities(Explosive).length;
      assert.equal(round.play(1, "fire").entities(Explosive).length, before + 1);
      round.play(40);
    }
    assert.equal(round.owner.holding, null);
  }
});

Deno.test("a grenade is thrown at (600, -200), bounces at 0.5, and bursts after 0.5 seconds with a radius of 100", () => {
  const round = grenades([100, 400, 560]).play(1, "fire");
  const { world } = round.simulation;
  const [grenade] = round.entities(Explosive);
  assertNear(world.get(grenade, Velocity), { x: 600, y: -200 + 1800 / 60 });
  assertNear([world.get(grenade, Body), world.get(grenade, Explosive)], [{ bounce: 0.5 }, { radius: 100 }]);
  assertNear(round.ticksUntil(() => round.kills.length > 0), 30, 1);
  assert.deepEqual(round.play(30).kills, ["1 by 0 with grenades/grenades"]);
});

Deno.test("a grenade that comes back off a wall kills its owner", () => {
  const round = grenades([240], { map: walledMap() }).play(1, "fire").play(40);
  assert.deepEqual(round.kills, ["0 by 0 with grenades/grenades"]);
});

Deno.test("a mine arms after 0.75 seconds, and is spent on the first fish to touch it", () => {
  const [{ x }] = mines([100]).play(1, "fire").play(60).sprites("mine.svg");
  const round = mines([100, x]).play(1, "fire");
  assertNear(round.ticksUntil(() => round.kills.length > 0), 45, 1);
  assert.deepEqual([round.play(5).kills, round.sprites("mine.svg")], [["1 by 0 with mines/mines"], []]);
});

Deno.test("a mine waits, and kills its owner too", () => {
  const round = mines([100]).play(1, "fire").play(600);
  assert.deepEqual(round.kills, []);
  assert.deepEqual(round.play(40, "right").kills, ["0 by 0 with mines/mines"]);
});

Deno.test("a mine that falls off the map is gone", () => {
  const round = mines([100], { map: flatMapWith((column) => column > 3 && ".") }).play(1, "fire").play(180);
  assert.deepEqual([round.kills, round.entities(Explosive)], [[], []]);
});
