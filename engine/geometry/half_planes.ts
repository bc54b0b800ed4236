// Rapier answers wrongly for some pairs with a half-plane, and every such test comes down to one dot product.
import { Vec2 } from "../math/vec2.ts";
import { cornersOf, type HalfPlane, type Part } from "./part.ts";

/** How far a point is outside a half-plane. Inside, it is negative. */
export function heightAbove(plane: HalfPlane, point: Vec2): number {
  return Vec2.dot(Vec2.sub(point, plane), plane.normal);
}

/** The height of a part's lowest point. */
export function clearance(plane: HalfPlane, part: Part): number {
  if (part.type === "halfPlane") {
    const faceEachOther = Vec2.length(Vec2.add(plane.normal, part.normal)) < 1e-9;
    return faceEachOther ? heightAbove(plane, part) : -Infinity;
  }
  let least = Infinity;
  for (const point of part.type === "box" ? cornersOf(part) : part.points) {
    least = Math.min(least, heightAbove(plane, point));
  }
  return part.type === "box" ? least - part.radius : least;
}

/** The fraction of the move (dx, dy) at which something `height` above a half-plane reaches it, or null. */
export function fallTime(plane: HalfPlane, height: number, dx: number, dy: number): number | null {
  if (height <= 0) return 0;
  const fall = -(dx * plane.normal.x + dy * plane.normal.y);
  return fall >= height ? height / fall : null;
}
