/**
 * Collision tests against half-planes. Rapier gives wrong answers for some of these pairs, and each test is only a dot
 * product.
 */
import { Vec2 } from "../math/vec2.ts";
import { type ConvexPart, cornersOf, type HalfPlane } from "./convex_part.ts";

/** How far a point is outside a half-plane. Inside, it is negative. */
export function signedDistance(plane: HalfPlane, point: Vec2): number {
  return Vec2.dot(Vec2.sub(point, plane), plane.normal);
}

/** The smallest signed distance from a half-plane to any point of a part. It is negative if they overlap. */
export function partSignedDistance(plane: HalfPlane, part: ConvexPart): number {
  if (part.type === "halfPlane") {
    const faceEachOther = Vec2.length(Vec2.add(plane.normal, part.normal)) < 1e-9;
    return faceEachOther ? signedDistance(plane, part) : -Infinity;
  }
  let minDistance = Infinity;
  for (const point of part.type === "box" ? cornersOf(part) : part.points) {
    minDistance = Math.min(minDistance, signedDistance(plane, point));
  }
  return part.type === "box" ? minDistance - part.radius : minDistance;
}

/** The fraction of the move (dx, dy) at which something `distance` outside a half-plane reaches it, or null. */
export function halfPlaneHitTime(plane: HalfPlane, distance: number, dx: number, dy: number): number | null {
  if (distance <= 0) return 0;
  const approach = -(dx * plane.normal.x + dy * plane.normal.y);
  return approach >= distance ? distance / approach : null;
}
