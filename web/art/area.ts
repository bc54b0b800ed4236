/** Rectangles and positions in map pixels, and the geometry that the art and the scene need for them. */

/** A rectangle, in map pixels. */
export interface Area {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/** A position, in map pixels. */
export interface MapPosition {
  readonly x: number;
  readonly y: number;
}

/** Returns an area that is larger by `by` on every side. */
export function expand(area: Area, by: number): Area {
  return { left: area.left - by, top: area.top - by, right: area.right + by, bottom: area.bottom + by };
}

/** The multiples of `step` from `low` to `high`. Art is placed on such a grid so that neighbouring areas match up. */
export function multiples(step: number, low: number, high: number): number[] {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.max(0, Math.floor(high / step) - first + 1) }, (_, index) => (first + index) * step);
}

/** Whether two areas have any part in common. */
export function overlaps(a: Area, b: Area): boolean {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

/** The Manhattan distance from an area to a position, which is 0 if the position is inside it. */
export function distanceOutside(area: Area, { x, y }: MapPosition): number {
  return Math.max(0, area.left - x, x - area.right) + Math.max(0, area.top - y, y - area.bottom);
}
