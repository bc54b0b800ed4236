/** A rectangle, in map pixels. */
export interface Area {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/** A place, in map pixels. */
export interface MapPosition {
  readonly x: number;
  readonly y: number;
}

/** An area with a border added all round. */
export function expand(area: Area, by: number): Area {
  return { left: area.left - by, top: area.top - by, right: area.right + by, bottom: area.bottom + by };
}

/** The multiples of `step` from `low` up to `high`. Art is laid on these so that neighbouring areas join up. */
export function multiples(step: number, low: number, high: number): number[] {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.max(0, Math.floor(high / step) - first + 1) }, (_, index) => (first + index) * step);
}

/** Whether two areas have any part in common. */
export function overlaps(a: Area, b: Area): boolean {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

/** How far a spot is outside an area: across plus down, and 0 if it is inside. */
export function distanceOutside(area: Area, { x, y }: MapPosition): number {
  return Math.max(0, area.left - x, x - area.right) + Math.max(0, area.top - y, y - area.bottom);
}
