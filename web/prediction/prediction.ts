import { MOVEMENT_BUTTONS } from "../../engine/game/fish/predicted_motion.ts";
import type { Terrain } from "../../engine/map/mod.ts";
import type { ButtonMask } from "../../engine/protocol/buttons.ts";
import type { FishEffect, FishView, Frame } from "../../engine/protocol/frame.ts";
import type { Input } from "../../engine/protocol/input_queue.ts";
import type { Snapshot } from "../../engine/protocol/wire/mod.ts";
import { PredictionClock } from "./prediction_clock.ts";
import { PredictedFish } from "./predicted_fish.ts";

/** A smaller correction is rounding. */
const MIN_CORRECTION = 0.01;
/** How much of the tick in which a press takes effect is shown by the very next picture. */
const HEAD_START = 0.25;

/** What to draw of the fish, and what those of this screen have just been seen to do. */
export interface PredictionOutput {
  readonly fish: readonly FishView[];
  readonly effects: readonly FishEffect[];
}

/** How often, and by how many pixels at most, the server has disagreed with this screen about its own fish. */
export interface Corrections {
  count: number;
  largest: number;
}

/** Moves this screen's fish ahead of the server through one round. Times are milliseconds on the caller's clock. */
export class Prediction {
  readonly clock: PredictionClock = new PredictionClock();
  readonly corrections: Corrections = { count: 0, largest: 0 };
  readonly #terrain: Terrain;
  readonly #fish = new Map<number, PredictedFish>();
  readonly #held = new Map<number, ButtonMask>();
  #drawn = { time: 0, at: -Infinity, jumps: 0 };
  /** The tick of a press that no picture has shown yet. */
  #undrawnPressTick: number | undefined;

  constructor(terrain: Terrain) {
    this.#terrain = terrain;
  }

  /** The tick at which own fish were last drawn. */
  get time(): number {
    return this.#drawn.time;
  }

  /** Leaves all but these seats to the server. */
  retainSeats(seats: readonly number[]): void {
    for (const seat of this.#fish.keys()) if (!seats.includes(seat)) this.#fish.delete(seat);
  }

  /** Takes every snapshot in turn, and gives its frame without the effects that have been shown already. */
  receive({ frame, reports }: Snapshot, now: number): Frame {
    const { tick } = frame;
    this.clock.onFrame(tick, now);
    for (const [seat, predicted] of this.#fish) {
      const distance = predicted.reconcile(tick, reports.find((report) => report.seat === seat));
      if (distance < MIN_CORRECTION) continue;
      this.corrections.count++;
      this.corrections.largest = Math.max(this.corrections.largest, distance);
    }
    for (const report of reports) {
      if (!this.#fish.has(report.seat)) this.#fish.set(report.seat, new PredictedFish(this.#terrain, tick, report));
    }
    const effects = frame.effects.filter((effect) =>
      effect.kind !== "fish" || (this.#fish.get(effect.seat)?.shownActions.confirm(effect.action, tick - 1) ?? true)
    );
    for (const { shownActions: ledger, predictor: forecast } of this.#fish.values()) {
      ledger.expire(tick, forecast.oldestPendingTick);
    }
    return effects.length === frame.effects.length ? frame : { ...frame, effects };
  }

  /** Takes what a seat's player holds from now on, and gives the input to send. */
  press(seat: number, mask: ButtonMask, sequence: number, now: number): Required<Input> {
    const time = Math.floor(this.clock.read(now));
    // A tick that has been drawn in part is settled: to change it would make the fish twitch.
    const tick = this.clock.jumps === this.#drawn.jumps ? Math.max(time, Math.ceil(this.#drawn.time)) : time;
    const input = { mask, tick, sequence };
    this.#fish.get(seat)?.predictor.addInput(input);
    if (mask & MOVEMENT_BUTTONS & ~(this.#held.get(seat) ?? 0)) this.#undrawnPressTick = tick;
    this.#held.set(seat, mask);
    return input;
  }

  /** Takes the fish as the server had them a moment ago, once for each picture. */
  draw(fish: readonly FishView[], now: number): PredictionOutput {
    const { clock } = this;
    let time = clock.read(now);
    if (this.#undrawnPressTick !== undefined) time = clock.nudge(this.#undrawnPressTick + HEAD_START) ?? time;
    const renderTime = { time, elapsed: Math.max(0, now - this.#drawn.at), jumped: clock.jumps !== this.#drawn.jumps };
    this.#drawn = { time, at: now, jumps: clock.jumps };
    this.#undrawnPressTick = undefined;
    const effects: FishEffect[] = [];
    return { fish: fish.map((view) => this.#fish.get(view.seat)?.draw(view, renderTime, effects) ?? view), effects };
  }
}
