/** The SDK's `Polyline`: points joined by line segments, with functions to build, measure and query them. */
import { type PlacementLike, toPlacement, transformPoint } from "../math/placement.ts";
import { Rect } from "../math/rect.ts";
import { Vec2 } from "../math/vec2.ts";

/** Points, and the segments between them as pairs of indices into `points`. It may have several disconnected pieces. */
export interface Polyline {
  /** The ends of its segments. */
  readonly points: readonly Vec2[];
  /** Each segment is two indices into `points`. */
  readonly segments: readonly (readonly [number, number])[];
}

/** The result of `Polyline.project`: the point of a polyline that is nearest to a given point. */
export interface PolylineProjection {
  /** The nearest point of the line. */
  readonly point: Vec2;
  /** How far that is from the given point. */
  readonly distance: number;
  /** Whether a closed piece surrounds the point. A loop within a loop is a hole. */
  readonly inside: boolean;
  /** The index of the nearest segment in `segments`. */
  readonly segment: number;
  /** Where the point lies on that segment, from 0 at its start to 1 at its end. */
  readonly along: number;
}

function throwInvalid(problem: string): never {
  throw new RangeError(`Cannot make the polyline: ${problem}.`);
}

function from(points: readonly Vec2[], segments: Polyline["segments"]): Polyline {
  if (segments.length === 0) throwInvalid("it needs at least one segment, between 2 points");
  const bad = points.findIndex((point) => !Number.isFinite(point?.x) || !Number.isFinite(point.y));
  if (bad >= 0) throwInvalid(`point ${bad} must be an { x, y } of finite numbers`);
  segments.forEach(([a, b], i) => {
    if (!points[a] || !points[b]) {
      throwInvalid(`segment ${i} joins ${a} and ${b}, but there are ${points.length} points`);
    }
    if (points[a].x === points[b].x && points[a].y === points[b].y) {
      throwInvalid(`both ends of segment ${i} are at (${points[a].x}, ${points[a].y}). Remove the repeated point`);
    }
  });
  return { points: points.map(({ x, y }) => ({ x, y })), segments: segments.map(([a, b]) => [a, b]) };
}

/** For each point, the index of the root point of its connected component, found by union-find. */
function componentRoots({ points, segments }: Polyline): number[] {
  const parent = points.map((_, i) => i);
  const find = (i: number): number => {
    while (parent[i] !== i) i = parent[i] = parent[parent[i]];
    return i;
  };
  for (const [a, b] of segments) parent[find(b)] = find(a);
  return parent.map((_, i) => find(i));
}

function components(line: Polyline): Polyline[] {
  const rootOf = componentRoots(line);
  const pieces = new Map<number, { points: Vec2[]; segments: [number, number][] }>();
  const renumbered: number[] = [];
  for (const [a, b] of line.segments) {
    const piece = pieces.get(rootOf[a]) ?? { points: [], segments: [] };
    pieces.set(rootOf[a], piece);
    const number = (i: number): number => renumbered[i] ??= piece.points.push(line.points[i]) - 1;
    piece.segments.push([number(a), number(b)]);
  }
  return [...pieces.values()];
}

/** The even-odd test. Pieces that are not closed (they have a point with an odd number of segments) are ignored. */
function enclosesPoint(line: Polyline, { x, y }: Vec2): boolean {
  const rootOf = componentRoots(line);
  const degree = line.points.map(() => 0);
  for (const ends of line.segments) for (const end of ends) degree[end]++;
  const open = new Set(rootOf.filter((_, i) => degree[i] % 2 === 1));
  let inside = false;
  for (const [start, end] of line.segments) {
    const a = line.points[start];
    const b = line.points[end];
    if (open.has(rootOf[start]) || a.y > y === b.y > y) continue;
    if (x < a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y)) inside = !inside;
  }
  return inside;
}

function project(line: Polyline, point: Vec2, solid = false): PolylineProjection {
  let best = { point, distance: Infinity, segment: 0, along: 0 };
  line.segments.forEach(([start, end], segment) => {
    const a = line.points[start];
    const edge = Vec2.sub(line.points[end], a);
    const along = Math.max(0, Math.min(1, Vec2.dot(Vec2.sub(point, a), edge) / Vec2.dot(edge, edge))) || 0;
    const nearest = Vec2.add(a, Vec2.scale(edge, along));
    const distance = Vec2.distance(point, nearest);
    if (distance < best.distance) best = { point: nearest, distance, segment, along };
  });
  const inside = enclosesPoint(line, point);
  return solid && inside ? { ...best, point: { x: point.x, y: point.y }, distance: 0, inside } : { ...best, inside };
}

/** Both ends of every segment, transformed by `at` if it is given. */
function endsOf({ points, segments }: Polyline, at: PlacementLike | undefined): Vec2[] {
  const ends = segments.flatMap(([a, b]) => [points[a], points[b]]);
  // `lines.map(Polyline.bounds)` passes an index as `at`.
  if (typeof at !== "object") return ends;
  const placement = toPlacement(at);
  return ends.map((end) => transformPoint(placement, end));
}

