import { Rect } from "../math/rect.ts";
import { Vec2 } from "../math/vec2.ts";
import { boxDistance, castAtBox, projectOnBox, sweepBoxes } from "./boxes.ts";
import type { Figure } from "./figure.ts";
import { clearance, fallTime, heightAbove } from "./half_planes.ts";
import { sweepRects } from "./interval.ts";
import type { Part, PartHit } from "./part.ts";
import { rapierCast, rapierGap, rapierProject, rapierSweep } from "./rapier.ts";

/** Told of work before it is done, in units of about 5 ns. It may throw to call the work off. */
export type Charge = (fuel: number) => void;

const BOUNDS_FUEL = 4;
const BOX_FUEL = 80;
const RAPIER_FUEL = 2000;
const CORNER_FUEL = 30;

/** The fraction of the move (dx, dy) at which `a` first touches `b`, or null. With no move, it tests for overlap. */
export function sweep(a: Figure, dx: number, dy: number, b: Figure, charge: Charge): number | null {
  charge(BOUNDS_FUEL * (a.parts.length + b.parts.length));
  const targets = b.parts.filter((part) => sweepRects(a.bounds, dx, dy, part));
  let first = Infinity;
  for (const mover of a.parts) {
    if (!sweepRects(mover, dx, dy, b.bounds)) continue;
    charge(BOUNDS_FUEL * targets.length);
    for (const target of targets) {
      const times = sweepRects(mover, dx, dy, target);
      if (!times || times.enter >= first) continue;
      charge(fuelFor(mover, target));
      let time: number | null;
      if (target.type === "halfPlane") time = fallTime(target, clearance(target, mover), dx, dy);
      else if (mover.type === "halfPlane") time = fallTime(mover, clearance(mover, target), -dx, -dy);
      else if (mover.type === "box" && target.type === "box") time = sweepBoxes(mover, dx, dy, target);
      else time = rapierSweep(mover, dx, dy, target, times, () => charge(fuelFor(mover, target)));
      if (time === 0) return 0;
      if (time !== null && time < first) first = time;
    }
  }
  return first <= 1 ? first : null;
}

/** The gap between two figures, or 0 if they touch. */
export function distance(a: Figure, b: Figure, charge: Charge): number {
  let least = Infinity;
  for (const one of nearestFirst(a, b.bounds, charge)) {
    if (boundsGap(one, b.bounds) >= least) break;
    charge(BOUNDS_FUEL * b.parts.length);
    for (const other of b.parts) {
      if (boundsGap(one, other) >= least) continue;
      charge(fuelFor(one, other));
      least = Math.min(least, Math.max(0, gapBetween(one, other)));
    }
  }
  return least;
}

/** Where a ray that runs from `origin` by (dx, dy) first meets a solid figure. From inside, the normal faces the ray. */
export function castRay(figure: Figure, origin: Vec2, dx: number, dy: number, charge: Charge): PartHit | null {
  const start = Rect.fromCenter(origin, 0, 0);
  let first = null as PartHit | null;
  charge(BOUNDS_FUEL * figure.parts.length);
  for (const part of figure.parts) {
    const times = sweepRects(start, dx, dy, part);
    if (!times || (first && times.enter >= first.time)) continue;
    charge(fuelFor(part, part));
    let hit: PartHit | null;
    if (part.type === "halfPlane") {
      const time = fallTime(part, heightAbove(part, origin), dx, dy);
      hit = time === null ? null : { time, normal: part.normal };
    } else hit = part.type === "box" ? castAtBox(part, origin, dx, dy) : rapierCast(part, origin, dx, dy, times);
    if (hit && (!first || hit.time < first.time)) first = hit;
  }
  return first?.time === 0 ? { time: 0, normal: Vec2.normalize({ x: 0 - dx, y: 0 - dy }) } : first;
}

/** The point of a solid figure nearest to `point`, which is `point` itself if that is inside. */
export function project(figure: Figure, point: Vec2, charge: Charge): Vec2 {
  const spot = Rect.fromCenter(point, 0, 0);
  let nearest = point;
  let least = Infinity;
  for (const part of nearestFirst(figure, spot, charge)) {
    if (boundsGap(part, spot) >= least) break;
    charge(fuelFor(part, part));
    const found = part.type === "halfPlane"
      ? Vec2.sub(point, Vec2.scale(part.normal, Math.max(0, heightAbove(part, point))))
      : part.type === "box"
      ? projectOnBox(part, point)
      : rapierProject(part, point);
    const gap = Vec2.distance(point, found);
    if (gap < least) [nearest, least] = [found, gap];
  }
  return nearest;
}

/** The gap between two rectangles. */
export function boundsGap(a: Rect, b: Rect): number {
  const x = Math.max(0, a.left - b.right, b.left - a.right);
  const y = Math.max(0, a.top - b.bottom, b.top - a.bottom);
  return Math.sqrt(x * x + y * y);
}

function gapBetween(a: Part, b: Part): number {
  if (a.type === "halfPlane") return clearance(a, b);
  if (b.type === "halfPlane") return clearance(b, a);
  return a.type === "box" && b.type === "box" ? boxDistance(a, b) : rapierGap(a, 0, 0, b)?.distance ?? 0;
}

function nearestFirst({ parts }: Figure, to: Rect, charge: Charge): readonly Part[] {
  charge(10 * BOUNDS_FUEL * parts.length);
  return parts.length === 1 ? parts : parts.toSorted((a, b) => boundsGap(a, to) - boundsGap(b, to));
}

function fuelFor(a: Part, b: Part): number {
  const corners = (a.type === "polygon" ? a.points.length : 0) + (b.type === "polygon" ? b.points.length : 0);
  return corners === 0 ? BOX_FUEL : RAPIER_FUEL + CORNER_FUEL * corners;
}
