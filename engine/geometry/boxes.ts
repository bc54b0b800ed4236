// The fast path: exact tests among rectangles, circles and whatever else a Box can be.
import { Vec2 } from "../math/vec2.ts";
import { Interval } from "./interval.ts";
import { type Box, cornersOf, type PartHit } from "./part.ts";

/** The point of a solid box nearest to `point`. */
export function projectOnBox(part: Box, point: Vec2): Vec2 {
  const gap = gapFromCore(part, point);
  const distance = Vec2.length(gap);
  if (distance <= part.radius) return point;
  const share = 1 - part.radius / distance;
  return Vec2.sub(point, Vec2.scale(outOf(part, gap.x, gap.y), share));
}

/** The gap between two boxes, or 0 if they touch. */
export function boxDistance(a: Box, b: Box): number {
  if (sweepCores(a, 0, 0, b) !== null) return 0;
  let least = Infinity;
  for (const corner of cornersOf(a)) least = Math.min(least, Vec2.length(gapFromCore(b, corner)));
  for (const corner of cornersOf(b)) least = Math.min(least, Vec2.length(gapFromCore(a, corner)));
  return Math.max(0, least - a.radius - b.radius);
}

/** The fraction of the move (dx, dy) at which `a` first touches `b`, or null. */
export function sweepBoxes(a: Box, dx: number, dy: number, b: Box): number | null {
  const radius = a.radius + b.radius;
  if (radius === 0) return sweepCores(a, dx, dy, b);
  if (boxDistance(a, b) === 0) return 0;
  if (dx === 0 && dy === 0) return null;
  // Convex shapes that start apart first meet where a corner of one comes within reach of the other.
  let first = Infinity;
  for (const corner of cornersOf(a)) first = Math.min(first, rayTime(b, radius, corner, dx, dy));
  for (const corner of cornersOf(b)) first = Math.min(first, rayTime(a, radius, corner, -dx, -dy));
  return first <= 1 ? first : null;
}

/** Where a ray that runs from `origin` by (dx, dy) first meets a solid box. */
export function castAtBox(part: Box, origin: Vec2, dx: number, dy: number): PartHit | null {
  const time = rayTime(part, part.radius, origin, dx, dy);
  if (time > 1) return null;
  const hit = { x: origin.x + dx * time, y: origin.y + dy * time };
  const gap = gapFromCore(part, hit);
  if (part.radius > 0) return { time, normal: Vec2.normalize(outOf(part, gap.x, gap.y)) };
  // The face that is hit is the one whose line the ray crosses last.
  const start = into(part, origin.x - part.x, origin.y - part.y);
  const move = into(part, dx, dy);
  const crossing = (from: number, half: number, speed: number): number =>
    speed === 0 ? -Infinity : (-Math.sign(speed) * half - from) / speed;
  const isSide = crossing(start.x, part.halfWidth, move.x) > crossing(start.y, part.halfHeight, move.y);
  return { time, normal: isSide ? outOf(part, -Math.sign(move.x), 0) : outOf(part, 0, -Math.sign(move.y)) };
}

function into({ cos, sin }: Box, x: number, y: number): Vec2 {
  return { x: x * cos + y * sin, y: y * cos - x * sin };
}

function outOf({ cos, sin }: Box, x: number, y: number): Vec2 {
  return { x: x * cos - y * sin + 0, y: x * sin + y * cos + 0 };
}

/** From the nearest point of the box's rectangle to `point`, along the box's own axes. */
function gapFromCore(part: Box, point: Vec2): Vec2 {
  const { x, y } = into(part, point.x - part.x, point.y - part.y);
  return {
    x: x - Math.max(-part.halfWidth, Math.min(part.halfWidth, x)),
    y: y - Math.max(-part.halfHeight, Math.min(part.halfHeight, y)),
  };
}

/** The separating-axis test of the two rectangles, without their radii, over the whole move. */
function sweepCores(a: Box, dx: number, dy: number, b: Box): number | null {
  const times = new Interval();
  for (let axis = 0; axis < 4; axis++) {
    const { cos, sin } = axis < 2 ? a : b;
    const x = axis % 2 === 0 ? cos : -sin;
    const y = axis % 2 === 0 ? sin : cos;
    const reach = reachAlong(a, x, y) + reachAlong(b, x, y);
    const apart = (b.x - a.x) * x + (b.y - a.y) * y;
    if (!times.clip(apart - reach, apart + reach, dx * x + dy * y)) return null;
  }
  return times.enter;
}

function reachAlong({ cos, sin, halfWidth, halfHeight }: Box, x: number, y: number): number {
  return Math.abs(x * cos + y * sin) * halfWidth + Math.abs(y * cos - x * sin) * halfHeight;
}

/** When a ray meets the box's rectangle grown by `radius`, which is two rectangles and four discs. Infinity if never. */
function rayTime(part: Box, radius: number, origin: Vec2, dx: number, dy: number): number {
  const { halfWidth, halfHeight } = part;
  const start = into(part, origin.x - part.x, origin.y - part.y);
  const move = into(part, dx, dy);
  let first = rectangleTime(start, move, halfWidth + radius, halfHeight);
  if (radius === 0) return first;
  first = Math.min(first, rectangleTime(start, move, halfWidth, halfHeight + radius));
  for (let corner = 0; corner < 4; corner++) {
    const x = start.x + (corner & 1 ? halfWidth : -halfWidth);
    const y = start.y + (corner & 2 ? halfHeight : -halfHeight);
    first = Math.min(first, discTime(x, y, move, radius));
  }
  return first;
}

function rectangleTime(start: Vec2, move: Vec2, halfWidth: number, halfHeight: number): number {
  const times = new Interval();
  const meets = times.clip(-halfWidth - start.x, halfWidth - start.x, move.x) &&
    times.clip(-halfHeight - start.y, halfHeight - start.y, move.y);
  return meets ? times.enter : Infinity;
}

function discTime(x: number, y: number, move: Vec2, radius: number): number {
  if (x * x + y * y <= radius * radius) return 0;
  const closing = -(x * move.x + y * move.y);
  const squared = Vec2.dot(move, move);
  const miss = x * move.y - y * move.x;
  const room = squared * radius * radius - miss * miss;
  return closing <= 0 || room < 0 || squared === 0 ? Infinity : Math.max(0, (closing - Math.sqrt(room)) / squared);
}
