/**
 * Ray casts and point projection from inside a shape that is treated as hollow. They find its outer boundary: an edge
 * between two of its convex parts does not count.
 */
import { Rect } from "../math/rect.ts";
import { Vec2 } from "../math/vec2.ts";
import { castRayAtBox, projectOnBoxBoundary } from "./box_collision.ts";
import { boundsDistance, type ChargeFuel } from "./collide.ts";
import { type ConvexPart, outlineOf, type PartHit, type RoundedBox } from "./convex_part.ts";
import type { DecomposedShape } from "./decomposed_shape.ts";
import { signedDistance } from "./half_plane_collision.ts";
import { TimeInterval } from "./time_interval.ts";

/** Parts that are no more than this many pixels apart count as joined. */
const JOIN_DISTANCE = 0.01;
/** In a shape of several parts, a curve is replaced by straight edges that stay about this near to it. */
const CURVE_TOLERANCE = 0.02;
const MAX_ARC_STEPS = 64;
/** Half the length of the edge that stands for a half-plane's boundary. */
const HALF_PLANE_REACH = 1e6;
const BOUNDS_FUEL = 3;
const EDGE_FUEL = 100;
const CLIP_FUEL = 120;
const CLIP_CORNER_FUEL = 6;

/** The stretch of a line that is inside a part, as fractions of the line. */
interface Span {
  readonly enter: number;
  readonly exit: number;
  /** Points back into the part, at the place where the line leaves it. */
  readonly normal: Vec2;
}

/** A straight piece of one part's boundary, running clockwise around the part. */
interface Edge {
  readonly partIndex: number;
  readonly start: Vec2;
  readonly move: Vec2;
}

/**
 * Where a ray that starts inside a shape first leaves it, or null if it ends inside. The normal points back into the
 * shape.
 */
export function castRayFromInside(
  { parts }: DecomposedShape,
  origin: Vec2,
  move: Vec2,
  charge: ChargeFuel,
): PartHit | null {
  const area = Rect.fromPoints([origin, Vec2.add(origin, move)]);
  charge(BOUNDS_FUEL * parts.length);
  const spans = parts.flatMap((part) => Rect.overlaps(part, area) && spanIn(part, origin, move, charge) || []);
  const tolerance = JOIN_DISTANCE / Vec2.length(move);
  let hit: PartHit = { time: 0, normal: reversed(Vec2.normalize(move)) };
  for (const { enter, exit, normal } of spans.sort((a, b) => a.enter - b.enter)) {
    if (enter > hit.time + tolerance) break;
    if (exit > hit.time) hit = { time: exit, normal };
  }
  return hit.time < 1 ? hit : null;
}

/** The point of a shape's boundary that is nearest to a point inside it, or null if the shape has no boundary. */
export function projectFromInside({ parts }: DecomposedShape, point: Vec2, charge: ChargeFuel): Vec2 | null {
  if (parts.length === 1 && parts[0].type === "box") return projectOnBoxBoundary(parts[0], point);
  const edges = unsharedEdgesOf(parts, point, charge).map((edge) => (
    { edge, distance: Vec2.distance(point, nearestOn(edge, 0, 1, point)) }
  ));
  let nearest: Vec2 | null = null;
  let minDistance = Infinity;
  for (const { edge, distance } of edges.sort((a, b) => a.distance - b.distance)) {
    if (distance >= minDistance) break;
    for (const [from, to] of exposedRangesOf(edge, parts, charge)) {
      const found = nearestOn(edge, from, to, point);
      const gap = Vec2.distance(point, found);
      if (gap < minDistance) [nearest, minDistance] = [found, gap];
    }
  }
  return nearest;
}

/**
 * The edges of all the parts, less those that two parts share from end to end. That quickly removes most inner edges of
 * voxels, meshes and outlines.
 */
function unsharedEdgesOf(parts: readonly ConvexPart[], near: Vec2, charge: ChargeFuel): Edge[] {
  const edges = new Set<Edge>();
  const byMidpoint = new Map<number, Edge>();
  parts.forEach((part, partIndex) => {
    const corners = boundaryOf(part, near);
    const isLine = part.type === "box" && part.radius === 0 && part.halfWidth * part.halfHeight === 0;
    charge(EDGE_FUEL * corners.length);
    for (let i = 0; i < (part.type === "halfPlane" ? 1 : corners.length); i++) {
      const start = corners[i];
      const end = corners[(i + 1) % corners.length];
      const edge = { partIndex, start, move: Vec2.sub(end, start) };
      // Two midpoints may have the same key, so a match is checked.
      const key = Math.round(8 * (start.x + end.x)) * 65_537 + Math.round(8 * (start.y + end.y));
      const other = isLine ? undefined : byMidpoint.get(key);
      if (other && Vec2.distance(other.start, end) + Vec2.length(Vec2.add(other.move, edge.move)) < 1e-6) {
        edges.delete(other);
        continue;
      }
      edges.add(edge);
      if (!isLine) byMidpoint.set(key, edge);
    }
  });
  return [...edges];
}

