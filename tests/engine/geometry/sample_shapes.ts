/** A sample shape of each kind, for the geometry and physics tests. */
import { Shape } from "../../../engine/geometry/shape.ts";

/** Makes points from alternating x and y. */
export const points = (...values: number[]) => values.flatMap((x, i) => i % 2 === 0 ? [{ x, y: values[i + 1] }] : []);

/** One shape of each kind. All pass through the origin and, but for the half-plane, span x from -10 to 10. */
export const SAMPLES = {
  rectangle: Shape.rectangle(20, 12),
  circle: Shape.circle(10),
  roundedRectangle: Shape.roundedRectangle(20, 14, 4),
  capsule: Shape.capsule(10, 6),
  segment: Shape.segment({ x: -10, y: 0 }, { x: 10, y: 0 }),
  triangle: Shape.triangle({ x: -10, y: 0 }, { x: 10, y: -4 }, { x: 10, y: 6 }),
  halfPlane: Shape.halfPlane({ x: 0, y: -1 }),
  convexHull: Shape.convexHull(points(-10, 0, 10, 0, 1, 1, 0, -8, 0, 8)),
  polyline: Shape.polyline(points(-10, -5, -4, -5, 4, 5, 10, 5)),
  triangleMesh: Shape.triangleMesh(points(-10, 0, 2, -6, 2, 6, 10, 0), [[0, 1, 2], [1, 3, 2]]),
  heightfield: Shape.heightfield([3, -2, 0, 2, -3], 20),
  voxels: Shape.voxels(points(-2, 0, -1, 0, -1, -1, 0, 0, 0, -1, 1, -1), 5),
  convexDecomposition: Shape.convexDecomposition(points(-10, -8, 0, -2, 10, -8, 10, 4, -10, 4)),
  compound: Shape.compound([{ shape: Shape.circle(7), x: -3 }, {
    shape: Shape.rectangle(4, 10),
    x: 5,
    rotation: Math.PI / 2,
  }]),
};
