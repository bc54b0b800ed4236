/**
 * Exact collision tests between rounded boxes, which cover rectangles, circles, capsules and segments. This is the fast
 * path, as it does not call Rapier.
 */
import { Vec2 } from "../math/vec2.ts";
import { TimeInterval } from "./time_interval.ts";
import { cornersOf, type PartHit, type RoundedBox } from "./convex_part.ts";

/** The point of a solid box nearest to `point`. */
export function projectOnBox(part: RoundedBox, point: Vec2): Vec2 {
  const gap = offsetFromInnerRect(part, point);
  const distance = Vec2.length(gap);
  if (distance <= part.radius) return point;
  const fraction = 1 - part.radius / distance;
  return Vec2.sub(point, Vec2.scale(fromBoxSpace(part, gap.x, gap.y), fraction));
}

/** The point of a box's boundary nearest to `point`, which may be inside the box. */
export function projectOnBoxBoundary(part: RoundedBox, point: Vec2): Vec2 {
  const gap = offsetFromInnerRect(part, point);
  const distance = Vec2.length(gap);
  if (distance > 0) return Vec2.add(point, Vec2.scale(fromBoxSpace(part, gap.x, gap.y), part.radius / distance - 1));
  const { x, y } = toBoxSpace(part, point.x - part.x, point.y - part.y);
  const toSide = part.halfWidth + part.radius - Math.abs(x);
  const toEnd = part.halfHeight + part.radius - Math.abs(y);
  const way = toSide <= toEnd ? { x: x < 0 ? -toSide : toSide, y: 0 } : { x: 0, y: y < 0 ? -toEnd : toEnd };
  return Vec2.add(point, fromBoxSpace(part, way.x, way.y));
}

/** The gap between two boxes, or 0 if they touch. */
export function boxDistance(a: RoundedBox, b: RoundedBox): number {
  if (sweepInnerRects(a, 0, 0, b) !== null) return 0;
  let minDistance = Infinity;
  for (const corner of cornersOf(a)) minDistance = Math.min(minDistance, Vec2.length(offsetFromInnerRect(b, corner)));
  for (const corner of cornersOf(b)) minDistance = Math.min(minDistance, Vec2.length(offsetFromInnerRect(a, corner)));
  return Math.max(0, minDistance - a.radius - b.radius);
}

/** The fraction of the move (dx, dy) at which `a` first touches `b`, or null. */
export function sweepBoxes(a: RoundedBox, dx: number, dy: number, b: RoundedBox): number | null {
  const radius = a.radius + b.radius;
  if (radius === 0) return sweepInnerRects(a, dx, dy, b);
  if (boxDistance(a, b) === 0) return 0;
  if (dx === 0 && dy === 0) return null;
  // Convex shapes that start apart first touch where a corner of one comes within `radius` of the other.
  let first = Infinity;
  for (const corner of cornersOf(a)) first = Math.min(first, rayHitTime(b, radius, corner, dx, dy));
  for (const corner of cornersOf(b)) first = Math.min(first, rayHitTime(a, radius, corner, -dx, -dy));
  return first <= 1 ? first : null;
}

/** The first hit on a solid box of the ray from `origin` to `origin + (dx, dy)`, or null. */
export function castRayAtBox(part: RoundedBox, origin: Vec2, dx: number, dy: number): PartHit | null {
  const time = rayHitTime(part, part.radius, origin, dx, dy);
  if (time > 1) return null;
  const hit = { x: origin.x + dx * time, y: origin.y + dy * time };
  const gap = offsetFromInnerRect(part, hit);
  if (part.radius > 0) return { time, normal: Vec2.normalize(fromBoxSpace(part, gap.x, gap.y)) };
  // The face that is hit is the one whose line the ray crosses last.
  const start = toBoxSpace(part, origin.x - part.x, origin.y - part.y);
  const move = toBoxSpace(part, dx, dy);
  const crossing = (from: number, half: number, speed: number): number =>
    speed === 0 ? -Infinity : (-Math.sign(speed) * half - from) / speed;
  const isSide = crossing(start.x, part.halfWidth, move.x) > crossing(start.y, part.halfHeight, move.y);
  return {
    time,
    normal: isSide ? fromBoxSpace(part, -Math.sign(move.x), 0) : fromBoxSpace(part, 0, -Math.sign(move.y)),
  };
}

