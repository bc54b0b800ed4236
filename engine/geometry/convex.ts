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
  // For each point, its position in the ring that is growing, or -1.
  const positions = new Int32Array(points.length);
  const recordPositions = (ring: readonly number[]): void => {
    positions.fill(-1);
    for (let i = 0; i < ring.length; i++) positions[ring[i]] = i;
  };
  for (let i = 0; i < corners.length; i += 3) {
    let ring = corners.slice(i, i + 3);
    if (doubleSignedArea(points[ring[0]], points[ring[1]], points[ring[2]]) < 0) ring.reverse();
    recordPositions(ring);
    for (let other = rings.length - 1; other >= 0; other--) {
      const joined = mergeRings(ring, positions, rings[other], points);
      if (!joined) continue;
      recordPositions(ring = joined);
      rings.splice(other, 1);
    }
    rings.push(ring);
  }
  return rings.map((ring) => convexHull(ring.map((corner) => points[corner])));
}

/**
 * Merges two convex rings of indices along their shared edge. Returns null if they share none, or if the result is
 * concave.
 */
function mergeRings(
  a: readonly number[],
  positionsInA: Int32Array,
  b: readonly number[],
  points: readonly Vec2[],
): number[] | null {
  for (let j = 0; j < b.length; j++) {
    // The shared edge runs from a[i] to a[i + 1], and from b[j] to b[j + 1] in the opposite direction.
    const i = positionsInA[b[j + 1 < b.length ? j + 1 : 0]];
    if (i < 0 || a[(i + 1) % a.length] !== b[j]) continue;
    // Only the corners at the two ends of that edge change.
    const isConvex = isConvexCorner(points, a.at(i - 1)!, a[i], b[(j + 2) % b.length]) &&
      isConvexCorner(points, b.at(j - 1)!, b[j], a[(i + 2) % a.length]);
    return isConvex ? openRing(a, i).concat(openRing(b, j)) : null;
  }
  return null;
}

function isConvexCorner(points: readonly Vec2[], before: number, corner: number, after: number): boolean {
  return doubleSignedArea(points[before], points[corner], points[after]) >= 0;
}

/** A ring without its item at `index`, starting from the next one. */
function openRing(ring: readonly number[], index: number): number[] {
  return ring.slice(index + 1).concat(ring.slice(0, index));
}
