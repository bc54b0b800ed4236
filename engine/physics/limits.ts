import type { Placement } from "../math/placement.ts";

/** Positions, speeds and angles are held within this, so that no sum or product of them can overflow. */
const FAR = 1e9;
/** The largest scale that has any further effect. */
export const MAX_SCALE = 1000;

/** Holds a number within ±`limit`. NaN becomes 0. */
export function tame(value: number, limit: number = FAR): number {
  return Math.abs(value) <= limit ? value + 0 : value > 0 ? limit : value < 0 ? -limit : 0;
}

/** A copy of a placement, held within the limits. */
export function tamePlacement({ x, y, rotation, scaleX, scaleY }: Readonly<Placement>): Placement {
  return {
    x: tame(x),
    y: tame(y),
    rotation: tame(rotation),
    scaleX: tame(scaleX, MAX_SCALE),
    scaleY: tame(scaleY, MAX_SCALE),
  };
}
