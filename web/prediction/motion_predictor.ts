import { type Motion, stepMotion } from "../../engine/game/fish/predicted_motion.ts";
import type { FishAction } from "../../engine/game/fish/movement.ts";
import type { Terrain } from "../../engine/map/mod.ts";
import { type Input, InputQueue } from "../../engine/protocol/input_queue.ts";
import type { MotionReport } from "../../engine/protocol/wire/mod.ts";

/** Inputs pile up unacknowledged only while the match stands still. */
const MAX_PENDING_INPUTS = 64;

/** A fish at a time that may lie between two ticks. */
interface PredictedMotion {
  readonly x: number;
  readonly y: number;
  /** As of the end of the tick that is under way. */
  readonly motion: Readonly<Motion>;
  /** What it does on the way there from the newest frame. */
  readonly actions: readonly { readonly action: FishAction; readonly tick: number }[];
}

/** One fish as the server last had it, and the inputs that the server has yet to apply. From these, its future. */
export class MotionPredictor {
  readonly #terrain: Terrain;
  #confirmed: Motion;
  #tick: number;
  #pending: readonly Required<Input>[] = [];

  constructor(terrain: Terrain, tick: number, report: MotionReport) {
    this.#terrain = terrain;
    this.#confirmed = { ...report };
    this.#tick = tick;
  }

  /** The tick of the oldest input that the server has yet to apply. */
  get oldestPendingTick(): number {
    return this.#pending[0]?.tick ?? Infinity;
  }

  /** Takes an input that has been sent. */
  addInput(input: Required<Input>): void {
    this.#pending = [...this.#pending, input].slice(-MAX_PENDING_INPUTS);
  }

  /** Takes the tick of a frame, with the fish's report if it has one. */
  confirm(tick: number, report: MotionReport | undefined): void {
    if (tick < this.#tick) this.#pending = this.#pending.map((input) => ({ ...input, tick }));
    if (report) {
      this.#confirmed = { ...report };
      this.#pending = this.#pending.filter(({ sequence }) => sequence > report.sequence);
    } else {
      for (let at = this.#tick; at < tick && this.#confirmed.alive; at++) {
        stepMotion(this.#confirmed, this.#confirmed.buttons, this.#terrain);
      }
    }
    this.#tick = tick;
  }

  /** Replays the pending inputs as the server's queue will, up to a time in ticks. */
  at(time: number): PredictedMotion {
    const motion = { ...this.#confirmed };
    const inputs = new InputQueue(motion.buttons, this.#pending, Infinity);
    const actions: { action: FishAction; tick: number }[] = [];
    let { x, y } = motion;
    for (let tick = this.#tick; tick < time && motion.alive; tick++) {
      const action = stepMotion(motion, inputs.take(tick), this.#terrain);
      if (action) actions.push({ action, tick });
      const share = Math.min(1, time - tick);
      x += (motion.x - x) * share;
      y += (motion.y - y) * share;
    }
    return { x, y, motion, actions };
  }
}
