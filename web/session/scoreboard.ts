/**
 * Derives what the HUD shows from the frames being drawn: scores, countdown, kill feed, warnings, widgets and result.
 */
import { batch, type Signal, signal } from "@preact/signals";
import { TICKS_PER_SECOND } from "../../engine/ecs/api/time.ts";
import type { FishView, Frame, KillEffect, PanelView, WarningEffect } from "../../engine/protocol/mod.ts";

const FEED_TICKS = 6 * TICKS_PER_SECOND;
const FEED_LINES = 4;
const WARNING_TICKS = 150;
const GO_TICKS = 40;
/**
 * Delays the results, so that players see the last hit and stop pressing keys that would trigger the menu's buttons.
 */
const RESULTS_DELAY_TICKS = 90;

/** What the HUD shows of one fish. */
export type FishScore = Pick<FishView, "lives" | "kills" | "holding">;

/** An effect, with the tick at which it appeared and a unique key for rendering. */
type TimedEffect<T> = T & { readonly key: number; readonly tick: number };

/** Durations are counted in ticks rather than real time, so nothing expires during a pause. */
export class Scoreboard {
  readonly scores = signal<readonly FishScore[]>([]);
  /** Whole seconds until the round starts, then 0 for a moment ("Fight!"), then null. */
  readonly countdown = signal<number | null>(null);
  readonly feed = signal<readonly TimedEffect<KillEffect>[]>([]);
  readonly warning = signal<TimedEffect<WarningEffect> | null>(null);
  readonly widgets = signal<readonly PanelView[]>([]);
  readonly result = signal<{ readonly winner: number | null } | null>(null);
  #countdownTick = -Infinity;
  #overTick = Infinity;
  #nextKey = 0;

  /** Clears the board for a new round. */
  reset(): void {
    this.#countdownTick = -Infinity;
    this.#overTick = Infinity;
    batch(() => {
      this.scores.value = this.feed.value = this.widgets.value = [];
      this.countdown.value = this.warning.value = this.result.value = null;
    });
  }

  show({ tick, round, fish, effects, widgets = [] }: Frame): void {
    if (round.phase === "countdown") this.#countdownTick = tick;
    // The inspector can take a round back to before its end.
    this.#overTick = round.phase === "over" ? Math.min(this.#overTick, tick) : Infinity;
    const feed = this.feed.value.filter((line) => tick >= line.tick && tick - line.tick < FEED_TICKS);
    let warning = this.warning.value;
    for (const effect of effects) {
      if (effect.kind === "kill") feed.push({ ...effect, tick, key: this.#nextKey++ });
      if (effect.kind === "warning") warning = { ...effect, tick, key: this.#nextKey++ };
    }
    const go = tick >= this.#countdownTick && tick - this.#countdownTick < GO_TICKS ? 0 : null;
    batch(() => {
      setIfChanged(this.scores, fish.map(({ lives, kills, holding }) => ({ lives, kills, holding })));
      setIfChanged(this.widgets, widgets);
      setIfChanged(this.feed, feed.slice(-FEED_LINES));
      setIfChanged(this.result, tick - this.#overTick >= RESULTS_DELAY_TICKS ? { winner: round.winner } : null);
      this.warning.value = warning && tick >= warning.tick && tick - warning.tick < WARNING_TICKS ? warning : null;
      this.countdown.value = round.phase === "countdown" ? Math.max(1, Math.ceil(round.countdown)) : go;
    });
  }
}

/** Frames come 60 times a second, so assign only real changes, to avoid needless renders. */
function setIfChanged<T>(target: Signal<T>, value: T): void {
  if (JSON.stringify(value) !== JSON.stringify(target.value)) target.value = value;
}
