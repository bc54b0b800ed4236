/**
 * Collision tests that involve a polygon, done by the Rapier library. Rapier gets one convex pair at a time, moved near
 * the origin so that 32-bit floats are precise enough.
 */
import type * as Rapier from "@dimforge/rapier2d-deterministic-compat";
import { Rect } from "../math/rect.ts";
import { Vec2 } from "../math/vec2.ts";
import type { TimeInterval } from "./time_interval.ts";
import type { PartHit, Polygon, RoundedBox } from "./convex_part.ts";

/** A part of finite size, which is what Rapier is given. */
export type BoundedPart = RoundedBox | Polygon;

interface RapierShape {
  readonly shape: Rapier.Shape;
  readonly at: Vec2;
  readonly angle: number;
}

interface Separation {
  readonly distance: number;
  readonly direction: Vec2;
}

/** A gap smaller than this, in pixels, is lost in rounding. */
const CONTACT_TOLERANCE = 1e-3;
const MAX_STEPS = 12;
const ZERO: Vec2 = { x: 0, y: 0 };

// Rapier is one WASM instance for the whole process. Its shapes are created and freed within each call, so no
// simulation leaves any state in WASM memory.
let rapierModule: typeof Rapier | undefined;
let loading: Promise<void> | undefined;

/** Loads Rapier, which collision tests on polygons need. It cannot start synchronously, so await this once first. */
export function loadGeometry(): Promise<void> {
  return loading ??= import("@dimforge/rapier2d-deterministic-compat").then(async (loaded) => {
    await loaded.init();
    rapierModule = loaded;
  });
}

function rapier(): typeof Rapier {
  if (rapierModule) return rapierModule;
  throw new Error("Cannot test a polygon for collision: Rapier is not loaded. Call `await loadGeometry()` first.");
}

/** Converts a part to a Rapier shape, without its radius, positioned relative to `origin`. */
function toRapierShape(part: BoundedPart, origin: Vec2): RapierShape {
  const { Ball, ConvexPolygon, Cuboid, Triangle } = rapier();
  const centre = Rect.center(part);
  const at = Vec2.sub(centre, origin);
  if (part.type === "polygon" && part.points.length === 3) {
    const [a, b, c] = part.points.map((point) => Vec2.sub(point, centre));
    return { shape: new Triangle(a, b, c), at, angle: 0 };
  }
  if (part.type === "polygon") {
    const vertices = new Float32Array(part.points.length * 2);
    part.points.forEach(({ x, y }, i) => {
      vertices[2 * i] = x - centre.x;
      vertices[2 * i + 1] = y - centre.y;
    });
    return { shape: new ConvexPolygon(vertices, true), at, angle: 0 };
  }
  const { halfWidth, halfHeight } = part;
  const shape = halfWidth === 0 && halfHeight === 0 ? new Ball(0) : new Cuboid(halfWidth, halfHeight);
  return { shape, at, angle: Math.atan2(part.sin, part.cos) };
}

/** The distance and direction from `a`, moved by (dx, dy), to `b`. Null if they touch. */
export function rapierSeparation(a: BoundedPart, dx: number, dy: number, b: BoundedPart): Separation | null {
  const origin = Rect.center(b);
  // Rapier only approximates rounded outlines, so it is given the parts without their radii, and the radii are then
  // subtracted from its answer.
  const rounding = (a.type === "box" ? a.radius : 0) + (b.type === "box" ? b.radius : 0);
  const first = toRapierShape(a, { x: origin.x - dx, y: origin.y - dy });
  const second = toRapierShape(b, origin);
  const contact = first.shape.contactShape(first.at, first.angle, second.shape, second.at, second.angle, 1e12);
  if (!contact || !(contact.distance > rounding + CONTACT_TOLERANCE)) return null;
  return { distance: contact.distance - rounding, direction: contact.normal1 };
}

/**
 * The fraction of the move (dx, dy) at which `a` first touches `b`, or null. `times` is when their bounds overlap.
 * Rapier's own shape cast misses about one hit in a few thousand, so this uses conservative advancement: it measures
 * the distance, moves as far as that safely allows, and repeats.
 */
export function rapierSweep(
  a: BoundedPart,
  dx: number,
  dy: number,
  b: BoundedPart,
  times: TimeInterval,
  onStep: () => void,
): number | null {
  let time = times.enter;
  for (let step = 0; step < MAX_STEPS; step++) {
    if (step > 0) onStep();
    const gap = rapierSeparation(a, dx * time, dy * time, b);
    if (!gap) break;
    const closing = dx * gap.direction.x + dy * gap.direction.y;
    if (!(closing > 0) || time >= times.exit) return null;
    time = Math.min(times.exit, time + gap.distance / closing);
  }
  return time;
}

/** The first hit of a ray on a solid polygon, or null. `times` is when the ray is within the polygon's bounds. */
export function rapierCastRay(
  part: Polygon,
  origin: Vec2,
  dx: number,
  dy: number,
  times: TimeInterval,
): PartHit | null {
  const centre = Rect.center(part);
  const length = Vec2.length({ x: dx, y: dy });
  if (times.enter === 0 && Vec2.distance(rapierProject(part, origin), origin) <= CONTACT_TOLERANCE) {
    return { time: 0, normal: ZERO };
  }
  if (length < 1e-9) return null;
  // Starting a little outside the bounds gives the correct normal even where an edge lies along the bounds.
  const from = Math.max(0, times.enter - 1 / length);
  const start = { x: origin.x + dx * from - centre.x, y: origin.y + dy * from - centre.y };
  const ray = new (rapier().Ray)(start, { x: dx / length, y: dy / length });
  const maxDistance = (Math.min(1, times.exit + 1 / length) - from) * length;
  const hit = toRapierShape(part, centre).shape.castRayAndGetNormal(ray, ZERO, 0, maxDistance, true);
  if (!hit || !Number.isFinite(hit.timeOfImpact + hit.normal.x + hit.normal.y)) return null;
  return { time: from + hit.timeOfImpact / length, normal: Vec2.normalize(hit.normal) };
}

/** The point of a solid polygon nearest to `point`. */
export function rapierProject(part: Polygon, point: Vec2): Vec2 {
  const centre = Rect.center(part);
  const found = toRapierShape(part, centre).shape.projectPoint(ZERO, 0, Vec2.sub(point, centre), true);
  return found.isInside ? point : Vec2.add(found.point, centre);
}
