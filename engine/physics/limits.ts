/** Clamps the numbers that physics reads from components, so that extreme values cannot produce Infinity or NaN. */
import type { Placement } from "../math/placement.ts";

/** Positions, speeds and angles are clamped to this, so that no sum or product of them can overflow. */
const MAX_MAGNITUDE = 1e9;
/** A larger scale is treated as this one. */
export const MAX_SCALE = 1000;

/** Clamps a number to ±`limit`. NaN and -0 become 0. */
export function clampFinite(value: number, limit: number = MAX_MAGNITUDE): number {
  return Math.abs(value) <= limit ? value + 0 : value > 0 ? limit : value < 0 ? -limit : 0;
}

/** A copy of a placement with every field clamped. */
export function clampPlacement({ x, y, rotation, scaleX, scaleY }: Readonly<Placement>): Placement {
  return {
    x: clampFinite(x),
    y: clampFinite(y),
    rotation: clampFinite(rotation),
    scaleX: clampFinite(scaleX, MAX_SCALE),
    scaleY: clampFinite(scaleY, MAX_SCALE),
  };
}
