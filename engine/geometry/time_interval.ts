import type { Rect } from "../math/rect.ts";

/** The stretch of a move, as fractions of it, during which two things overlap on every axis tried so far. */
export class TimeInterval {
  enter = 0;
  exit = 1;

  /** Keeps the times at which `speed × time` lies from `low` to `high`, and says whether any are left. */
  clip(low: number, high: number, speed: number): boolean {
    if (speed === 0) return low <= 0 && high >= 0;
    this.enter = Math.max(this.enter, (speed > 0 ? low : high) / speed);
    this.exit = Math.min(this.exit, (speed > 0 ? high : low) / speed);
    return this.enter <= this.exit;
  }
}

/** When a rectangle that moves by (dx, dy) overlaps one that is still, or null if it never does. */
export function sweepRects(a: Rect, dx: number, dy: number, b: Rect): TimeInterval | null {
  const times = new TimeInterval();
  return times.clip(b.left - a.right, b.right - a.left, dx) && times.clip(b.top - a.bottom, b.bottom - a.top, dy)
    ? times
    : null;
}