/** The corners of a part, clockwise. For a half-plane, they are the ends of a long edge that passes `near`. */
function boundaryOf(part: ConvexPart, near: Vec2): readonly Vec2[] {
  if (part.type === "polygon") return part.points;
  if (part.type === "halfPlane") {
    const middle = Vec2.sub(near, Vec2.scale(part.normal, signedDistance(part, near)));
    const along = Vec2.scale(Vec2.perpendicular(part.normal), HALF_PLANE_REACH);
    return [Vec2.sub(middle, along), Vec2.add(middle, along)];
  }
  return outlineOf(part, Math.min(MAX_ARC_STEPS, Math.ceil(Math.sqrt(part.radius / CURVE_TOLERANCE / 3))));
}

/** The ranges of an edge, as fractions of it, that have no other part directly outside them. */
function exposedRangesOf(
  { partIndex, start, move }: Edge,
  parts: readonly ConvexPart[],
  charge: ChargeFuel,
): [number, number][] {
  const length = Vec2.length(move);
  if (length < 1e-9) return [];
  const outside = Vec2.sub(start, Vec2.scale(Vec2.perpendicular(move), JOIN_DISTANCE / length));
  const area = Rect.fromPoints([outside, Vec2.add(outside, move)]);
  const tolerance = Math.min(JOIN_DISTANCE / length, 0.5);
  let ranges: [number, number][] = [[0, 1]];
  let step = 1;
  // Parts that touch are usually listed near each other, so the search alternates between later and earlier ones.
  for (; step < parts.length && ranges.length > 0; step++) {
    const offset = step % 2 === 1 ? (step + 1) / 2 : parts.length - step / 2;
    const part = parts[(partIndex + offset) % parts.length];
    const span = boundsDistance(part, area) === 0 && spanIn(part, outside, move, charge);
    if (!span) continue;
    charge(EDGE_FUEL * ranges.length);
    ranges = ranges
      .flatMap(([from, to]): [number, number][] => [[from, Math.min(to, span.enter)], [Math.max(from, span.exit), to]])
      .filter(([from, to]) => to - from > tolerance);
  }
  charge(EDGE_FUEL + BOUNDS_FUEL * step);
  return ranges;
}

/** The point nearest to `point` on the stretch of an edge between two fractions of it. */
function nearestOn({ start, move }: Edge, from: number, to: number, point: Vec2): Vec2 {
  const along = Vec2.dot(Vec2.sub(point, start), move) / Vec2.dot(move, move) || 0;
  return Vec2.add(start, Vec2.scale(move, Math.max(from, Math.min(to, along))));
}

/** The stretch of the line from `origin` to `origin + move` that is inside a part, or null. */
function spanIn(part: ConvexPart, origin: Vec2, move: Vec2, charge: ChargeFuel): Span | null {
  charge(CLIP_FUEL + (part.type === "polygon" ? CLIP_CORNER_FUEL * part.points.length : 0));
  if (part.type === "box") return spanInBox(part, origin, move);
  const times = new TimeInterval();
  let outwards = move;
  const clipBehind = (onEdge: Vec2, normal: Vec2): boolean => {
    const { exit } = times;
    const isLeft = times.clip(-Infinity, Vec2.dot(Vec2.sub(onEdge, origin), normal), Vec2.dot(move, normal));
    if (times.exit < exit) outwards = normal;
    return isLeft;
  };
  const isHit = part.type === "halfPlane" ? clipBehind(part, part.normal) : part.points.every((corner, i, all) => {
    const next = all[(i + 1) % all.length];
    return clipBehind(corner, { x: next.y - corner.y, y: corner.x - next.x });
  });
  return isHit ? { enter: times.enter, exit: times.exit, normal: reversed(Vec2.normalize(outwards)) } : null;
}

function spanInBox(part: RoundedBox, origin: Vec2, move: Vec2): Span | null {
  const forwards = castRayAtBox(part, origin, move.x, move.y);
  // The line leaves the box where the same line, run backwards, enters it.
  const backwards = forwards && castRayAtBox(part, Vec2.add(origin, move), -move.x, -move.y);
  return backwards && { enter: forwards.time, exit: 1 - backwards.time, normal: reversed(backwards.normal) };
}

function reversed({ x, y }: Vec2): Vec2 {
  return { x: 0 - x, y: 0 - y };
}
