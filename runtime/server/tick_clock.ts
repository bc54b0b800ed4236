/** A fixed-timestep clock, which calls a function 60 times a second and catches up after short delays. */
import { TICKS_PER_SECOND } from "../../engine/ecs/mod.ts";

const TICK_MS = 1000 / TICKS_PER_SECOND;
/** The most ticks that are made up after a delay. Any more time is skipped, so the game never races after a stall. */
const MAX_CATCH_UP_TICKS = 4;
/** After ticking for this long the clock yields, so that other rooms and the sockets get to run. */
const TIME_SLICE_MS = 2;

/** Holds no timer while it is stopped. `tick` is passed `late: true` if the next tick is already due. */
export class TickClock {
  /** Must be above 0. At 0.25 the clock ticks a quarter as often. */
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

  /** Runs the ticks that are due, or as many of them as fit in one time slice. */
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
