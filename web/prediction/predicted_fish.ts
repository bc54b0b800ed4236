/** Works out where to draw one local fish: its predicted position, plus a decaying offset that smooths corrections. */
import { poseOf } from "../../engine/game/fish/movement.ts";
import type { Terrain } from "../../engine/map/mod.ts";
import type { FishEffect, FishView } from "../../engine/protocol/frame.ts";
import type { MotionReport } from "../../engine/protocol/wire/mod.ts";
import { ShownActions } from "./shown_actions.ts";
import { MotionPredictor } from "./motion_predictor.ts";

/** The time constant of the offset's decay. A correction is spread over about three times this long. */
const SMOOTHING_MS = 60;
/** A correction of this many pixels or more is a teleport, and is not smoothed. */
const TELEPORT_DISTANCE = 200;
/** Frames that are more ticks apart than this are not compared. */
const MAX_GAP_TICKS = 120;

/** The timing of one render. */
interface RenderTime {
  /** The prediction clock's time, in ticks. */
  readonly time: number;
  /** Milliseconds since the last render. */
  readonly elapsed: number;
  /** Whether the prediction clock has jumped since the last render. */
  readonly jumped: boolean;
}

/** The prediction state of one fish that is played on this client. */
export class PredictedFish {
  readonly predictor: MotionPredictor;
  readonly shownActions: ShownActions = new ShownActions();
  #offset = { x: 0, y: 0 };
  #drawn: { readonly x: number; readonly y: number; readonly predicted: boolean } | undefined;
  #time: number;
  #tick: number;

  constructor(terrain: Terrain, tick: number, report: MotionReport) {
    this.predictor = new MotionPredictor(terrain, tick, report);
    this.#time = this.#tick = tick;
  }

  /** Applies a frame from the server, and returns by how many pixels it changed the predicted position. */
  reconcile(tick: number, report: MotionReport | undefined): number {
    const comparable = tick >= this.#tick && tick <= this.#tick + MAX_GAP_TICKS;
    const time = Math.max(this.#time, tick);
    const before = comparable ? this.predictor.at(time) : undefined;
    this.predictor.confirm(tick, report);
    this.#tick = tick;
    if (!before) this.#time = tick;
    const after = this.predictor.at(Math.max(this.#time, tick));
    if (!before?.motion.alive || !after.motion.alive) return 0;
    const [x, y] = [before.x - after.x, before.y - after.y];
    if (this.#drawn?.predicted) this.#setOffset(this.#offset.x + x, this.#offset.y + y);
    return Math.hypot(x, y);
  }

  /** Returns the fish to draw in place of the server's `view`, and appends its newly predicted actions to `effects`. */
  draw(view: FishView, { time, elapsed, jumped }: RenderTime, effects: FishEffect[]): FishView {
    this.#time = time;
    const prediction = this.predictor.at(time);
    // `view` lags slightly. Wait until it is alive too, so that a fish does not appear before its respawn effects.
    const predicted = prediction.motion.alive && view.pose !== "dead" && view.pose !== "gone";
    const { x, y } = predicted ? prediction : view;
    const last = this.#drawn;
    if (predicted && !last?.predicted) this.#setOffset(0, 0);
    else if (last?.predicted && (jumped || !predicted)) this.#setOffset(last.x - x, last.y - y);
    const kept = Math.exp(-elapsed / SMOOTHING_MS);
    this.#setOffset(this.#offset.x * kept, this.#offset.y * kept);
    const place = { x: x + this.#offset.x, y: y + this.#offset.y };
    this.#drawn = { ...place, predicted };
    if (!predicted) return { ...view, ...place };

    for (const { action, tick } of prediction.actions) {
      if (this.shownActions.predict(action, tick)) effects.push({ kind: "fish", seat: view.seat, action });
    }
    return { ...view, ...place, facing: prediction.motion.facing, pose: poseOf(prediction.motion) };
  }

  #setOffset(x: number, y: number): void {
    const distance = Math.hypot(x, y);
    this.#offset = distance > 0.01 && distance < TELEPORT_DISTANCE ? { x, y } : { x: 0, y: 0 };
  }
}
