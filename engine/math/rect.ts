import type { Vec2 } from "./vec2.ts";

/** An upright rectangle. y points down, so `top` is less than `bottom`. Its edges belong to it. */
export interface Rect {
  /** The least x. */
  readonly left: number;
  /** The least y. */
  readonly top: number;
  /** The greatest x. */
  readonly right: number;
  /** The greatest y. */
  readonly bottom: number;
}

function overlaps(a: Rect, b: Rect): boolean {
  return a.left <= b.right && b.left <= a.right && a.top <= b.bottom && b.top <= a.bottom;
}

/** Functions of rectangles. Each returns a new value. */
export const Rect: {
  fromCenter(center: Vec2, width: number, height: number): Rect;
  /** The smallest rectangle that holds all the points, of which there must be at least one. */
  fromPoints(points: readonly Vec2[]): Rect;
  center(rect: Rect): Vec2;
  width(rect: Rect): number;
  height(rect: Rect): number;
  contains(rect: Rect, { x, y }: Vec2): boolean;
  overlaps(a: Rect, b: Rect): boolean;
  /** What two rectangles share, or null if they are apart. */
  intersection(a: Rect, b: Rect): Rect | null;
  /** The smallest rectangle that holds both. */
  union(a: Rect, b: Rect): Rect;
  /** Moves each edge outwards. A negative margin shrinks the rectangle, at most to its centre. */
  inflate(rect: Rect, margin: number): Rect;
  translate(rect: Rect, { x, y }: Vec2): Rect;
  /** The point of the rectangle nearest to `point`. */
  clamp(rect: Rect, point: Vec2): Vec2;
} = {
  fromCenter(center: Vec2, width: number, height: number): Rect {
    const { x, y } = center;
    return { left: x - width / 2, top: y - height / 2, right: x + width / 2, bottom: y + height / 2 };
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
