/** Replaces `performance.now` and `setTimeout` with a clock that a test advances, to run a real server step by step. */

/** The same in every run, and later than any real reading, so that time never goes backwards for the server. */
const START_MS = 2 ** 30;

/** In effect from its construction until it is disposed of. Intervals, and timers set before then, stay real. */
export class FakeClock {
  now: number = START_MS;
  /** The ids are negative, so that they differ from those of real timers. */
  readonly #timers = new Map<unknown, { at: number; callback: () => void }>();
  readonly #real = { setTimeout, clearTimeout, now: performance.now };
  #lastId = 0;

  constructor() {
    performance.now = () => this.now;
    Object.assign(globalThis, {
      setTimeout: (callback: () => void, delay: number = 0): number => {
        this.#timers.set(--this.#lastId, { at: this.now + delay, callback });
        return this.#lastId;
      },
      clearTimeout: (id: Parameters<typeof clearTimeout>[0]): void => {
        if (!this.#timers.delete(id)) this.#real.clearTimeout.call(globalThis, id);
      },
    });
  }

  /** Advances by one millisecond, runs the timers that are then due, and returns whether there were any. */
  advance(): boolean {
    this.now++;
    const due = [...this.#timers].filter(([, { at }]) => at <= this.now);
    // One callback may clear a timer that is due after it.
    for (const [id, { callback }] of due) if (this.#timers.delete(id)) callback();
    return due.length > 0;
  }

  [Symbol.dispose](): void {
    const { now, ...timerFunctions } = this.#real;
    performance.now = now;
    Object.assign(globalThis, timerFunctions);
  }
}
