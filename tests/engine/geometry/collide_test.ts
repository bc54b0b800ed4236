/** Tests sweeps, distances, ray casts and projection for every kind of shape, partly by comparison with Rapier. */
import assert from "node:assert/strict";
import * as Rapier from "@dimforge/rapier2d-deterministic-compat";
import * as fc from "fast-check";
import { castRay, distance, project, sweep } from "../../../engine/geometry/collide.ts";
import { decomposeShape, transformShape } from "../../../engine/geometry/decomposed_shape.ts";
import { loadGeometry, Polyline, Shape } from "../../../engine/geometry/mod.ts";
import { SHAPE_KINDS } from "../../../engine/geometry/shape_data.ts";
import { findShapeError } from "../../../engine/geometry/shape_validation.ts";
import { type PlacementLike, Vec2 } from "../../../engine/math/mod.ts";
import { toPlacement } from "../../../engine/math/placement.ts";
import { assertNear } from "../math/assert_near.ts";
import { points, SAMPLES } from "./sample_shapes.ts";

await loadGeometry();

const RUNS = 1500;
const ORIGIN = { x: 0, y: 0 };
const noCharge = () => {};
const placeShape = (shape: Shape, at: PlacementLike = ORIGIN) => transformShape(decomposeShape(shape), toPlacement(at));
const between = (min: number, max: number) =>
  fc.noBias(fc.integer({ min: min * 97, max: max * 97 })).map((n) => n / 97);
const anyPoint = fc.record({ x: between(-60, 60), y: between(-60, 60) });
const anyPose = fc.record({
  x: between(-60, 60),
  y: between(-60, 60),
  rotation: fc.oneof(fc.constant(0), between(-3, 3)),
});

Deno.test("overlap, distance and sweep work for every pair of shape kinds", () => {
  assert.deepEqual(Object.keys(SAMPLES), [...SHAPE_KINDS]);
  for (const a of Object.values(SAMPLES)) {
    for (const b of Object.values(SAMPLES)) {
      const pair = `${a.kind} and ${b.kind}`;
      assert.equal(sweep(placeShape(a), 0, 0, placeShape(b, { x: 0.1, y: 0.1, rotation: 1.5 }), noCharge), 0, pair);
      const above = placeShape(a, { x: 0, y: -100, rotation: Math.PI });
      const gap = distance(above, placeShape(b), noCharge);
      assert.ok(gap > 70 && gap <= 100.01, `${pair} are ${gap} apart`);
      assert.equal(sweep(above, 0, 60, placeShape(b), noCharge), null, pair);
      const travelled = 10_000 * sweep(above, 0, 10_000, placeShape(b), noCharge)!;
      assert.ok(travelled >= gap - 0.05 && travelled <= 100.05, `${pair} meet after ${travelled}`);
    }
  }
});

Deno.test("the fast path agrees with Rapier", async () => {
  const size = between(1, 50);
  const primitive = fc.oneof(
    fc.tuple(size, size).map(([w, h]) => [Shape.rectangle(w, h), new Rapier.Cuboid(w / 2, h / 2)] as const),
    size.map((r) => [Shape.circle(r), new Rapier.Ball(r)] as const),
    fc.tuple(size, size).map(([r, h]) => [Shape.capsule(r / 2, h), new Rapier.Capsule(h / 2, r / 2)] as const),
    fc.tuple(size, size).map(([w, h]) =>
      [Shape.roundedRectangle(w + 6, h + 6, 3), new Rapier.RoundCuboid(w / 2, h / 2, 3)] as const
    ),
  );
  await fc.assert(
    fc.property(primitive, anyPose, primitive, anyPose, anyPoint, ([a, rawA], p, [b, rawB], q, move) => {
      const [one, other] = [placeShape(a, p), placeShape(b, q)];
      const gapAt = (t: number) =>
        rawA.contactShape(Vec2.add(p, Vec2.scale(move, t)), p.rotation, rawB, q, q.rotation, 1e6)?.distance ?? 0;
      assertNear(distance(one, other, noCharge), Math.max(0, gapAt(0)), 0.2);
      const time = sweep(one, move.x, move.y, other, noCharge);
      if (time !== null && time > 0) assertNear(gapAt(time), 0, 0.05);
      if (time === 0) assert.ok(gapAt(0) < 0.05);
      else for (let step = 0; step <= 8; step++) assert.ok(gapAt((time ?? 1) * step / 8) > -0.05);

      const nearest = rawB.projectPoint(q, q.rotation, p, true).point;
      assertNear(Vec2.distance(p, project(other, p, noCharge)), Vec2.distance(p, nearest), 0.2);
      const hit = castRay(other, p, move.x, move.y, noCharge);
      const expected = rawB.castRayAndGetNormal(new Rapier.Ray(p, move), q, q.rotation, 1, true);
      assertNear(hit?.time, expected?.timeOfImpact, 0.01);
      if (hit && hit.time > 0) assertNear(hit.normal, { ...expected.normal }, 0.1);
    }),
    { seed: 1, numRuns: RUNS },
  );
});

