/** Predicts all of the local fish through one round, and reconciles them with the server's snapshots. */
import { MOVEMENT_BUTTONS } from "../../engine/game/fish/predicted_motion.ts";
import type { Terrain } from "../../engine/map/mod.ts";
import type { ButtonMask } from "../../engine/protocol/buttons.ts";
import type { FishEffect, FishView, Frame } from "../../engine/protocol/frame.ts";
import type { Input } from "../../engine/protocol/input_queue.ts";
import type { Snapshot } from "../../engine/protocol/wire/mod.ts";
import { PredictionClock } from "./prediction_clock.ts";
import { PredictedFish } from "./predicted_fish.ts";

/** A correction of fewer pixels than this is a rounding error, and is not counted. */
const MIN_CORRECTION = 0.01;
/** The first render after a press shows at least this fraction of the tick in which the press takes effect. */
const HEAD_START = 0.25;

/** The fish to draw, and the effects of the local fish's newly predicted actions. */
export interface PredictionOutput {
  readonly fish: readonly FishView[];
  readonly effects: readonly FishEffect[];
}

/** How many times the server has corrected the predicted position of a local fish, and the largest error in pixels. */
export interface Corrections {
  count: number;
  largest: number;
}

/** The prediction state of one round. Each `now` is in milliseconds on the caller's clock. */
export class Prediction {
  readonly clock: PredictionClock = new PredictionClock();
  readonly corrections: Corrections = { count: 0, largest: 0 };
  readonly #terrain: Terrain;
  readonly #fish = new Map<number, PredictedFish>();
  readonly #held = new Map<number, ButtonMask>();
  #drawn = { time: 0, at: -Infinity, jumps: 0 };
  /** The tick of a press that no render has shown yet. */
  #undrawnPressTick: number | undefined;

  constructor(terrain: Terrain) {
    this.#terrain = terrain;
  }

  /** The tick at which the local fish were last drawn. */
  get time(): number {
    return this.#drawn.time;
  }

  /** Stops predicting every seat except these. */
  retainSeats(seats: readonly number[]): void {
    for (const seat of this.#fish.keys()) if (!seats.includes(seat)) this.#fish.delete(seat);
  }

  /** Applies a snapshot, and returns its frame without the effects already shown. Pass every snapshot, in order. */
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
    for (const { shownActions: shownActions, predictor: predictor } of this.#fish.values()) {
      shownActions.expire(tick, predictor.oldestPendingTick);
    }
    return effects.length === frame.effects.length ? frame : { ...frame, effects };
  }

  /** Records the buttons that a seat's player holds from now on, and returns the input to send. */
  press(seat: number, mask: ButtonMask, sequence: number, now: number): Required<Input> {
    const time = Math.floor(this.clock.read(now));
    // An input must not change a tick that has been partly drawn, or the fish would twitch.
    const tick = this.clock.jumps === this.#drawn.jumps ? Math.max(time, Math.ceil(this.#drawn.time)) : time;
    const input = { mask, tick, sequence };
    this.#fish.get(seat)?.predictor.addInput(input);
    if (mask & MOVEMENT_BUTTONS & ~(this.#held.get(seat) ?? 0)) this.#undrawnPressTick = tick;
    this.#held.set(seat, mask);
    return input;
  }

  /**
   * Replaces the local fish among the server's interpolated `fish` with predicted ones. Call it once for each render.
   */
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
