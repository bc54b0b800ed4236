import { poseOf } from "../../engine/game/fish/movement.ts";
import type { Terrain } from "../../engine/map/mod.ts";
import type { FishEffect, FishView } from "../../engine/protocol/frame.ts";
import type { MotionReport } from "../../engine/protocol/wire/mod.ts";
import { ShownActions } from "./shown_actions.ts";
import { MotionPredictor } from "./motion_predictor.ts";

/** A correction is shown over about three times this long. */
const SMOOTHING_MS = 60;
/** A fish that is further than this from where it was thought to be was put there, and is not drawn on its way. */
const TELEPORT_DISTANCE = 200;
/** Frames that are more ticks apart than this are not compared. */
const MAX_GAP_TICKS = 120;

/** When a picture is drawn. */
interface RenderTime {
  /** The lead clock's reading. */
  readonly time: number;
  /** Milliseconds since the last picture. */
  readonly elapsed: number;
  /** Whether the clock has jumped since then. */
  readonly jumped: boolean;
}

/** Shows one fish that is played at this screen: where it is foreseen, plus what is left of past mistakes. */
export class PredictedFish {
  readonly predictor: MotionPredictor;
  readonly shownActions: ShownActions = new ShownActions();
  #offset = { x: 0, y: 0 };
  #drawn: { readonly x: number; readonly y: number; readonly foreseen: boolean } | undefined;
  #time: number;
  #tick: number;

  constructor(terrain: Terrain, tick: number, report: MotionReport) {
    this.predictor = new MotionPredictor(terrain, tick, report);
    this.#time = this.#tick = tick;
  }

  /** Takes in a frame, and returns by how many pixels it has moved the fish that is on screen. */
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
    if (this.#drawn?.foreseen) this.#setOffset(this.#offset.x + x, this.#offset.y + y);
    return Math.hypot(x, y);
  }

  /** The fish to draw in place of the server's `view`. Its actions that are new are added to `effects`. */
  draw(view: FishView, { time, elapsed, jumped }: RenderTime, effects: FishEffect[]): FishView {
    this.#time = time;
    const prediction = this.predictor.at(time);
    // The view is a moment old, and a new life should not begin before the effects that announce it.
    const foreseen = prediction.motion.alive && view.pose !== "dead" && view.pose !== "gone";
    const { x, y } = foreseen ? prediction : view;
    const last = this.#drawn;
    if (foreseen && !last?.foreseen) this.#setOffset(0, 0);
    else if (last?.foreseen && (jumped || !foreseen)) this.#setOffset(last.x - x, last.y - y);
    const kept = Math.exp(-elapsed / SMOOTHING_MS);
    this.#setOffset(this.#offset.x * kept, this.#offset.y * kept);
    const place = { x: x + this.#offset.x, y: y + this.#offset.y };
    this.#drawn = { ...place, foreseen };
    if (!foreseen) return { ...view, ...place };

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
