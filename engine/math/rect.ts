/** The SDK's `Rect`: an axis-aligned rectangle as plain data, and its functions. */
import type { Vec2 } from "./vec2.ts";

/** An axis-aligned rectangle, including its edges. y points down, so `top` is less than `bottom`. */
export interface Rect {
  /** The x of the left edge. */
  readonly left: number;
  /** The y of the top edge. */
  readonly top: number;
  /** The x of the right edge. */
  readonly right: number;
  /** The y of the bottom edge. */
  readonly bottom: number;
}

function overlaps(a: Rect, b: Rect): boolean {
  return a.left <= b.right && b.left <= a.right && a.top <= b.bottom && b.top <= a.bottom;
}

/**
 * Functions that create, test and combine rectangles. Each returns a new value.
 *
 * @example
 * ```ts
 * const zone = Rect.fromCenter({ x: map.width / 2, y: map.height / 2 }, 200, 100);
 * const isInZone = Rect.contains(zone, world.get(fish, Transform)!);
 * ```
 */
export const Rect: {
  /**
   * The rectangle with this centre and size. The sign of a size is ignored.
   *
   * @example
   * ```ts
   * Rect.fromCenter({ x: 50, y: 50 }, 20, 10); // { left: 40, top: 45, right: 60, bottom: 55 }
   * ```
   */
  fromCenter(center: Vec2, width: number, height: number): Rect;
  /** The smallest rectangle that holds all the points, of which there must be at least one. */
  fromPoints(points: readonly Vec2[]): Rect;
  /** The middle of the rectangle. */
  center(rect: Rect): Vec2;
  /** The distance from `left` to `right`. */
  width(rect: Rect): number;
  /** The distance from `top` to `bottom`. */
  height(rect: Rect): number;
  /**
   * Whether a point is inside the rectangle or on its edge.
   *
   * @example
   * ```ts
   * const arena = { left: 0, top: 0, right: map.width, bottom: map.height };
   * if (!Rect.contains(arena, world.get(entity, Transform)!)) commands.entity(entity).despawn();
   * ```
   */
  contains(rect: Rect, { x, y }: Vec2): boolean;
  /** Whether two rectangles overlap. Touching edges count. */
  overlaps(a: Rect, b: Rect): boolean;
  /** The area that two rectangles share, or null if they do not overlap. */
  intersection(a: Rect, b: Rect): Rect | null;
  /** The smallest rectangle that holds both. */
  union(a: Rect, b: Rect): Rect;
  /** Moves each edge outwards. A negative margin shrinks the rectangle, at most to its centre. */
  inflate(rect: Rect, margin: number): Rect;
  /** Moves the rectangle by a vector. */
  translate(rect: Rect, { x, y }: Vec2): Rect;
  /**
   * The point of the rectangle nearest to `point`, which is `point` itself if that is inside.
   *
   * @example
   * ```ts
   * Rect.clamp({ left: 0, top: 0, right: 100, bottom: 50 }, { x: 130, y: 20 }); // { x: 100, y: 20 }
   * ```
   */
  clamp(rect: Rect, point: Vec2): Vec2;
} = {
  fromCenter(center: Vec2, width: number, height: number): Rect {
    const { x, y } = center;
    const halfWidth = Math.abs(width) / 2;
    const halfHeight = Math.abs(height) / 2;
    return { left: x - halfWidth, top: y - halfHeight, right: x + halfWidth, bottom: y + halfHeight };
  },
  fromPoints(points: readonly Vec2[]): Rect {
    if (points.length === 0) throw new RangeError("Cannot make a Rect from no points: give at least one.");
    let left = Infinity, top = Infinity, right = -Infinity, bottom = -Infinity;
    for (const { x, y } of points) {
      left = Math.min(left, x);
      top = Math.min(top, y);
      right = Math.max(right, x);
      bottom = Math.max(bottom, y);
    }
    return { left, top, right, bottom };
  },
  center: (rect: Rect): Vec2 => ({ x: (rect.left + rect.right) / 2, y: (rect.top + rect.bottom) / 2 }),
  width: (rect: Rect): number => rect.right - rect.left,
  height: (rect: Rect): number => rect.bottom - rect.top,
  contains: (rect: Rect, { x, y }: Vec2): boolean =>
    x >= rect.left && x <= rect.right && y >= rect.top && y <= rect.bottom,
  overlaps,
  intersection(a: Rect, b: Rect): Rect | null {
    if (!overlaps(a, b)) return null;
    return {
      left: Math.max(a.left, b.left),
      top: Math.max(a.top, b.top),
      right: Math.min(a.right, b.right),
      bottom: Math.min(a.bottom, b.bottom),
    };
  },
  union: (a: Rect, b: Rect): Rect => ({
    left: Math.min(a.left, b.left),
    top: Math.min(a.top, b.top),
    right: Math.max(a.right, b.right),
    bottom: Math.max(a.bottom, b.bottom),
  }),
  inflate(rect: Rect, margin: number): Rect {
    const x = Math.max(margin, (rect.left - rect.right) / 2);
    const y = Math.max(margin, (rect.top - rect.bottom) / 2);
    return { left: rect.left - x, top: rect.top - y, right: rect.right + x, bottom: rect.bottom + y };
  },
  translate: (rect: Rect, { x, y }: Vec2): Rect => ({
    left: rect.left + x,
    top: rect.top + y,
    right: rect.right + x,
    bottom: rect.bottom + y,
  }),
  clamp: (rect: Rect, point: Vec2): Vec2 => ({
    x: Math.max(rect.left, Math.min(rect.right, point.x)),
    y: Math.max(rect.top, Math.min(rect.bottom, point.y)),
  }),
};
