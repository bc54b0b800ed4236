/**
 * Narrow-phase collision tests on decomposed shapes: sweeps, distances, ray casts and point projection. Each pair of
 * convex parts goes to the box, half-plane or Rapier test that fits it.
 */
import { Rect } from "../math/rect.ts";
import { Vec2 } from "../math/vec2.ts";
import { boxDistance, castRayAtBox, projectOnBox, sweepBoxes } from "./box_collision.ts";
import type { DecomposedShape } from "./decomposed_shape.ts";
import { halfPlaneHitTime, partSignedDistance, signedDistance } from "./half_plane_collision.ts";
import { sweepRects } from "./time_interval.ts";
import type { ConvexPart, PartHit } from "./convex_part.ts";
import { rapierCastRay, rapierProject, rapierSeparation, rapierSweep } from "./rapier.ts";

/** Called with the cost of some work before it is done, in fuel (about 5 ns each). It may throw to cancel the work. */
export type ChargeFuel = (fuel: number) => void;

const BOUNDS_FUEL = 4;
const BOX_FUEL = 80;
const RAPIER_FUEL = 2000;
const CORNER_FUEL = 30;

/** The fraction of the move (dx, dy) at which `a` first touches `b`, or null. With no move, it tests for overlap. */
export function sweep(
  a: DecomposedShape,
  dx: number,
  dy: number,
  b: DecomposedShape,
  charge: ChargeFuel,
): number | null {
  charge(BOUNDS_FUEL * (a.parts.length + b.parts.length));
  const targets = b.parts.filter((part) => sweepRects(a.bounds, dx, dy, part));
  let first = Infinity;
  for (const mover of a.parts) {
    if (!sweepRects(mover, dx, dy, b.bounds)) continue;
    charge(BOUNDS_FUEL * targets.length);
    for (const target of targets) {
      const times = sweepRects(mover, dx, dy, target);
      if (!times || times.enter >= first) continue;
      charge(pairTestFuel(mover, target));
      let time: number | null;
      if (target.type === "halfPlane") time = halfPlaneHitTime(target, partSignedDistance(target, mover), dx, dy);
      else if (mover.type === "halfPlane") time = halfPlaneHitTime(mover, partSignedDistance(mover, target), -dx, -dy);
      else if (mover.type === "box" && target.type === "box") time = sweepBoxes(mover, dx, dy, target);
      else time = rapierSweep(mover, dx, dy, target, times, () => charge(pairTestFuel(mover, target)));
      if (time === 0) return 0;
      if (time !== null && time < first) first = time;
    }
  }
  return first <= 1 ? first : null;
}

/** The distance between two shapes, or 0 if they touch. */
export function distance(a: DecomposedShape, b: DecomposedShape, charge: ChargeFuel): number {
  let minDistance = Infinity;
  for (const one of partsByDistance(a, b.bounds, charge)) {
    if (boundsDistance(one, b.bounds) >= minDistance) break;
    charge(BOUNDS_FUEL * b.parts.length);
    for (const other of b.parts) {
      if (boundsDistance(one, other) >= minDistance) continue;
      charge(pairTestFuel(one, other));
      minDistance = Math.min(minDistance, Math.max(0, partDistance(one, other)));
    }
  }
  return minDistance;
}

/**
 * The first hit on a solid shape of the ray from `origin` to `origin + (dx, dy)`, or null. A ray that starts inside
 * hits at time 0, with a normal opposite to its direction.
 */
export function castRay(
  shape: DecomposedShape,
  origin: Vec2,
  dx: number,
  dy: number,
  charge: ChargeFuel,
): PartHit | null {
  const start = Rect.fromCenter(origin, 0, 0);
  let first = null as PartHit | null;
  charge(BOUNDS_FUEL * shape.parts.length);
  for (const part of shape.parts) {
    const times = sweepRects(start, dx, dy, part);
    if (!times || (first && times.enter >= first.time)) continue;
    charge(pairTestFuel(part, part));
    let hit: PartHit | null;
    if (part.type === "halfPlane") {
      const time = halfPlaneHitTime(part, signedDistance(part, origin), dx, dy);
      hit = time === null ? null : { time, normal: part.normal };
    } else hit = part.type === "box" ? castRayAtBox(part, origin, dx, dy) : rapierCastRay(part, origin, dx, dy, times);
    if (hit && (!first || hit.time < first.time)) first = hit;
  }
  return first?.time === 0 ? { time: 0, normal: Vec2.normalize({ x: 0 - dx, y: 0 - dy }) } : first;
}

/** The point of a solid shape nearest to `point`, which is `point` itself if that is inside. */
export function project(shape: DecomposedShape, point: Vec2, charge: ChargeFuel): Vec2 {
  const pointBounds = Rect.fromCenter(point, 0, 0);
  let nearest = point;
  let minDistance = Infinity;
  for (const part of partsByDistance(shape, pointBounds, charge)) {
    if (boundsDistance(part, pointBounds) >= minDistance) break;
    charge(pairTestFuel(part, part));
    const found = part.type === "halfPlane"
      ? Vec2.sub(point, Vec2.scale(part.normal, Math.max(0, signedDistance(part, point))))
      : part.type === "box"
      ? projectOnBox(part, point)
      : rapierProject(part, point);
    const gap = Vec2.distance(point, found);
    if (gap < minDistance) [nearest, minDistance] = [found, gap];
  }
  return nearest;
}

/** The distance between two rectangles, or 0 if they overlap. */
export function boundsDistance(a: Rect, b: Rect): number {
  const x = Math.max(0, a.left - b.right, b.left - a.right);
  const y = Math.max(0, a.top - b.bottom, b.top - a.bottom);
  return Math.sqrt(x * x + y * y);
}

function partDistance(a: ConvexPart, b: ConvexPart): number {
  if (a.type === "halfPlane") return partSignedDistance(a, b);
  if (b.type === "halfPlane") return partSignedDistance(b, a);
  return a.type === "box" && b.type === "box" ? boxDistance(a, b) : rapierSeparation(a, 0, 0, b)?.distance ?? 0;
}

function partsByDistance({ parts }: DecomposedShape, to: Rect, charge: ChargeFuel): readonly ConvexPart[] {
  charge(10 * BOUNDS_FUEL * parts.length);
  return parts.length === 1 ? parts : parts.toSorted((a, b) => boundsDistance(a, to) - boundsDistance(b, to));
}

function pairTestFuel(a: ConvexPart, b: ConvexPart): number {
  const corners = (a.type === "polygon" ? a.points.length : 0) + (b.type === "polygon" ? b.points.length : 0);
  return corners === 0 ? BOX_FUEL : RAPIER_FUEL + CORNER_FUEL * corners;
}
