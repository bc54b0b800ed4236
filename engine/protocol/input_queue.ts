import type { ButtonMask } from "./buttons.ts";

/** The buttons that a player holds from a tick on. */
export interface Input {
  readonly mask: ButtonMask;
  /** Left out, it is the next tick. */
  readonly tick?: number;
  /** Rises with each input of a page, and is what the server acknowledges. */
  readonly sequence?: number;
}

/** The longest that an input waits for its tick. One that is further off is from before a rewind, and is due at once. */
const MAX_WAIT_TICKS = 20;

/** Twelve taps. A client that sends more than that at once must not be able to queue input for long. */
const MAX_QUEUED_INPUTS = 24;

/**
 * One seat's jitter buffer. It holds each input until its tick, and gives one mask a tick however fast inputs come. No
 * button changes twice in a tick, so the shortest tap lasts for one. Clients predict with the same queue.
 */
export class InputQueue {
  /** The sequence of the last input that has taken effect. */
  acknowledged = 0;
  #mask: ButtonMask;
  readonly #waiting: Input[];
  readonly #maxWait: number;

  /** Starts with `mask` held and `waiting` queued. `patience` replaces the longest wait. */
  constructor(mask: ButtonMask = 0, waiting: readonly Input[] = [], maxWait: number = MAX_WAIT_TICKS) {
    this.#mask = mask;
    this.#waiting = [...waiting];
    this.#maxWait = maxWait;
  }

  push(input: Input): void {
    const waiting = this.#waiting;
    // The newest gives way, so that what is held in the end is still right.
    if (waiting.length >= MAX_QUEUED_INPUTS) waiting.pop();
    waiting.push(input);
  }

  /** The buttons for a tick that is about to run. */
  take(tick: number): ButtonMask {
    let changed = 0;
    while (this.#waiting.length > 0) {
      const { mask, tick: due = tick, sequence = 0 } = this.#waiting[0];
      const changes = mask ^ this.#mask;
      if ((due > tick && due <= tick + this.#maxWait) || changes & changed) break;
      this.#waiting.shift();
      changed |= changes;
      this.#mask = mask;
      this.acknowledged = sequence;
    }
    return this.#mask;
  }
}
