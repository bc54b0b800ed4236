/**
 * Predicts one fish's motion by replaying its unacknowledged inputs on top of the last state that the server confirmed.
 */
import { type Motion, stepMotion } from "../../engine/game/fish/predicted_motion.ts";
import type { FishAction } from "../../engine/game/fish/movement.ts";
import type { Terrain } from "../../engine/map/mod.ts";
import { type Input, InputQueue } from "../../engine/protocol/input_queue.ts";
import type { MotionReport } from "../../engine/protocol/wire/mod.ts";

/** The limit on unacknowledged inputs, which accumulate only while the match is not advancing. */
const MAX_PENDING_INPUTS = 64;

/** The predicted state of a fish, at a time that may lie between two ticks. */
interface PredictedMotion {
  readonly x: number;
  readonly y: number;
  /** The motion at the end of the tick that contains that time. */
  readonly motion: Readonly<Motion>;
  /** The actions that the fish takes between the newest frame and that time. */
  readonly actions: readonly { readonly action: FishAction; readonly tick: number }[];
}

/** Holds the confirmed motion of one fish, and the inputs that the server has yet to apply. */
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

  /** Records an input that has been sent to the server. */
  addInput(input: Required<Input>): void {
    this.#pending = [...this.#pending, input].slice(-MAX_PENDING_INPUTS);
  }

  /**
   * Advances the confirmed state to a frame's tick. No `report` means that the fish moved as its last report implied,
   * so that movement is simulated here.
   */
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

  /** Predicts the state at `time`, in ticks, by applying the pending inputs just as the server's input queue will. */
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
