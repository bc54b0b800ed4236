/** Tests the `Shape` constructors, and their errors for degenerate shapes. */
import assert from "node:assert/strict";
import { decomposeShape } from "../../../engine/geometry/decomposed_shape.ts";
import { Polyline, Shape } from "../../../engine/geometry/mod.ts";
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