function bounds(line: Polyline, at?: PlacementLike): Rect {
  return Rect.fromPoints(endsOf(line, at));
}

function boundingCircle(line: Polyline, at?: PlacementLike): { readonly center: Vec2; readonly radius: number } {
  // The centre is found before `at` is applied, so that rotating the line does not change the radius.
  const middle = Rect.center(bounds(line));
  const center = typeof at === "object" ? transformPoint(toPlacement(at), middle) : middle;
  return { center, radius: endsOf(line, at).reduce((radius, end) => Math.max(radius, Vec2.distance(center, end)), 0) };
}

/**
 * Functions that build, measure and query polylines. Each returns a new value.
 *
 * @example
 * ```ts
 * const route = Polyline.open([{ x: 0, y: 0 }, { x: 30, y: 40 }, { x: 30, y: 90 }]);
 * Polyline.length(route); // 100
 * commands.spawn(Transform({ x: 200, y: 100 }), Collider.polyline(route));
 * ```
 */
export const Polyline: {
  /** Joins the points in order. */
  open(points: readonly Vec2[]): Polyline;
  /**
   * Joins the points in order, and the last to the first. The first may be repeated at the end.
   *
   * @example
   * ```ts
   * const triangle = Polyline.closed([{ x: 0, y: 0 }, { x: 40, y: 0 }, { x: 0, y: 40 }]);
   * ```
   */
  closed(points: readonly Vec2[]): Polyline;
  /** Joins the given pairs of points. Each pair is two indices into `points`. */
  from(points: readonly Vec2[], segments: Polyline["segments"]): Polyline;
  /**
   * The smallest rectangle that contains every segment. With `at`, the line is first scaled, rotated and moved there.
   *
   * @example
   * ```ts
   * const rail = Polyline.open([{ x: 0, y: 0 }, { x: 100, y: 0 }]);
   * const inMap = Polyline.bounds(rail, world.get(entity, GlobalTransform)!);
   * ```
   */
  bounds(line: Polyline, at?: PlacementLike): Rect;
  /**
   * A circle that contains every segment, centred on the line's own bounds. `at` works as it does for `bounds`.
   *
   * @example
   * ```ts
   * const rail = Polyline.open([{ x: 0, y: 0 }, { x: 100, y: 0 }]);
   * const { center, radius } = Polyline.boundingCircle(rail, { x: 0, y: 30 }); // (50, 30) and 50
   * ```
   */
  boundingCircle(line: Polyline, at?: PlacementLike): { readonly center: Vec2; readonly radius: number };
  /** The two ends of each segment. */
  segments(line: Polyline): [Vec2, Vec2][];
  /** The total length of the segments. */
  length({ points, segments }: Polyline): number;
  /** Scales about the origin. */
  scale(line: Polyline, x: number, y?: number): Polyline;
  /** The same segments in the opposite order, each with its ends swapped. */
  reverse({ points, segments }: Polyline): Polyline;
  /** The connected pieces, in the order of their first segments. */
  components(line: Polyline): Polyline[];
  /**
   * The nearest point on the line. With `solid`, a point inside a closed piece is its own nearest point.
   *
   * @example
   * ```ts
   * const rail = Polyline.open([{ x: 0, y: 0 }, { x: 100, y: 0 }]);
   * const { point, distance } = Polyline.project(rail, { x: 30, y: 8 }); // (30, 0) and 8
   * ```
   */
  project(line: Polyline, point: Vec2, solid?: boolean): PolylineProjection;
} = {
  open: (points: readonly Vec2[]): Polyline => from(points, points.slice(1).map((_, i) => [i, i + 1])),
  closed(points: readonly Vec2[]): Polyline {
    const repeats = points.length > 1 && Vec2.distance(points[0], points[points.length - 1]) === 0;
    const ring = repeats ? points.slice(0, -1) : points;
    if (ring.length < 3) throwInvalid(`a closed one needs at least 3 points, but has ${ring.length}`);
    return from(ring, ring.map((_, i) => [i, (i + 1) % ring.length]));
  },
  from,
  bounds,
  boundingCircle,
  segments: (line: Polyline): [Vec2, Vec2][] => line.segments.map(([a, b]) => [line.points[a], line.points[b]]),
  length: ({ points, segments }: Polyline): number =>
    segments.reduce((sum, [a, b]) => sum + Vec2.distance(points[a], points[b]), 0),
  scale: (line: Polyline, x: number, y: number = x): Polyline =>
    from(line.points.map((point) => ({ x: point.x * x, y: point.y * y })), line.segments),
  reverse: ({ points, segments }: Polyline): Polyline => ({
    points,
    segments: segments.map(([a, b]) => [b, a] as const).reverse(),
  }),
  components,
  project,
};
