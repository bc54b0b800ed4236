/** Swept overlap tests that work one axis at a time (the slab method), and the sweep of two axis-aligned rectangles. */
import type { Rect } from "../math/rect.ts";

/** The part of a move, as fractions from 0 to 1, during which two things overlap on every axis clipped so far. */
export class TimeInterval {
  enter = 0;
  exit = 1;

  /** Narrows the interval to when `speed × time` is between `low` and `high`. Returns false if nothing is left. */
  clip(low: number, high: number, speed: number): boolean {
    if (speed === 0) return low <= 0 && high >= 0;
    this.enter = Math.max(this.enter, (speed > 0 ? low : high) / speed);
    this.exit = Math.min(this.exit, (speed > 0 ? high : low) / speed);
    return this.enter <= this.exit;
  }
}

/** The interval during which `a`, moving by (dx, dy), overlaps the stationary `b`, or null if it never does. */
export function sweepRects(a: Rect, dx: number, dy: number, b: Rect): TimeInterval | null {
  const times = new TimeInterval();
  return times.clip(b.left - a.right, b.right - a.left, dx) && times.clip(b.top - a.bottom, b.bottom - a.top, dy)
    ? times
    : null;
}
