/**
 * The three convex primitives that every shape is split into (rounded box, polygon and half-plane), and the functions
 * that create and transform them.
 */
import { type Placement, transformPoint } from "../math/placement.ts";
import { Rect } from "../math/rect.ts";
import { Vec2 } from "../math/vec2.ts";
import { doubleSignedArea } from "./shape_data.ts";

/**
 * A rotated rectangle, inflated on every side by `radius`. With one or both sides of length zero it is a circle, a
 * capsule, a segment or a point, so one set of functions handles them all.
 */
export interface RoundedBox extends Rect, Vec2 {
  readonly type: "box";
  readonly cos: number;
  readonly sin: number;
  readonly halfWidth: number;
  readonly halfHeight: number;
  readonly radius: number;
}

/** A convex polygon, whose points run clockwise on screen. */
export interface Polygon extends Rect {
  readonly type: "polygon";
  readonly points: readonly Vec2[];
}

/** Everything on one side of a line through (x, y). `normal` points out of it. */
export interface HalfPlane extends Rect, Vec2 {
  readonly type: "halfPlane";
  readonly normal: Vec2;
}

/** A convex piece of a shape, along with its bounds. */
export type ConvexPart = RoundedBox | Polygon | HalfPlane;

/** Where a ray hits a part. `time` is a fraction of the ray's length. */
export interface PartHit {
  readonly time: number;
  readonly normal: Vec2;
}

/** The number of straight edges that approximate a quarter of an ellipse. */
const ARC_STEPS = 8;
/** Rapier works in 32-bit floats, and cannot tell apart points closer than this fraction of a polygon's size. */
const RELATIVE_TOLERANCE = 1e-5;
const MIN_TOLERANCE = 1e-3;
/** The cosine of 3°, which is twice the smallest change of direction that Rapier treats as a corner. */
const FLAT_CORNER_COSINE = 0.9986;

/** Makes a {@link RoundedBox}. */
export function box(
  x: number,
  y: number,
  halfWidth: number,
  halfHeight: number,
  radius = 0,
  cos = 1,
  sin = 0,
): RoundedBox {
  const extentX = Math.abs(cos) * halfWidth + Math.abs(sin) * halfHeight + radius;
  const extentY = Math.abs(sin) * halfWidth + Math.abs(cos) * halfHeight + radius;
  const left = x - extentX, top = y - extentY, right = x + extentX, bottom = y + extentY;
  return { type: "box", left, top, right, bottom, x, y, cos, sin, halfWidth, halfHeight, radius };
}

/** The line segment between two points, as a box with no height. */
export function segment(a: Vec2, b: Vec2): RoundedBox {
  const { x, y } = Vec2.direction(a, b);
  return box((a.x + b.x) / 2, (a.y + b.y) / 2, Vec2.distance(a, b) / 2, 0, 0, x === 0 && y === 0 ? 1 : x, y);
}

/** Makes a {@link HalfPlane}. */
export function halfPlane({ x, y }: Vec2, outwards: Vec2): HalfPlane {
  const normal = Vec2.normalize(outwards);
  return { type: "halfPlane", left: -Infinity, top: -Infinity, right: Infinity, bottom: Infinity, x, y, normal };
}

/**
 * The parts that fill a convex ring of points: usually a single polygon. Rapier drops corners that are nearly flat, and
 * fails if too few are left, so each such corner is split off as a separate triangle.
 */
export function polygonParts(ring: readonly Vec2[]): ConvexPart[] {
  const whole = polygonOrSegment(ring);
  if (whole.type !== "polygon" || whole.points.length === 3) return [whole];
  const { points } = whole;
  const ears: ConvexPart[] = [];
  const kept: Vec2[] = [];
  points.forEach((point, i) => {
    const before = kept.at(-1) ?? points[points.length - 1];
    const after = points[i + 1] ?? kept[0];
    const isFlat = Vec2.dot(Vec2.direction(before, point), Vec2.direction(point, after)) > FLAT_CORNER_COSINE;
    if (isFlat && points.length - ears.length > 3) ears.push(polygonOrSegment([before, point, after]));
    else kept.push(point);
  });
  return ears.length === 0 ? [whole] : [{ type: "polygon", ...Rect.fromPoints(kept), points: kept }, ...ears];
}

