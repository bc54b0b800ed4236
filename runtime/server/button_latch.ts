import { type ButtonMask, BUTTONS } from "../../engine/protocol/mod.ts";

/** Two taps. A client that sends more than that between ticks must not be able to queue input for long. */
const MAX_PENDING_CHANGES = 4;

/** Turns button changes, which arrive at any time, into one mask a tick, in which every press lasts at least a tick. */
export class ButtonLatch {
  #latest: ButtonMask = 0;
  #shown: ButtonMask = 0;
  readonly #pending: number[] = BUTTONS.map(() => 0);

  /** Records what the player holds now. */
  set(mask: ButtonMask): void {
    const changed = mask ^ this.#latest;
    this.#latest = mask;
    for (let bit = 0; bit < BUTTONS.length; bit++) {
      if (changed & (1 << bit)) this.#pending[bit]++;
      if (this.#pending[bit] > MAX_PENDING_CHANGES) this.#pending[bit] -= 2;
    }
  }

  /** The buttons for the next tick. */
  take(): ButtonMask {
    for (let bit = 0; bit < BUTTONS.length; bit++) {
      if (this.#pending[bit] === 0) continue;
      this.#pending[bit]--;
      this.#shown ^= 1 << bit;
    }
    return this.#shown;
  }
}
