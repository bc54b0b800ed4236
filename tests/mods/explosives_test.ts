import assert from "node:assert/strict";
import { assertNear } from "../engine/math/assert_near.ts";
import { Body, Explosive, Velocity } from "../../sdk/mod.ts";
import { flatMapWith, rangeFor, walledMap } from "./range.ts";

const grenades = await rangeFor("grenades");
const mines = await rangeFor("mines");

Deno.test("grenades and mines come in threes, and the last empties the hand", () => {
  for (const start of [grenades, mines]) {
    const trial = start([100]);
    for (let use = 0; use < 3; use++) {
      assert.ok(trial.owner.holding);
      const before = trial.entities(Explosive).length;
      assert.equal(trial.play(1, "fire").entities(Explosive).length, before + 1);
      trial.play(40);
    }
    assert.equal(trial.owner.holding, null);
  }
});

Deno.test("a grenade is thrown at (600, -200), bounces at 0.5, and bursts after 0.5 seconds with a radius of 100", () => {
  const trial = grenades([100, 400, 560]).play(1, "fire");
  const { world } = trial.match;
  const [grenade] = trial.entities(Explosive);
  assertNear(world.get(grenade, Velocity), { x: 600, y: -200 + 1800 / 60 });
  assertNear([world.get(grenade, Body), world.get(grenade, Explosive)], [{ bounce: 0.5 }, { radius: 100 }]);
  assertNear(trial.ticksUntil(() => trial.kills.length > 0), 30, 1);
  assert.deepEqual(trial.play(30).kills, ["1 by 0 with grenades/grenades"]);
});

Deno.test("a grenade that comes back off a wall kills its owner", () => {
  const trial = grenades([240], { map: walledMap() }).play(1, "fire").play(40);
  assert.deepEqual(trial.kills, ["0 by 0 with grenades/grenades"]);
});

Deno.test("a mine arms after 0.75 seconds, and is spent on the first fish to touch it", () => {
  const [{ x }] = mines([100]).play(1, "fire").play(60).sprites("mine.svg");
  const trial = mines([100, x]).play(1, "fire");
  assertNear(trial.ticksUntil(() => trial.kills.length > 0), 45, 1);
  assert.deepEqual([trial.play(5).kills, trial.sprites("mine.svg")], [["1 by 0 with mines/mines"], []]);
});

Deno.test("a mine waits, and kills its owner too", () => {
  const trial = mines([100]).play(1, "fire").play(600);
  assert.deepEqual(trial.kills, []);
  assert.deepEqual(trial.play(40, "right").kills, ["0 by 0 with mines/mines"]);
});

Deno.test("a mine that falls off the map is gone", () => {
  const trial = mines([100], { map: flatMapWith((column) => column > 3 && ".") }).play(1, "fire").play(180);
  assert.deepEqual([trial.kills, trial.entities(Explosive)], [[], []]);
});
