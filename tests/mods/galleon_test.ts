/** Tests the bundled galleon mod. */
import assert from "node:assert/strict";
import { assertNear } from "../engine/math/assert_near.ts";
import { Collider, Hazard } from "../../sdk/mod.ts";
import { loadWeaponMod, STANDING, walledMap } from "./weapon_round.ts";

const start = await loadWeaponMod("galleon");

Deno.test("the galleon starts just off either edge, within the map's height, and faces the way it sails at 150", () => {
  const headings = new Set<number>();
  for (let seed = 0; seed < 20; seed++) {
    const round = start([480], { seed }).play(1, "fire");
    const [{ x, y, scaleX: heading }] = round.sprites("galleon.svg");
    assertNear(round.simulation.world.get(round.entities(Hazard)[0], Collider), { width: 326, height: 300 });
    assertNear(x, heading > 0 ? -163 : 960 + 163, 2.5);
    assert.ok(y - 150 >= 0 && y - 150 <= 480 - 300);
    assertNear(round.play(10).sprites("galleon.svg"), [{ x: x + 25 * heading, y }]);
    headings.add(heading);
  }
  assert.deepEqual([...headings].sort(), [-1, 1]);
});

Deno.test("the galleon kills every enemy that it touches, once, through walls, and then leaves", () => {
  const outcomes = new Set<boolean>();
  for (let seed = 0; seed < 8; seed++) {
    const round = start([480, 200, 760], { seed, map: walledMap() }).play(1, "fire");
    const [{ y, scaleX: heading }] = round.sprites("galleon.svg");
    assertNear(round.ticksUntil(() => round.sprites("galleon.svg").length === 0), (960 + 326) / 150 * 60, 2);
    const low = y + 150 > STANDING + 27 - 64;
    const victims = !low ? [] : heading > 0 ? [1, 2] : [2, 1];
    assert.deepEqual(round.kills, victims.map((seat) => `${seat} by 0 with galleon/galleon`));
    if (low) assertNear(round.simulation.kills[0].tick, 2 + 190 / 150 * 60, 2);
    outcomes.add(low);
  }
  assert.equal(outcomes.size, 2);
});
