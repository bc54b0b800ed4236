/** Tests `Vec2`, `Rect`, `Rot2` and the arithmetic of placements. */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Rect, Rot2, Vec2 } from "../../../engine/math/mod.ts";
import * as place from "../../../engine/math/placement.ts";
import { assertNear } from "./assert_near.ts";

Deno.test("Vec2 works on anything with x and y, and returns plain vectors", () => {
  const velocity = { x: 3, y: 4, angular: 9 };
  assert.deepEqual(Vec2.add(velocity, { x: 1, y: 1 }), { x: 4, y: 5 });
  assert.deepEqual(Vec2.clampLength(velocity, 10), { x: 3, y: 4 });
  assertNear(Vec2.clampLength(velocity, 2.5), { x: 1.5, y: 2 });
  assert.equal(Vec2.distance(velocity, { x: 0, y: 0 }), 5);
  assert.deepEqual(Vec2.reflect(velocity, { x: 0, y: -1 }), { x: 3, y: -4 });
  assertNear(Vec2.moveTowards({ x: 0, y: 0 }, velocity, 1), { x: 0.6, y: 0.8 });
  assert.deepEqual(Vec2.moveTowards({ x: 0, y: 0 }, velocity, 9), { x: 3, y: 4 });
  assertNear(Vec2.rotate(velocity, Math.PI / 2), Vec2.perpendicular(velocity));
  assertNear(Vec2.fromAngle(Vec2.angle(velocity), 5), { x: 3, y: 4 });
  assert.equal(Vec2.cross({ x: 1, y: 0 }, { x: 0, y: 1 }), 1);
});

Deno.test("normalizing copes with zero, tiny and huge vectors", () => {
  assert.deepEqual(Vec2.direction({ x: 2, y: 2 }, { x: 2, y: 2 }), { x: 0, y: 0 });
  for (const size of [1e-300, 1e300]) assertNear(Vec2.normalize({ x: 3 * size, y: 4 * size }), { x: 0.6, y: 0.8 });
});

Deno.test("Rect intersects, unites, inflates, clamps and contains", () => {
  const a = Rect.fromCenter({ x: 5, y: 5 }, 10, 4);
  const b = Rect.fromPoints([{ x: 20, y: 0 }, { x: 8, y: 4 }]);
  assert.deepEqual(Rect.intersection(a, b), { left: 8, top: 3, right: 10, bottom: 4 });
  assert.deepEqual(Rect.union(a, b), { left: 0, top: 0, right: 20, bottom: 7 });
  assert.equal(Rect.intersection(a, Rect.translate(b, { x: 3, y: 0 })), null);
  assert.deepEqual(Rect.inflate(a, -3), { left: 3, top: 5, right: 7, bottom: 5 });
  assert.deepEqual(Rect.clamp(a, { x: -9, y: 6 }), { x: 0, y: 6 });
  assert.deepEqual([Rect.contains(a, { x: 10, y: 7 }), Rect.contains(a, { x: 10, y: 8 })], [true, false]);
  assert.throws(() => Rect.fromPoints([]), /at least one/);
});

Deno.test("Rot2 converts, composes and blends the short way round", () => {
  assert.deepEqual(Rot2.degrees(-90), { cos: 0, sin: -1 });
  assertNear(Rot2.turns(1.125), Rot2.radians(Math.PI / 4));
  assert.equal(Rot2.toDegrees(Rot2.degrees(-180)), 180);
  assertNear(Rot2.toTurns(Rot2.compose(Rot2.degrees(170), Rot2.degrees(100))), -0.25);
  assertNear(Rot2.compose(Rot2.radians(1), Rot2.inverse(Rot2.radians(1))), Rot2.identity);
  assertNear(Rot2.angleTo(Rot2.degrees(170), Rot2.degrees(-170)), Math.PI / 9);
  assertNear(Rot2.toDegrees(Rot2.slerp(Rot2.degrees(170), Rot2.degrees(-150), 0.75)), -160);
  assertNear(Rot2.toDegrees(Rot2.nlerp(Rot2.identity, Rot2.degrees(90), 0.25)), Math.atan(1 / 3) * 180 / Math.PI);
  assert.deepEqual(Rot2.nlerp(Rot2.identity, Rot2.degrees(180), 0.5), Rot2.identity);
  assertNear(Rot2.apply(Rot2.fromDirection({ x: 0, y: 7 }), { x: 2, y: 0 }), { x: 0, y: 2 });
});

Deno.test("placements look at and rotate around points", () => {
  for (const scaleX of [1, -1]) {
    const at = place.toPlacement({ x: 10, y: 0, scaleX });
    place.lookAt(at, { x: 13, y: 4 });
    assertNear(place.forward(at), { x: 0.6, y: 0.8 });
  }
  const at = place.toPlacement({ x: 10, y: 0 });
  place.rotateAround(at, { x: 5, y: 0 }, Math.PI / 2);
  assertNear(at, { x: 5, y: 5, rotation: Math.PI / 2, scaleX: 1, scaleY: 1 });
});

Deno.test("compose agrees with transforming twice, and relativeTo undoes it", async () => {
  const number = fc.integer({ min: -60, max: 60 }).map((n) => n / 10);
  const scale = fc.constantFrom(1, -1, 2, -2, 0.5);
  const placement = fc.record({ x: number, y: number, rotation: number, scaleX: scale, scaleY: scale });
  await fc.assert(
    fc.property(placement, placement, (parent, child) => {
      const point = { x: 3, y: Math.abs(parent.scaleX) === Math.abs(parent.scaleY) ? 2 : 0 };
      assertNear(
        place.transformPoint(place.compose(parent, child), point),
        place.transformPoint(parent, place.transformPoint(child, point)),
      );
      const back = place.compose(parent, place.relativeTo(child, parent));
      assertNear(place.transformPoint(back, { x: 3, y: 2 }), place.transformPoint(child, { x: 3, y: 2 }));
    }),
    { seed: 1, numRuns: 500 },
  );
});

Deno.test("half a turn is positive, however it is reached", () => {
  for (let turns = -5.5; turns < 6; turns++) {
    for (const rotation of [Rot2.radians(turns * 2 * Math.PI), Rot2.degrees(turns * 360), Rot2.turns(turns)]) {
      const angles = [Rot2.toRadians(rotation), Rot2.toDegrees(rotation), Rot2.toTurns(rotation)];
      assert.deepEqual(angles, [Math.PI, 180, 0.5]);
      assert.equal(Rot2.angleTo(rotation, Rot2.identity), Math.PI);
    }
  }
  assert.deepEqual([Vec2.angle({ x: -1, y: -0 }), Vec2.angle({ x: -0, y: -0 })], [Math.PI, 0]);
});

Deno.test("extreme and negative arguments give usable values", () => {
  for (const y of [1e-200, 1e200]) assert.deepEqual(Rot2.fromDirection({ x: 0, y }), { cos: 0, sin: 1 });
  assert.deepEqual(Vec2.lerp({ x: 1e17, y: 0.7 }, { x: 1, y: 0.1 }, 1), { x: 1, y: 0.1 });
  assert.deepEqual(Vec2.clampLength({ x: 3, y: 4 }, -1), { x: 0, y: 0 });
  assert.deepEqual(Rect.fromCenter({ x: 0, y: 0 }, -4, 2), { left: -2, top: -1, right: 2, bottom: 1 });
});
