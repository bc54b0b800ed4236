/** How many ticks make a second. */
export const TICKS_PER_SECOND = 60;

/** The world's clock. It stays current, so a coroutine may keep it across a wait. */
export interface Time {
  /** The number of this tick, from 0. */
  readonly tick: number;
  /** The seconds in one tick. */
  readonly delta: number;
  /** The seconds before this tick. */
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
