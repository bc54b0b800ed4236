import type { FishAction } from "../../engine/game/fish/movement.ts";

/** Two of the same action that are within this many ticks are taken for one. */
const MATCH_WINDOW_TICKS = 12;

/** The actions that a fish has been shown to take ahead of the server, so that none is shown twice. */
export class ShownActions {
  #shown: { readonly action: FishAction; tick: number }[] = [];

  /** Takes an action that is foreseen, perhaps not for the first time, and says whether to show it. */
  predict(action: FishAction, tick: number): boolean {
    const entry = this.#find(action, tick);
    if (entry) entry.tick = tick;
    else this.#shown.push({ action, tick });
    return !entry;
  }

  /** Takes an action that the server reports, and says whether to show it. */
  confirm(action: string, tick: number): boolean {
    const entry = this.#find(action, tick);
    this.#shown = this.#shown.filter((each) => each !== entry);
    return !entry;
  }

  /** Forgets what was foreseen well before a tick and never happened, unless it waits for an input from `awaited` on. */
  expire(tick: number, oldestPendingTick: number): void {
    for (const each of this.#shown) if (each.tick >= oldestPendingTick) each.tick = Math.max(each.tick, tick);
    this.#shown = this.#shown.filter((each) => each.tick >= tick - MATCH_WINDOW_TICKS);
  }

  #find(action: string, tick: number): { tick: number } | undefined {
    return this.#shown.find((each) => each.action === action && Math.abs(each.tick - tick) <= MATCH_WINDOW_TICKS);
  }
}