function toBoxSpace({ cos, sin }: RoundedBox, x: number, y: number): Vec2 {
  return { x: x * cos + y * sin, y: y * cos - x * sin };
}

function fromBoxSpace({ cos, sin }: RoundedBox, x: number, y: number): Vec2 {
  return { x: x * cos - y * sin + 0, y: x * sin + y * cos + 0 };
}

/** The vector to `point` from the nearest point of the box's inner rectangle (without its radius), in box space. */
function offsetFromInnerRect(part: RoundedBox, point: Vec2): Vec2 {
  const { x, y } = toBoxSpace(part, point.x - part.x, point.y - part.y);
  return {
    x: x - Math.max(-part.halfWidth, Math.min(part.halfWidth, x)),
    y: y - Math.max(-part.halfHeight, Math.min(part.halfHeight, y)),
  };
}

/**
 * A separating-axis test of the two inner rectangles over the whole move. Returns the time of first overlap, or null.
 */
function sweepInnerRects(a: RoundedBox, dx: number, dy: number, b: RoundedBox): number | null {
  const times = new TimeInterval();
  for (let axis = 0; axis < 4; axis++) {
    const { cos, sin } = axis < 2 ? a : b;
    const x = axis % 2 === 0 ? cos : -sin;
    const y = axis % 2 === 0 ? sin : cos;
    const combinedExtent = halfExtentAlong(a, x, y) + halfExtentAlong(b, x, y);
    const separation = (b.x - a.x) * x + (b.y - a.y) * y;
    if (!times.clip(separation - combinedExtent, separation + combinedExtent, dx * x + dy * y)) return null;
  }
  return times.enter;
}

function halfExtentAlong({ cos, sin, halfWidth, halfHeight }: RoundedBox, x: number, y: number): number {
  return Math.abs(x * cos + y * sin) * halfWidth + Math.abs(y * cos - x * sin) * halfHeight;
}

/**
 * The fraction of a ray at which it hits the box's inner rectangle inflated by `radius`, or Infinity if it misses. The
 * inflated shape is tested as two rectangles and four circles.
 */
function rayHitTime(part: RoundedBox, radius: number, origin: Vec2, dx: number, dy: number): number {
  const { halfWidth, halfHeight } = part;
  const start = toBoxSpace(part, origin.x - part.x, origin.y - part.y);
  const move = toBoxSpace(part, dx, dy);
  let first = rectangleHitTime(start, move, halfWidth + radius, halfHeight);
  if (radius === 0) return first;
  first = Math.min(first, rectangleHitTime(start, move, halfWidth, halfHeight + radius));
  for (let corner = 0; corner < 4; corner++) {
    const x = start.x + (corner & 1 ? halfWidth : -halfWidth);
    const y = start.y + (corner & 2 ? halfHeight : -halfHeight);
    first = Math.min(first, circleHitTime(x, y, move, radius));
  }
  return first;
}

function rectangleHitTime(start: Vec2, move: Vec2, halfWidth: number, halfHeight: number): number {
  const times = new TimeInterval();
  const intersects = times.clip(-halfWidth - start.x, halfWidth - start.x, move.x) &&
    times.clip(-halfHeight - start.y, halfHeight - start.y, move.y);
  return intersects ? times.enter : Infinity;
}

function circleHitTime(x: number, y: number, move: Vec2, radius: number): number {
  if (x * x + y * y <= radius * radius) return 0;
  const closing = -(x * move.x + y * move.y);
  const squared = Vec2.dot(move, move);
  const cross = x * move.y - y * move.x;
  const discriminant = squared * radius * radius - cross * cross;
  return closing <= 0 || discriminant < 0 || squared === 0
    ? Infinity
    : Math.max(0, (closing - Math.sqrt(discriminant)) / squared);
}
