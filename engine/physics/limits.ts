import type { Placement } from "../math/placement.ts";

/** Positions, speeds and angles are held within this, so that no sum or product of them can overflow. */
const MAX_MAGNITUDE = 1e9;
/** The largest scale that has any further effect. */
export const MAX_SCALE = 1000;

/** Holds a number within ±`limit`. NaN becomes 0. */
export function clampFinite(value: number, limit: number = MAX_MAGNITUDE): number {
  return Math.abs(value) <= limit ? value + 0 : value > 0 ? limit : value < 0 ? -limit : 0;
}

/** A copy of a placement, held within the limits. */
export function clampPlacement({ x, y, rotation, scaleX, scaleY }: Readonly<Placement>): Placement {
  return {
    x: clampFinite(x),
    y: clampFinite(y),
    rotation: clampFinite(rotation),
    scaleX: clampFinite(scaleX, MAX_SCALE),
    scaleY: clampFinite(scaleY, MAX_SCALE),
  };
}