Deno.test("a rectangle given as a hull, which goes to Rapier, behaves as one on the fast path", async () => {
  const other = fc.constantFrom(...Object.values(SAMPLES));
  await fc.assert(
    fc.property(between(1, 40), between(1, 40), anyPose, other, anyPose, anyPoint, (w, h, p, shape, q, move) => {
      const far = (at: typeof p) => ({ ...at, x: at.x + 50_000 });
      const exact = placeShape(Shape.rectangle(2 * w, 2 * h), far(p));
      const hull = placeShape(Shape.convexHull(points(-w, -h, w, h, w, -h, -w, h)), far(p));
      const target = placeShape(shape, far(q));
      assertNear(distance(hull, target, noCharge), distance(exact, target, noCharge), 0.1);
      const [dx, dy] = [move.x * 20, move.y * 20];
      assertNear(sweep(hull, dx, dy, target, noCharge), sweep(exact, dx, dy, target, noCharge), 0.01);
      assertNear(project(hull, far(q), noCharge), project(exact, far(q), noCharge), 1);
      assertNear(castRay(hull, far(q), dx, dy, noCharge), castRay(exact, far(q), dx, dy, noCharge), 0.01);
    }),
    { seed: 2, numRuns: RUNS },
  );
});

Deno.test("a decomposition covers its outline exactly", async () => {
  await fc.assert(
    fc.property(fc.array(between(5, 60), { minLength: 4, maxLength: 40, size: "max" }), anyPoint, (radii, point) => {
      const outline = radii.map((radius, i) => Vec2.fromAngle(2 * Math.PI * i / radii.length, radius));
      const found = project(placeShape(Shape.convexDecomposition(outline)), point, noCharge);
      assertNear(Vec2.distance(found, point), Polyline.project(Polyline.closed(outline), point, true).distance, 0.01);
    }),
    { seed: 3, numRuns: RUNS / 3 },
  );
  assert.equal(decomposeShape(Shape.convexDecomposition(points(0, 0, 9, 0, 9, 3, 3, 3, 3, 9, 0, 9))).parts.length, 2);
});

Deno.test("a hull of many nearly flat corners keeps them all", () => {
  const ring = Array.from({ length: 700 }, (_, i) => Vec2.fromAngle(i * 2 * Math.PI / 700, 500));
  const hull = placeShape(Shape.convexHull(ring));
  for (const point of ring.slice(0, 20)) assertNear(project(hull, point, noCharge), point, 0.05);
});

Deno.test("a sweep aimed at a shape never misses, and a ray may start on an edge", () => {
  const mesh = placeShape(Shape.triangleMesh(points(-35, -35, 35, 35, 35, -35, -35, 35), [[0, 1, 2], [0, 1, 3]]));
  assert.equal(castRay(mesh, { x: -35, y: -30 }, 545, 550, noCharge)?.time, 0);
  const target = placeShape(SAMPLES.rectangle);
  for (let i = 0; i < 4000; i++) {
    const from = Vec2.fromAngle(i, 60 + i % 37);
    const mover = placeShape(SAMPLES.triangle, { ...from, rotation: i / 7 });
    assert.notEqual(sweep(mover, -9 * from.x, -9 * from.y, target, noCharge), null);
  }
});

Deno.test("shapes stretch, mirror and turn", () => {
  const extent = (shape: Shape, at: Partial<PlacementLike>, from: Vec2) =>
    Vec2.length(from) * (1 - castRay(placeShape(shape, { ...ORIGIN, ...at }), from, -from.x, -from.y, noCharge)!.time);
  assertNear(extent(SAMPLES.circle, { scaleX: 3 }, { x: 100, y: 0 }), 30, 0.01);
  assertNear(extent(SAMPLES.circle, { scaleX: 3 }, { x: 0, y: 100 }), 10, 0.01);
  assertNear(extent(SAMPLES.rectangle, { scaleY: 5, rotation: Math.PI / 2 }, { x: 100, y: 0 }), 30);
  assertNear(extent(SAMPLES.triangle, { scaleX: -2 }, { x: 0, y: 100 }), 3, 0.01);
  const slope = placeShape(Shape.halfPlane({ x: 1, y: -1 }), { ...ORIGIN, scaleX: -2 });
  assertNear(project(slope, { x: -1, y: -2 }, noCharge), ORIGIN);
});

Deno.test("no shape, scale or move within the limits makes a test throw or answer NaN", async () => {
  const extreme = fc.oneof(fc.constantFrom(0, 1, -1, 2, 1e-3, 1e-7, 1e-300, 1e5, -1e5, 99_999.999), between(-9, 9));
  const shape = fc.record({
    kind: fc.constantFrom(...SHAPE_KINDS),
    width: extreme,
    height: extreme,
    radius: extreme,
    offsetX: fc.constant(0),
    offsetY: fc.constant(0),
    data: fc.constantFrom(2, 4, 6, 12).chain((n) => fc.array(extreme, { minLength: n, maxLength: n })),
  }).filter((made) => findShapeError(made) === null);
  const scale = extreme.map((n) => Math.max(-1e3, Math.min(1e3, n)));
  const at = fc.record({ x: extreme, y: extreme, rotation: extreme, scaleX: scale, scaleY: scale });
  await fc.assert(
    fc.property(shape, at, shape, at, extreme, extreme, (a, p, b, q, dx, dy) => {
      const [one, other] = [placeShape(a, p), placeShape(b, q)];
      const hit = castRay(one, q, dx, dy, noCharge);
      const answers = [
        distance(one, other, noCharge),
        sweep(one, dx, dy, other, noCharge) ?? 0,
        Vec2.length(project(one, q, noCharge)),
        hit ? hit.time + Vec2.length(hit.normal) : 0,
      ];
      assert.ok(answers.every(Number.isFinite), String(answers));
    }),
    { seed: 4, numRuns: RUNS },
  );
});
