/** The SDK's `Rot2`: a 2D rotation stored as a cosine and a sine, and its functions. */
import { Vec2 } from "./vec2.ts";

/** A rotation, as its cosine and sine. Unlike an angle, it does not jump at ±180°. Positive is clockwise. */
export interface Rot2 {
  /** The cosine of its angle. */
  readonly cos: number;
  /** The sine of its angle. */
  readonly sin: number;
}

function radians(angle: number): Rot2 {
  return { cos: Math.cos(angle), sin: Math.sin(angle) };
}

function turns(fraction: number): Rot2 {
  // Quarter turns are exact, so that an axis-aligned shape stays axis-aligned.
  const quarters = (fraction % 1 * 4 + 4) % 4;
  if (Number.isInteger(quarters)) return { cos: [1, 0, -1, 0][quarters], sin: [0, 1, 0, -1][quarters] };
  return radians(fraction % 1 * 2 * Math.PI);
}

function toRadians(rotation: Rot2): number {
  return Vec2.angle({ x: rotation.cos, y: rotation.sin });
}

function compose(a: Rot2, b: Rot2): Rot2 {
  return { cos: a.cos * b.cos - a.sin * b.sin, sin: a.sin * b.cos + a.cos * b.sin };
}

function inverse(rotation: Rot2): Rot2 {
  return { cos: rotation.cos, sin: 0 - rotation.sin };
}

function angleTo(from: Rot2, to: Rot2): number {
  return toRadians(compose(to, inverse(from)));
}

function fromDirection(direction: Vec2): Rot2 {
  const { x, y } = Vec2.normalize(direction);
  return x === 0 && y === 0 ? { cos: 1, sin: 0 } : { cos: x, sin: y };
}

function nlerp(from: Rot2, to: Rot2, t: number): Rot2 {
  const between = Vec2.lerp({ x: from.cos, y: from.sin }, { x: to.cos, y: to.sin }, t);
  return Vec2.length(between) > 1e-12 ? fromDirection(between) : { cos: from.cos, sin: from.sin };
}

/**
 * Functions that create, convert, combine and interpolate rotations. Each returns a new value.
 *
 * @example
 * ```ts
 * const heading = Rot2.degrees(-30);
 * commands.entity(entity).insert(Velocity(Rot2.apply(heading, { x: 400, y: 0 })));
 * ```
 */
export const Rot2 = {
  /** No rotation. */
  identity: { cos: 1, sin: 0 } as Rot2,
  /** The rotation by an angle in radians. */
  radians,
  /** The rotation by an angle in degrees. Multiples of 90 are exact. */
  degrees: (angle: number): Rot2 => turns(angle / 360),
  /** The rotation by a number of full turns: 0.25 is 90°. */
  turns,
  /** The rotation that turns the x axis to point along `direction`. Zero gives the identity. */
  fromDirection,
  /** The angle in radians: above -π, and at most π. */
  toRadians,
  /** The angle in degrees: above -180, and at most 180. */
  toDegrees: (rotation: Rot2): number => toRadians(rotation) * 180 / Math.PI,
  /** The angle in full turns: above -0.5, and at most 0.5. */
  toTurns: (rotation: Rot2): number => toRadians(rotation) / (2 * Math.PI),
  /** The result of one rotation followed by the other. */
  compose,
  /** The rotation that undoes this one. */
  inverse,
  /** Removes the rounding error that builds up over many compositions. */
  normalize: (rotation: Rot2): Rot2 => fromDirection({ x: rotation.cos, y: rotation.sin }),
  /**
   * Rotates a vector.
   *
   * @example
   * ```ts
   * Rot2.apply(Rot2.degrees(90), { x: 10, y: 0 }); // { x: 0, y: 10 }
   * ```
   */
  apply: ({ cos, sin }: Rot2, { x, y }: Vec2): Vec2 => ({ x: x * cos - y * sin, y: x * sin + y * cos }),
  /** The signed angle in radians from one rotation to another, by the shorter way round. Half a turn is π. */
  angleTo,
  /** Interpolates cheaply, at an uneven speed. Halfway between two opposite rotations, it returns `from`. */
  nlerp,
  /**
   * Interpolates at a constant speed, by the shorter way round. `t` runs from 0 to 1.
   *
   * @example
   * ```ts
   * Rot2.toDegrees(Rot2.slerp(Rot2.degrees(170), Rot2.degrees(-150), 0.5)); // about -170
   * ```
   */
  slerp: (from: Rot2, to: Rot2, t: number): Rot2 => compose(from, radians(angleTo(from, to) * t)),
} as const;
