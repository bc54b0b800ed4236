/** The world's clock, which counts ticks at a fixed rate. */

/**
 * The number of ticks in a second.
 *
 * @example
 * ```ts
 * if (time.tick % TICKS_PER_SECOND === 0) console.log("another second has passed");
 * ```
 */
export const TICKS_PER_SECOND = 60;

/** The world's clock. It always shows the current tick, so a coroutine may keep it across a wait. */
export interface Time {
  /** The number of this tick, from 0. */
  readonly tick: number;
  /** The length of one tick, in seconds. */
  readonly delta: number;
  /** The seconds from tick 0 to the start of this tick. */
  readonly elapsed: number;
}

/** A clock that its owner can set, and that others can only read. */
export function createClock(): { readonly time: Time; set(tick: number): void } {
  let now = 0;
  const time: Time = Object.freeze({
    get tick(): number {
      return now;
    },
    delta: 1 / TICKS_PER_SECOND,
    get elapsed(): number {
      return now / TICKS_PER_SECOND;
    },
  });
  return { time, set: (tick) => now = tick };
}
