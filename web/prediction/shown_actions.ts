/**
 * Records the predicted actions of a fish (such as jumps) whose effects have been shown, so that none is shown again
 * when it is predicted again or when the server confirms it.
 */
import type { FishAction } from "../../engine/game/fish/movement.ts";

/** Two actions of the same kind within this many ticks count as one. */
const MATCH_WINDOW_TICKS = 12;

/** The actions of one fish that have been shown, and that the server has not yet confirmed. */
export class ShownActions {
  #shown: { readonly action: FishAction; tick: number }[] = [];

  /** Records a predicted action. Returns true if it is new, and so should be shown. */
  predict(action: FishAction, tick: number): boolean {
    const entry = this.#find(action, tick);
    if (entry) entry.tick = tick;
    else this.#shown.push({ action, tick });
    return !entry;
  }

  /** Records an action that the server reports. Returns true if it was not predicted, and so should be shown. */
  confirm(action: string, tick: number): boolean {
    const entry = this.#find(action, tick);
    this.#shown = this.#shown.filter((each) => each !== entry);
    return !entry;
  }

  /**
   * Removes actions that were predicted for well before `tick` and never confirmed. Those from `oldestPendingTick` on
   * are kept, because the server has yet to apply the input that causes them.
   */
  expire(tick: number, oldestPendingTick: number): void {
    for (const each of this.#shown) if (each.tick >= oldestPendingTick) each.tick = Math.max(each.tick, tick);
    this.#shown = this.#shown.filter((each) => each.tick >= tick - MATCH_WINDOW_TICKS);
  }

  #find(action: string, tick: number): { tick: number } | undefined {
    return this.#shown.find((each) => each.action === action && Math.abs(each.tick - tick) <= MATCH_WINDOW_TICKS);
  }
}
