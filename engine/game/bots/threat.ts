/** A bot's model of a danger as a moving box, and the tests that predict whether it will hit a fish. */
import type { FishState } from "../fish/movement.ts";

/** A deadly box and its predicted path. Speeds are in pixels per tick, and times are ticks from now. */
export interface Threat {
  readonly x: number;
  readonly y: number;
  readonly halfWidth: number;
  readonly halfHeight: number;
  readonly vx: number;
  readonly vy: number;
  readonly gravity: number;
  /** The y at which ground will stop its fall. */
  readonly floor: number;
  /** The box is deadly between `from` and `until`. */
  readonly from: number;
  readonly until: number;
  /** Whether the bot itself owns the threat. A bot always notices its own. */
  readonly own: boolean;
}

/** These sizes are slightly larger than the hurt box. The box's bottom is `FEET` below a fish's centre. */
const HALF_WIDTH = 10.5;
const STANDING_HEIGHT = 66;
const CROUCHED_HEIGHT = 34;
const FEET = 33;
/**
 * The safety margin on each side. It grows from 0 over the first ticks, so that a fish already inside it can still find
 * a safe move.
 */
const CLEARANCE = 8;
const SAMPLE_TICKS = 6;

/** Whether a threat will touch a fish that is in this state at that tick. */
export function hitsFish(threat: Threat, fish: FishState, tick: number): boolean {
  return overlapsAt(threat, fish.x, fish.y, fish.crouching ? CROUCHED_HEIGHT : STANDING_HEIGHT, tick, 1);
}

/** Whether a threat will touch a fish that stands at (`x`, `y`) at any time between two ticks. */
export function crossesPoint(threat: Threat, x: number, y: number, from: number, until: number): boolean {
  const last = Math.min(until, threat.until);
  const first = Math.max(from, threat.from);
  const a = threat.x + threat.vx * first;
  const b = threat.x + threat.vx * last;
  const reach = threat.halfWidth + HALF_WIDTH + CLEARANCE;
  if (x < Math.min(a, b) - reach || x > Math.max(a, b) + reach) return false;
  for (let tick = first; tick <= last; tick += SAMPLE_TICKS) {
    if (overlapsAt(threat, x, y, STANDING_HEIGHT, tick, SAMPLE_TICKS)) return true;
  }
  return false;
}

/** The threat's box is stretched over `span` ticks of its travel, so that nothing fast slips between two samples. */
function overlapsAt(threat: Threat, x: number, y: number, height: number, tick: number, span: number): boolean {
  if (tick < threat.from || tick > threat.until) return false;
  const across = threat.halfWidth + HALF_WIDTH + Math.min(CLEARANCE, tick - 1) + Math.abs(threat.vx) * span / 2;
  if (Math.abs(threat.x + threat.vx * tick - x) > across) return false;
  const threatY = Math.min(threat.floor, threat.y + threat.vy * tick + threat.gravity * tick * tick / 2);
  const down = threat.halfHeight + height / 2 + Math.abs(threat.vy) * span / 2;
  return Math.abs(threatY - (y + FEET - height / 2)) < down;
}
