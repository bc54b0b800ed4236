/** Conversions between seconds and ticks. */

/** The length of a tick. */
export const TICK_SECONDS = 1 / 60;

/** The whole number of ticks nearest to a time. */
export function ticksIn(seconds: number): number {
  return Math.round(seconds / TICK_SECONDS);
}

/**
 * Subtracts one tick from a timer in seconds. It reaches exactly 0 on time, where plain subtraction can be a tick late
 * through rounding.
 */
export function tickDown(seconds: number): number {
  const left = seconds - TICK_SECONDS;
  return left < 1e-6 ? 0 : left;
}
