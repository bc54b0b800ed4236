/**
 * Exact convex hulls and convex decomposition of polygons. Rapier's own are not used: its hull panics on nearly
 * collinear points, and its decomposition is a slow approximation.
 */
import earcut from "earcut";
import type { Vec2 } from "../math/vec2.ts";
import { doubleSignedArea, toPoints } from "./shape_data.ts";

/** The corners of the smallest convex shape around the points, clockwise on screen. */
export function convexHull(points: readonly Vec2[]): Vec2[] {
  const sorted = points.toSorted((a, b) => a.x - b.x || a.y - b.y);
  return [sorted, sorted.toReversed()].flatMap((sweep) => {
    const side: Vec2[] = [];
    for (const point of sweep) {
      while (side.length > 1 && doubleSignedArea(side[side.length - 2], side[side.length - 1], point) <= 0) side.pop();
      side.push(point);
    }
    return side.slice(0, -1);
  });
}

/**
 * Splits an outline (alternating x and y) into convex rings of points. It triangulates the outline, and then merges
 * neighbours wherever the result stays convex.
 */
export function decomposeOutline(outline: readonly number[]): Vec2[][] {
  const points = toPoints(outline);
  const corners = earcut(outline);
  const rings: number[][] = [];
  for (let i = 0; i < corners.length; i += 3) {
    let ring = corners.slice(i, i + 3);
    if (doubleSignedArea(points[ring[0]], points[ring[1]], points[ring[2]]) < 0) ring.reverse();
    for (let other = rings.length - 1; other >= 0; other--) {
      const joined = mergeRings(ring, rings[other], points);
      if (!joined) continue;
      ring = joined;
      rings.splice(other, 1);
    }
    rings.push(ring);
  }
  return rings.map((ring) => convexHull(ring.map((corner) => points[corner])));
}

/**
 * Merges two rings of indices along their shared edge. Returns null if they share none, or if the result is concave.
 */
function mergeRings(a: readonly number[], b: readonly number[], points: readonly Vec2[]): number[] | null {
  for (let i = 0; i < a.length; i++) {
    const j = b.indexOf(a[(i + 1) % a.length]);
    if (j < 0 || b[(j + 1) % b.length] !== a[i]) continue;
    const around = (ring: readonly number[], from: number): number[] =>
      ring.slice(1).map((_, step) => ring[(from + step) % ring.length]);
    const ring = [...around(a, i + 1), ...around(b, j + 1)];
    const at = (index: number): Vec2 => points[ring[index % ring.length]];
    return ring.every((_, k) => doubleSignedArea(at(k), at(k + 1), at(k + 2)) >= 0) ? ring : null;
  }
  return null;
}
