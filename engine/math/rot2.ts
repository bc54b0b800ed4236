import type { Vec2 } from "./vec2.ts";

/** A rotation, as its cosine and sine. Unlike an angle it has no seam at half a turn. Positive is clockwise. */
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
  // Quarter turns are exact, so that an upright shape stays upright.
  const quarters = (fraction % 1 * 4 + 4) % 4;
  if (Number.isInteger(quarters)) return { cos: [1, 0, -1, 0][quarters], sin: [0, 1, 0, -1][quarters] };
  return radians(fraction % 1 * 2 * Math.PI);
}

function toRadians(rotation: Rot2): number {
  // Adding zero turns -0 into 0, so that half a turn is π and never -π.
  return Math.atan2(rotation.sin + 0, rotation.cos);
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

function normalizeOr(cos: number, sin: number, fallback: Rot2): Rot2 {
  const size = Math.sqrt(cos * cos + sin * sin);
  return size > 1e-12 ? { cos: cos / size, sin: sin / size } : { cos: fallback.cos, sin: fallback.sin };
}

/** Functions of rotations. Each returns a new value. */
export const Rot2 = {
  identity: { cos: 1, sin: 0 } as Rot2,
  radians,
  degrees: (angle: number): Rot2 => turns(angle / 360),
  turns,
  /** The rotation that turns the x axis to point along `direction`. Zero gives the identity. */
  fromDirection: (direction: Vec2): Rot2 => normalizeOr(direction.x, direction.y, { cos: 1, sin: 0 }),
  /** From -π to π. */
  toRadians,
  toDegrees: (rotation: Rot2): number => toRadians(rotation) * 180 / Math.PI,
  toTurns: (rotation: Rot2): number => toRadians(rotation) / (2 * Math.PI),
  /** One rotation after the other. */
  compose,
  inverse,
  /** Removes the drift that builds up over many compositions. */
  normalize: (rotation: Rot2): Rot2 => normalizeOr(rotation.cos, rotation.sin, { cos: 1, sin: 0 }),
  /** Turns a vector. */
  apply: ({ cos, sin }: Rot2, { x, y }: Vec2): Vec2 => ({ x: x * cos - y * sin, y: x * sin + y * cos }),
  /** The radians to turn, the short way round. */
  angleTo,
  /** A cheap blend whose speed is uneven. Halfway between opposites it gives `from`. */
  nlerp: (from: Rot2, to: Rot2, t: number): Rot2 =>
    normalizeOr(from.cos + (to.cos - from.cos) * t, from.sin + (to.sin - from.sin) * t, from),
  /** A blend at an even speed, the short way round. */
  slerp: (from: Rot2, to: Rot2, t: number): Rot2 => compose(from, radians(angleTo(from, to) * t)),
} as const;
