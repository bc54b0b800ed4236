/** The queue that holds one seat's button inputs until the ticks that they are meant for. */
import type { ButtonMask } from "./buttons.ts";

/** The buttons that a player holds from a tick on. */
export interface Input {
  readonly mask: ButtonMask;
  /** The tick at which the input takes effect. By default, the next one. */
  readonly tick?: number;
  /** Increases with each input that a page sends. The server acknowledges inputs by this number. */
  readonly sequence?: number;
}

/** An input for a tick further ahead than this must have been sent before a rewind, so it takes effect at once. */
const MAX_WAIT_TICKS = 20;

/** Enough for twelve taps. The limit keeps a client that floods the server from building up a long backlog. */
const MAX_QUEUED_INPUTS = 24;

/**
 * One seat's jitter buffer. It holds each input until its tick, and returns one mask per tick however fast inputs
 * arrive. No button changes twice in a tick, so even the shortest tap lasts a whole tick. Clients use the same queue
 * for prediction.
 */
export class InputQueue {
  /** The sequence of the last input that has taken effect. */
  acknowledged = 0;
  #mask: ButtonMask;
  readonly #waiting: Input[];
  readonly #maxWait: number;

  /** Starts with `mask` held and `waiting` queued. An input more than `maxWait` ticks ahead takes effect at once. */
  constructor(mask: ButtonMask = 0, waiting: readonly Input[] = [], maxWait: number = MAX_WAIT_TICKS) {
    this.#mask = mask;
    this.#waiting = [...waiting];
    this.#maxWait = maxWait;
  }

  push(input: Input): void {
    const waiting = this.#waiting;
    // A full queue replaces its newest input, so that the final button state is still right.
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
