/** Tests the functions of `Polyline`. */
import assert from "node:assert/strict";
import { Polyline } from "../../../engine/geometry/polyline.ts";
import { assertNear } from "../math/assert_near.ts";
import { points } from "./sample_shapes.ts";

const square = Polyline.closed(points(0, 0, 10, 0, 10, 10, 0, 10));
/** The square, a square hole in it, and a loose line to their right, with their segments mixed. */
const pieces = Polyline.from(
  [...square.points, ...points(4, 4, 6, 4, 6, 6, 4, 6, 20, -5, 20, 15)],
  [[0, 1], [4, 5], [8, 9], [2, 3], [5, 6], [1, 2], [6, 7], [7, 4], [3, 0]],
);

Deno.test("a polyline has bounds, segments and length, and scales and reverses", () => {
  const line = Polyline.open(points(0, 0, 3, 4, 3, 9));
  assert.equal(Polyline.length(line), 10);
  assert.deepEqual(Polyline.bounds(Polyline.scale(line, 2, 3)), { left: 0, top: 0, right: 6, bottom: 27 });
  assert.deepEqual(Polyline.segments(Polyline.reverse(line)), [points(3, 9, 3, 4), points(3, 4, 0, 0)]);
});

Deno.test("components are the connected pieces", () => {
  const found = Polyline.components(pieces);
  assert.deepEqual(found.map(Polyline.length), [40, 8, 20]);
  assert.deepEqual(found[2], Polyline.open(points(20, -5, 20, 15)));
});

Deno.test("projection can treat closed pieces as solid, whichever way they run", () => {
  const edge = { point: { x: 10, y: 4 }, distance: 1, inside: true, segment: 1, along: 0.4 };
  assert.deepEqual(Polyline.project(square, { x: 9, y: 4 }), edge);
  assert.deepEqual(Polyline.project(square, { x: 9, y: 4 }, true), { ...edge, point: { x: 9, y: 4 }, distance: 0 });
  assert.ok(Polyline.project(Polyline.reverse(square), { x: 9, y: 4 }).inside);
  const inside = [-1, 2, 5, 8, 15].map((x) => Polyline.project(pieces, { x, y: 5 }).inside);
  assert.deepEqual(inside, [false, true, false, true, false]);
});

Deno.test("a degenerate polyline is refused", () => {
  assert.throws(() => Polyline.open(points(1, 1)), /at least one segment/);
  assert.throws(() => Polyline.closed(points(0, 0, 1, 1, 0, 0)), /at least 3 points/);
  assert.throws(() => Polyline.open(points(1, 1, 1, 1)), /repeated point/);
  assert.throws(() => Polyline.open(points(1, 1, NaN, 1)), /point 1 must/);
  assert.throws(() => Polyline.from(square.points, [[0, 4]]), /there are 4 points/);
});

Deno.test("bounds and the bounding circle follow a placement, and leave out unused points", () => {
  const line = Polyline.from([{ x: 0, y: 0 }, { x: 8, y: 6 }, { x: 99, y: 99 }], [[0, 1]]);
  const at = { x: 100, y: 0, rotation: Math.PI / 2, scaleX: 2, scaleY: 2 };
  assertNear(Polyline.bounds(line, at), { left: 88, top: 0, right: 100, bottom: 16 });
  assert.deepEqual(Polyline.boundingCircle(line), { center: { x: 4, y: 3 }, radius: 5 });
  assertNear(Polyline.boundingCircle(line, at), { radius: 10 });
  assertNear(Polyline.boundingCircle(line, at).center, { x: 94, y: 8 });
});
