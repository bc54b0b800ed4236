import { TICKS_PER_SECOND } from "../../engine/ecs/mod.ts";

const TICK_MS = 1000 / TICKS_PER_SECOND;
/** A short hitch is made up for. Any time beyond this is forgotten, so the match never races after a stall. */
const MAX_CATCH_UP_TICKS = 4;
/** After this long, ticks that are still due wait until the other rooms and the sockets have had a turn. */
const TIME_SLICE_MS = 2;

/**
 * Calls `tick` 60 times a second while it runs, and holds no timer while it does not. A tick is `late` if the next is
 * due already.
 */
export class TickClock {
  /** Above 0. At 0.25 it ticks a quarter as often. */
  speed = 1;
  readonly #tick: (late: boolean) => void;
  readonly #now: () => number;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #nextTickAt = 0;

  constructor(tick: (late: boolean) => void, now: () => number = () => performance.now()) {
    this.#tick = tick;
    this.#now = now;
  }

  get running(): boolean {
    return this.#timer !== undefined;
  }

  set running(running: boolean) {
    if (running === this.running) return;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (!running) return;
    this.#nextTickAt = this.#now() + TICK_MS / this.speed;
    this.#schedule();
  }

  /** Runs the ticks that are due, or as many as fit in a turn. */
  advance(): void {
    const now = this.#now();
    const period = TICK_MS / this.speed;
    this.#nextTickAt = Math.max(this.#nextTickAt, now - (MAX_CATCH_UP_TICKS - 0.5) * period);
    while (this.running && this.#nextTickAt <= now) {
      this.#nextTickAt += period;
      this.#tick(this.#nextTickAt <= now);
      if (this.#now() - now > TIME_SLICE_MS) return;
    }
  }

  #schedule(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.advance();
      if (this.running) this.#schedule();
    }, Math.max(0, Math.ceil(this.#nextTickAt - this.#now())));
  }
}
