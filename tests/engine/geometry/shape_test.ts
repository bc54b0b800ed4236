/** Tests the `Shape` constructors, and their errors for degenerate shapes. */
import assert from "node:assert/strict";
import { project } from "../../../engine/geometry/collide.ts";
import { decomposeShape } from "../../../engine/geometry/decomposed_shape.ts";
import { Polyline, Shape } from "../../../engine/geometry/mod.ts";
import { measureShape } from "../../../engine/geometry/shape_size.ts";
import { Vec2 } from "../../../engine/math/mod.ts";
import { assertNear } from "../math/assert_near.ts";
import { points, SAMPLES } from "./sample_shapes.ts";

Deno.test("a degenerate shape is refused with its cause", () => {
  const ring = (count: number) => Array.from({ length: count }, (_, i) => Vec2.fromAngle(i * 6.28 / count, 50));
  const [a, b, c] = points(0, 0, 0.1, 0.1, 0.3, 0.3);
  const cases: [() => unknown, RegExp][] = [
    [() => Shape.rectangle(0, 5), /rectangle shape: its width must be a number above 0 .* but is 0\./],
    [() => Shape.rectangle(5, NaN), /height .* NaN/],
    [() => Shape.circle("4" as never), /radius .* the string "4"/],
    [() => Shape.circle(1e9), /at most 100000/],
    [() => Shape.circle(1, { x: Infinity, y: 0 }), /offset/],
    [() => Shape.roundedRectangle(10, 6, 4), /at most 3 fits/],
    [() => Shape.capsule(2, -1), /length/],
    [() => Shape.segment(a, a), /both ends .* \(0, 0\)/],
    [() => Shape.triangle(a, b, c), /on one line/],
    [() => Shape.halfPlane(a), /normal is zero/],
    [() => Shape.convexHull([a, b]), /at least 3 points, but has 2/],
    [() => Shape.convexHull([a, a, a]), /on one line/],
    [() => Shape.convexHull([[1, 2]] as never), /\{ x, y \} .* \[1,2\]/],
    [() => Shape.convexHull(undefined as never), /takes an array/],
    [() => Shape.polyline([a]), /at least 2 points/],
    [() => Shape.polyline(ring(600)), /limit is 2048/],
    [() => Shape.triangleMesh(ring(3), [[0, 1, 3]]), /index 3 is not among its 3 points/],
    [() => Shape.triangleMesh(ring(3), [0, 1, 2] as never), /arrays of 3/],
    [() => Shape.triangleMesh(ring(3), [[0, 1, 2], [0, 1, 1]]), /in triangle 1/],
    [() => Shape.heightfield([1], 10), /at least 2 heights/],
    [() => Shape.voxels([], 4), /at least one cell/],
    [() => Shape.voxels([b], 4), /whole numbers/],
    [() => Shape.convexDecomposition(points(0, 0, 9, 9, 9, 0, 0, 9)), /edges 0 and 2 .* cross/],
    [() => Shape.convexDecomposition(ring(129)), /limit is 128/],
    [() => Shape.compound([]), /at least one shape/],
    [() => Shape.compound([SAMPLES.circle] as never), /\{ shape, x\?/],
    [() => Shape.compound([{ shape: { ...SAMPLES.circle, radius: 0 } }]), /in shape 0 \(circle\), its radius/],
  ];
  for (const [make, message] of cases) assert.throws(make, { name: "RangeError", message });
});

Deno.test("compounds nest, with their members' offsets", () => {
  const inner = Shape.compound([{ shape: Shape.circle(1, { x: 2, y: 0 }), x: 8 }]);
  const outer = Shape.compound([{ shape: inner, x: 100, rotation: Math.PI / 2 }]);
  assertNear(decomposeShape(outer).bounds, { left: 99, top: 9, right: 101, bottom: 11 });
});

Deno.test("an outline may repeat its first point, and a polyline shape may be closed", () => {
  const triangle = points(0, 0, 4, 0, 0, 4);
  assert.deepEqual(Shape.convexDecomposition([...triangle, triangle[0]]), Shape.convexDecomposition(triangle));
  assert.equal(decomposeShape(Shape.polyline(Polyline.closed(triangle))).parts.length, 3);
});

Deno.test("a shape's measured radius reaches the corner of its decomposed bounds", () => {
  const members = Object.values(SAMPLES).filter(({ kind }) => kind !== "halfPlane");
  const compounds = members.map((shape, i) => Shape.compound([{ shape, x: -7, y: i, rotation: i }]));
  for (const shape of [...Object.values(SAMPLES), ...compounds].filter(({ data }) => data.length > 0)) {
    const { left, top, right, bottom } = decomposeShape(shape).bounds;
    const reach = Math.hypot(Math.max(-left, right), Math.max(-top, bottom));
    const { radius } = measureShape(shape.kind, shape.data);
    assert.ok(radius >= reach - 1e-9 && radius <= 2 * reach, `${shape.kind}: ${radius} for ${reach}`);
  }
});

Deno.test("a capsule is made from its end points, and voxels from the points that they hold", () => {
  const boundsOf = (shape: Shape) => decomposeShape(shape).bounds;
  const [a, b] = [{ x: -10, y: 5 }, { x: 20, y: -35 }];
  assertNear(boundsOf(Shape.capsuleEndpoints(2, a, b)), { left: -12, top: -37, right: 22, bottom: 7 });
  assert.equal(project(decomposeShape(Shape.capsuleEndpoints(2, a, b)), b, () => {}), b);
  assertNear(boundsOf(Shape.capsuleEndpoints(2, a, a)), { left: -12, top: 3, right: -8, bottom: 7 });
  assert.throws(() => Shape.capsuleEndpoints(0, a, b), /capsule shape: its radius must be/);

  const points = [{ x: 0, y: -0 }, { x: 9.9, y: 4 }, { x: -0.1, y: 5 }];
  assert.deepEqual(Shape.voxelsFromPoints(points, 10, 5), Shape.voxels([{ x: 0, y: 0 }, { x: -1, y: 1 }], 10, 5));
  assert.throws(() => Shape.voxelsFromPoints(points, 0), /cell width must be/);
  assert.throws(() => Shape.voxelsFromPoints([], 4), /at least one cell/);
});
