/** The length of a tick. */
export const TICK_SECONDS = 1 / 60;

/** The whole number of ticks nearest to a time. */
export function ticksIn(seconds: number): number {
  return Math.round(seconds / TICK_SECONDS);
}

/** What is left of a timer one tick later. It reaches exactly 0 on time, which plain subtraction can miss by a tick. */
export function tickDown(seconds: number): number {
  const left = seconds - TICK_SECONDS;
  return left < 1e-6 ? 0 : left;
}
