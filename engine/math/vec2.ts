/** The SDK's `Vec2`: a 2D vector as plain data, and its arithmetic. */

/** A point or a direction. Anything with `x` and `y` will do, such as a `Transform` or a `Velocity`. */
export interface Vec2 {
  /** The horizontal component. Positive is to the right. */
  readonly x: number;
  /** The vertical component. Positive is down. */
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

function angle({ x, y }: Vec2): number {
  // Half a turn is always π, even if rounding has left y just below zero. Adding zero turns -0 into 0.
  return x < 0 && Math.abs(y) < -1e-14 * x ? Math.PI : Math.atan2(y + 0, x + 0);
}

function lerp(from: Vec2, to: Vec2, t: number): Vec2 {
  // The formula can miss `to` by a rounding error.
  if (t === 1) return { x: to.x, y: to.y };
  return { x: from.x + (to.x - from.x) * t, y: from.y + (to.y - from.y) * t };
}

function normalize(v: Vec2): Vec2 {
  // Dividing by the larger component first keeps the squares from overflowing or underflowing.
  const larger = Math.max(Math.abs(v.x), Math.abs(v.y));
  if (larger === 0) return { x: 0, y: 0 };
  const x = v.x / larger;
  const y = v.y / larger;
  const size = Math.sqrt(x * x + y * y);
  return { x: x / size, y: y / size };
}

/**
 * Vector arithmetic. Each function returns a new value. y points down, so positive angles turn clockwise.
 *
 * @example
 * ```ts
 * const towardsFish = Vec2.direction(world.get(entity, Transform)!, world.get(fish, Transform)!);
 * commands.entity(entity).insert(Velocity(Vec2.scale(towardsFish, 300)));
 * ```
 */
export const Vec2: {
  /**
   * The sum `a + b`.
   *
   * @example
   * ```ts
   * const aboveFish = Vec2.add(world.get(fish, Transform)!, { x: 0, y: -40 });
   * ```
   */
  add(a: Vec2, b: Vec2): Vec2;
  /**
   * The difference `a - b`, which is the vector from `b` to `a`.
   *
   * @example
   * ```ts
   * const toFish = Vec2.sub(world.get(fish, Transform)!, world.get(entity, Transform)!);
   * ```
   */
  sub(a: Vec2, b: Vec2): Vec2;
  /**
   * Multiplies both components by `factor`.
   *
   * @example
   * ```ts
   * const step = Vec2.scale(world.get(entity, Velocity)!, time.delta);
   * ```
   */
  scale(v: Vec2, factor: number): Vec2;
  /** The dot product. It is positive when the vectors are less than 90° apart. */
  dot(a: Vec2, b: Vec2): number;
  /** The 2D cross product. It is positive when `b` lies clockwise of `a`. */
  cross(a: Vec2, b: Vec2): number;
  /**
   * The length of the vector.
   *
   * @example
   * ```ts
   * const speed = Vec2.length(world.get(entity, Velocity)!);
   * ```
   */
  length(v: Vec2): number;
  /**
   * The distance between two points.
   *
   * @example
   * ```ts
   * const isNear = Vec2.distance(world.get(entity, Transform)!, world.get(fish, Transform)!) < 64;
   * ```
   */
  distance(a: Vec2, b: Vec2): number;
  /**
   * The same direction with length 1. Zero stays zero.
   *
   * @example
   * ```ts
   * Vec2.normalize({ x: 3, y: 4 }); // { x: 0.6, y: 0.8 }
   * ```
   */
  normalize(v: Vec2): Vec2;
  /**
   * The unit vector from one point to another, or zero if they coincide.
   *
   * @example
   * ```ts
   * Vec2.direction({ x: 10, y: 10 }, { x: 10, y: 50 }); // { x: 0, y: 1 }
   * ```
   */
  direction(from: Vec2, to: Vec2): Vec2;
  /**
   * Linear interpolation: `from` when `t` is 0, and `to` when it is 1. `t` is not clamped.
   *
   * @example
   * ```ts
   * Vec2.lerp({ x: 0, y: 0 }, { x: 100, y: 40 }, 0.25); // { x: 25, y: 10 }
   * ```
   */
  lerp(from: Vec2, to: Vec2, t: number): Vec2;
  /**
   * The angle from the x axis in radians: above -π, and at most π. It is 0 for a zero vector.
   *
   * @example
   * ```ts
   * const rotation = Vec2.angle(world.get(entity, Velocity)!);
   * ```
   */
  angle(v: Vec2): number;
  /**
   * The vector at an angle from the x axis. Its length is `size`, which is 1 by default.
   *
   * @example
   * ```ts
   * commands.entity(entity).insert(Velocity(Vec2.fromAngle(random.range(0, 2 * Math.PI), 300)));
   * ```
   */
  fromAngle(radians: number, size?: number): Vec2;
  /**
   * Rotates the vector clockwise.
   *
   * @example
   * ```ts
   * const spread = [-0.2, 0, 0.2].map((angle) => Vec2.rotate({ x: 600, y: 0 }, angle));
   * ```
   */
  rotate(v: Vec2, radians: number): Vec2;
  /** The vector rotated by 90° clockwise. */
  perpendicular(v: Vec2): Vec2;
  /**
   * Bounces `v` off a surface with the given unit normal.
   *
   * @example
   * ```ts
   * Vec2.reflect({ x: 3, y: 4 }, { x: 0, y: -1 }); // { x: 3, y: -4 }
   * ```
   */
  reflect(v: Vec2, normal: Vec2): Vec2;
  /**
   * Shortens `v` if it is longer than `max`. A negative `max` counts as 0.
   *
   * @example
   * ```ts
   * Vec2.clampLength({ x: 600, y: 800 }, 500); // { x: 300, y: 400 }
   * ```
   */
  clampLength(v: Vec2, max: number): Vec2;
  /**
   * Moves from one point towards another by at most `step`, without overshooting.
   *
   * @example
   * ```ts
   * const next = Vec2.moveTowards(world.get(entity, Transform)!, world.get(fish, Transform)!, 120 * time.delta);
   * ```
   */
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
  angle,
  fromAngle: (radians: number, size = 1): Vec2 => ({ x: Math.cos(radians) * size, y: Math.sin(radians) * size }),
  rotate(v: Vec2, radians: number): Vec2 {
    const cos = Math.cos(radians);
    const sin = Math.sin(radians);
    return { x: v.x * cos - v.y * sin, y: v.x * sin + v.y * cos };
  },
  perpendicular: (v: Vec2): Vec2 => ({ x: 0 - v.y, y: v.x }),
  reflect: (v: Vec2, normal: Vec2): Vec2 => sub(v, scale(normal, 2 * dot(v, normal))),
  clampLength: (v: Vec2, max: number): Vec2 =>
    length(v) > max ? scale(normalize(v), Math.max(0, max)) : { x: v.x, y: v.y },
  moveTowards(from: Vec2, to: Vec2, step: number): Vec2 {
    const distance = length(sub(to, from));
    return distance <= step || distance === 0 ? { x: to.x, y: to.y } : lerp(from, to, step / distance);
  },
};