/** Makes a polygon from a convex ring, or a segment if the ring is so thin that Rapier would panic. */
function polygonOrSegment(ring: readonly Vec2[]): ConvexPart {
  const bounds = Rect.fromPoints(ring);
  const tolerance = Math.max(MIN_TOLERANCE, RELATIVE_TOLERANCE * (Rect.width(bounds) + Rect.height(bounds)));
  const farthestFrom = (from: Vec2): Vec2 =>
    ring.reduce((best, point) => Vec2.distance(from, point) > Vec2.distance(from, best) ? point : best);
  const a = farthestFrom(ring[0]);
  const b = farthestFrom(a);
  const minCross = 8 * tolerance * Vec2.distance(a, b);
  const points: Vec2[] = [];
  for (const point of ring) {
    const last = points.at(-1);
    if (!last || (Vec2.distance(point, last) > tolerance && Vec2.distance(point, points[0]) > tolerance)) {
      points.push(point);
    }
  }
  if (points.length < 3 || !points.some((point) => Math.abs(doubleSignedArea(a, b, point)) > minCross)) {
    return segment(a, b);
  }
  let area = 0;
  for (let i = 2; i < points.length; i++) area += doubleSignedArea(points[0], points[i - 1], points[i]);
  return { type: "polygon", ...bounds, points: area < 0 ? points.reverse() : points };
}

/** The corners of a box before it is grown by its radius, clockwise. */
export function cornersOf({ x, y, cos, sin, halfWidth, halfHeight }: RoundedBox): Vec2[] {
  if (halfWidth === 0 && halfHeight === 0) return [{ x, y }];
  const ux = cos * halfWidth, uy = sin * halfWidth, vx = -sin * halfHeight, vy = cos * halfHeight;
  return [
    { x: x + ux + vx, y: y + uy + vy },
    { x: x - ux + vx, y: y - uy + vy },
    { x: x - ux - vx, y: y - uy - vy },
    { x: x + ux - vx, y: y + uy - vy },
  ];
}

/** Scales, rotates and moves a part. */
export function transformPart(part: ConvexPart, at: Readonly<Placement>): ConvexPart[] {
  if (part.type === "polygon") return polygonParts(part.points.map((point) => transformPoint(at, point)));
  const { scaleX, scaleY } = at;
  const centre = transformPoint(at, part);
  if (part.type === "halfPlane") {
    // A normal scales by the inverse of each factor. Swapping the two factors gives the same direction.
    const sign = scaleX * scaleY < 0 ? -1 : 1;
    const normal = Vec2.normalize({ x: sign * part.normal.x * scaleY, y: sign * part.normal.y * scaleX });
    return [halfPlane(centre, Vec2.rotate(normal.x === 0 && normal.y === 0 ? part.normal : normal, at.rotation))];
  }
  const { cos, sin, halfWidth, halfHeight, radius } = part;
  const isUniform = Math.abs(scaleX) === Math.abs(scaleY);
  if (!isUniform && (radius > 0 || (cos * sin !== 0 && halfHeight > 0))) {
    return polygonParts(outlineOf(part).map((point) => transformPoint(at, point)));
  }
  const along = { x: cos * scaleX, y: sin * scaleY };
  const stretch = isUniform ? Math.abs(scaleX) : Vec2.length(along);
  const across = isUniform ? stretch : Vec2.length({ x: sin * scaleX, y: cos * scaleY });
  const axis = Vec2.rotate(along.x === 0 && along.y === 0 ? { x: cos, y: sin } : Vec2.normalize(along), at.rotation);
  return [box(centre.x, centre.y, halfWidth * stretch, halfHeight * across, radius * stretch, axis.x, axis.y)];
}

/** A polygon that approximates a box, with `arcSteps` straight edges for each rounded corner. */
export function outlineOf(part: RoundedBox, arcSteps: number = ARC_STEPS): Vec2[] {
  const corners = cornersOf(part);
  if (part.radius === 0) return corners;
  const start = Math.atan2(part.sin, part.cos);
  const points: Vec2[] = [];
  for (let quarter = 0; quarter < 4; quarter++) {
    for (let step = 0; step <= arcSteps; step++) {
      const angle = start + (quarter + step / arcSteps) * Math.PI / 2;
      points.push(Vec2.add(corners[quarter % corners.length], Vec2.fromAngle(angle, part.radius)));
    }
  }
  return points;
}
