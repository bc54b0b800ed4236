/** Tests the bundled musket, machine gun and cannon mods. */
import assert from "node:assert/strict";
import { assertNear } from "../engine/math/assert_near.ts";
import { Explosive, Fish, Projectile, Vec2, Velocity } from "../../sdk/mod.ts";
import { loadWeaponMod, walledMap, type WeaponRound } from "./weapon_round.ts";

const musket = await loadWeaponMod("musket");
const machineGun = await loadWeaponMod("machine-gun");
const cannon = await loadWeaponMod("cannon");

/** The velocity of each shot as it leaves, when fire is pressed once a second for five seconds. */
function shotVelocities(round: WeaponRound, ticksHeld: number) {
  const shots = new Map<number, Vec2>();
  for (let tick = 0; tick < 300; tick++) {
    if (tick % 60 < ticksHeld) round.play(1, "fire");
    else round.play(1);
    for (const shot of round.entities(Projectile)) {
      if (!shots.has(shot)) shots.set(shot, round.simulation.world.get(shot, Velocity)!);
    }
  }
  return [...shots.values()];
}

Deno.test("the guns kick back at 700, 75 and 1050", () => {
  for (const [start, recoil] of [[musket, 700], [machineGun, 75], [cannon, 1050]] as const) {
    const round = start([500]).play(1, "fire");
    assertNear(round.simulation.world.get(round.entities(Fish)[0], Velocity), { x: -recoil });
    assert.ok(round.play(20).owner.x < 500);
  }
});

Deno.test("the musket has three shots, which fly straight at 500 for 0.9 seconds", () => {
  assertNear(shotVelocities(musket([500]), 1), Array(3).fill({ x: 500, y: 0 }));
  const round = musket([200]).play(1, "fire");
  assertNear(round.ticksUntil(() => round.sprites("shot.svg").length === 0), 54, 1);
});

Deno.test("a bullet kills the first fish in its way, and stops at a wall", () => {
  for (const [start, id] of [[musket, "musket"], [machineGun, "machine-gun"]] as const) {
    assert.deepEqual(start([200, 400, 460]).play(1, "fire").play(60).kills, [`1 by 0 with ${id}/${id}`]);
    assert.deepEqual(start([200, 400], { map: walledMap() }).play(1, "fire").play(60).kills, []);
    assert.deepEqual(start([304, 368], { map: walledMap() }).play(1, "fire").play(60).kills, []);
  }
});

Deno.test("the machine gun sprays 20 rounds, within 0.1 rad each way, while fire is held", () => {
  const angles = shotVelocities(machineGun([500]), 60).map(Vec2.angle);
  assert.equal(angles.length, 20);
  assertNear([Math.min(...angles), Math.max(...angles)], [-0.08, 0.08], 0.02);
});

Deno.test("the cannon has three balls, which burst with a radius of 128", () => {
  assert.equal(shotVelocities(cannon([600]), 1).length, 3);
  const round = cannon([150, 400, 480, 560]).play(1, "fire");
  assertNear(round.simulation.world.get(round.entities(Projectile)[0], Explosive), { radius: 128 });
  assert.deepEqual(round.play(120).kills, ["1 by 0 with cannon/cannon", "2 by 0 with cannon/cannon"]);
});

Deno.test("a cannon ball bursts on a wall, and spares its owner", () => {
  const round = cannon([260, 240], { map: walledMap() }).play(1, "fire").play(20);
  assert.deepEqual([round.kills, round.sprites("ball.svg")], [["1 by 0 with cannon/cannon"], []]);
});
