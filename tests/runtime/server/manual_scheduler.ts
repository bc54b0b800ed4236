/** A scheduler for the server's time limits, in which time passes only when a test says so. */
import type { TimerScheduler } from "../../../runtime/server/scheduler.ts";

interface Timer {
  readonly delay: number;
  readonly repeats: boolean;
  readonly callback: () => void;
  dueAt: number;
}

export class ManualScheduler implements TimerScheduler {
  readonly #timers = new Set<Timer>();
  #now = 0;
  #nextTimer = Promise.withResolvers<void>();

  after(delay: number, callback: () => void): () => void {
    return this.#add({ delay, repeats: false, callback, dueAt: this.#now + delay });
  }

  every(delay: number, callback: () => void): () => void {
    return this.#add({ delay, repeats: true, callback, dueAt: this.#now + delay });
  }

  /** Moves time forward, and runs the timers that fall due, in order. */
  advance(milliseconds: number): void {
    const end = this.#now + milliseconds;
    for (;;) {
      const [timer] = [...this.#timers].filter(({ dueAt }) => dueAt <= end).sort((a, b) => a.dueAt - b.dueAt);
      if (!timer) break;
      this.#now = timer.dueAt;
      if (timer.repeats) timer.dueAt += timer.delay;
      else this.#timers.delete(timer);
      timer.callback();
    }
    this.#now = end;
  }

  /** Resolves once a timer with this delay is pending, which shows that the server has seen the event that sets it. */
  async untilScheduled(delay: number): Promise<void> {
    while (![...this.#timers].some((timer) => timer.delay === delay)) await this.#nextTimer.promise;
  }

  #add(timer: Timer): () => void {
    this.#timers.add(timer);
    this.#nextTimer.resolve();
    this.#nextTimer = Promise.withResolvers();
    return () => void this.#timers.delete(timer);
  }
}
