/** Tests the queries that take `solid: false`. */
import assert from "node:assert/strict";
import { Shape } from "../../../engine/geometry/mod.ts";
import { Random } from "../../../engine/math/random.ts";
import { Vec2 } from "../../../engine/math/vec2.ts";
import { Collider, Layer, Transform } from "../../../engine/physics/mod.ts";
import { SAMPLES } from "../geometry/sample_shapes.ts";
import { assertNear } from "../math/assert_near.ts";
import { createPhysicsWorld } from "./physics_world.ts";

const HOLLOW = { solid: false };
const RIGHT = { x: 1, y: 0 };
const ring = (count: number, radius: (i: number) => number) =>
  Array.from({ length: count }, (_, i) => Vec2.fromAngle(i / count * 2 * Math.PI, radius(i)));

Deno.test("from inside any shape, a hollow query finds the outer boundary, and from outside it equals a solid one", () => {
  const random = new Random(1);
  const shapes = [
    ...Object.values(SAMPLES),
    Shape.convexDecomposition(ring(10, (i) => i % 2 ? 8 : 20)),
    Shape.convexHull(ring(200, () => 15)),
    Shape.voxelsFromPoints(ring(40, (i) => i % 3 * 6), 5),
    Shape.compound([{ shape: Shape.circle(10) }, { shape: Shape.rectangle(30, 8), x: 8, rotation: 0.4 }]),
    Shape.compound([{ shape: Shape.halfPlane({ x: 0, y: -1 }) }, { shape: Shape.capsule(6, 14) }]),
  ];
  let insideCount = 0;
  for (const shape of shapes) {
    const { world, direct } = createPhysicsWorld([]);
    const entity = world.spawn(Transform({ rotation: random.range(-3, 3), scaleX: -1 }), Collider(shape));
    const isInside = (point: Vec2) => direct.distance(entity, point) === 0;
    for (let i = 0; i < 12; i++) {
      const from = { x: random.range(-10, 10), y: random.range(-10, 10) };
      const way = Vec2.fromAngle(random.range(-3.2, 3.2));
      const along = (distance: number) => Vec2.add(from, Vec2.scale(way, distance));
      const hit = direct.castRay(from, way, 200, HOLLOW);
      const nearest = direct.projectPoint(from, HOLLOW)!;
      if (!isInside(from)) {
        assert.deepEqual([hit, nearest], [direct.castRay(from, way, 200), direct.projectPoint(from)]);
        continue;
      }
      insideCount++;
      const exit = hit?.distance ?? 200;
      assert.ok([0.2, 0.4, 0.6, 0.8, 0.99].every((part) => isInside(along(exit * part))), `${shape.kind} ended late`);
      if (hit) assert.ok(!isInside(along(exit + 0.05)) && Vec2.dot(hit.normal, way) < 0, `${shape.kind} ended early`);
      assert.ok(nearest.inside && nearest.distance <= exit + 0.03);
      assert.equal(direct.distance(from, entity, HOLLOW), nearest.distance);
      const around = (centre: Vec2, radius: number) => ring(16, () => radius).map((it) => Vec2.add(centre, it));
      assert.ok(around(from, nearest.distance * 0.98).every(isInside), `${shape.kind} has a nearer boundary`);
      assert.ok(!around(nearest.point, 0.1).every(isInside), `${shape.kind} has no boundary there`);
    }
  }
  assert.ok(insideCount > 60);
});

Deno.test("hollow terrain is left at its surface, and not at the next tile", () => {
  const { physics } = createPhysicsWorld(["......", ".###..", ".###..", ".###.#"]);
  const filter = { layers: Layer.terrain, solid: false };
  assertNear(physics.castRay({ x: 40, y: 70 }, RIGHT, 999, filter), { distance: 88 });
  assert.deepEqual(physics.castRay({ x: 40, y: 70 }, { x: 0, y: -1 }, 999, filter)!.normal, { x: 0, y: 1 });
  assert.equal(physics.castRay({ x: 40, y: 70 }, RIGHT, 80, filter), null);
  assertNear(physics.castRay({ x: 0, y: 70 }, RIGHT, 999, filter), { distance: 32 });
  assert.deepEqual(physics.projectPoint({ x: 70, y: 80 }, filter), {
    entity: null,
    distance: 38,
    point: { x: 32, y: 80 },
    inside: true,
  });
  assertNear(physics.projectPoint({ x: 80, y: 120 }, filter)!.point, { x: 80, y: 128 });
});

Deno.test("solid is refused where it would have no effect", () => {
  const { physics } = createPhysicsWorld();
  const disc = { shape: Shape.circle(5), x: 0, y: 0 };
  assert.throws(() => physics.distance(disc, disc, HOLLOW), /measures only from a point/);
  assert.throws(() => physics.overlapping(disc.shape, disc, HOLLOW as object), /solid/);
});
