/** A point or a direction. Anything with `x` and `y` will do, such as a `Transform` or a `Velocity`. */
export interface Vec2 {
  /** To the right. */
  readonly x: number;
  /** Down. */
  readonly y: number;
}

function length(v: Vec2): number {
  return Math.sqrt(v.x * v.x + v.y * v.y);
}

function sub(a: Vec2, b: Vec2): Vec2 {
  return { x: a.x - b.x, y: a.y - b.y };
}

function scale(v: Vec2, factor: number): Vec2 {
  return { x: v.x * factor, y: v.y * factor };
}

function dot(a: Vec2, b: Vec2): number {
  return a.x * b.x + a.y * b.y;
}

function lerp(from: Vec2, to: Vec2, t: number): Vec2 {
  return { x: from.x + (to.x - from.x) * t, y: from.y + (to.y - from.y) * t };
}

function normalize(v: Vec2): Vec2 {
  // Dividing by the larger part first keeps the square from overflowing or vanishing.
  const larger = Math.max(Math.abs(v.x), Math.abs(v.y));
  if (larger === 0) return { x: 0, y: 0 };
  const x = v.x / larger;
  const y = v.y / larger;
  const size = Math.sqrt(x * x + y * y);
  return { x: x / size, y: y / size };
}

/** Vector arithmetic. Each function returns a new value. y points down, so positive angles turn clockwise. */
export const Vec2: {
  add(a: Vec2, b: Vec2): Vec2;
  sub(a: Vec2, b: Vec2): Vec2;
  scale(v: Vec2, factor: number): Vec2;
  dot(a: Vec2, b: Vec2): number;
  /** Positive when `b` lies clockwise of `a`. */
  cross(a: Vec2, b: Vec2): number;
  length(v: Vec2): number;
  distance(a: Vec2, b: Vec2): number;
  /** The same direction with length 1. Zero stays zero. */
  normalize(v: Vec2): Vec2;
  /** The unit vector from one point to another, or zero if they coincide. */
  direction(from: Vec2, to: Vec2): Vec2;
  lerp(from: Vec2, to: Vec2, t: number): Vec2;
  /** Radians from the x axis, from -π to π. */
  angle(v: Vec2): number;
  fromAngle(radians: number, size?: number): Vec2;
  rotate(v: Vec2, radians: number): Vec2;
  /** A quarter turn clockwise. */
  perpendicular(v: Vec2): Vec2;
  /** Bounces `v` off a surface with the given unit normal. */
  reflect(v: Vec2, normal: Vec2): Vec2;
  /** Shortens `v` if it is longer than `max`. */
  clampLength(v: Vec2, max: number): Vec2;
  /** Goes at most `step` from one point to another, without overshooting. */
  moveTowards(from: Vec2, to: Vec2, step: number): Vec2;
} = {
  add: (a: Vec2, b: Vec2): Vec2 => ({ x: a.x + b.x, y: a.y + b.y }),
  sub,
  scale,
  dot,
  cross: (a: Vec2, b: Vec2): number => a.x * b.y - a.y * b.x,
  length,
  distance: (a: Vec2, b: Vec2): number => length(sub(a, b)),
  normalize,
  direction: (from: Vec2, to: Vec2): Vec2 => normalize(sub(to, from)),
  lerp,
  angle: (v: Vec2): number => Math.atan2(v.y, v.x),
  fromAngle: (radians: number, size = 1): Vec2 => ({ x: Math.cos(radians) * size, y: Math.sin(radians) * size }),
  rotate(v: Vec2, radians: number): Vec2 {
    const cos = Math.cos(radians);
    const sin = Math.sin(radians);
    return { x: v.x * cos - v.y * sin, y: v.x * sin + v.y * cos };
  },
  perpendicular: (v: Vec2): Vec2 => ({ x: 0 - v.y, y: v.x }),
  reflect: (v: Vec2, normal: Vec2): Vec2 => sub(v, scale(normal, 2 * dot(v, normal))),
  clampLength: (v: Vec2, max: number): Vec2 => length(v) > max ? scale(normalize(v), max) : { x: v.x, y: v.y },
  moveTowards(from: Vec2, to: Vec2, step: number): Vec2 {
    const distance = length(sub(to, from));
    return distance <= step || distance === 0 ? { x: to.x, y: to.y } : lerp(from, to, step / distance);
  },
};
