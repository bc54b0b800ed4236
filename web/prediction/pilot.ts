import { poseOf } from "../../engine/game/fish/movement.ts";
import type { Terrain } from "../../engine/map/mod.ts";
import type { FishEffect, FishView } from "../../engine/protocol/frame.ts";
import type { Report } from "../../engine/protocol/wire/mod.ts";
import { ActionLedger } from "./action_ledger.ts";
import { Forecast } from "./forecast.ts";

/** A correction is shown over about three times this long. */
const SMOOTHING_MS = 60;
/** A fish that is further than this from where it was thought to be was put there, and is not drawn on its way. */
const LEAP = 200;
/** Frames that are more ticks apart than this are not compared. */
const LONGEST_GAP = 120;

/** When a picture is drawn. */
interface Instant {
  /** The lead clock's reading. */
  readonly time: number;
  /** Milliseconds since the last picture. */
  readonly elapsed: number;
  /** Whether the clock has jumped since then. */
  readonly jumped: boolean;
}

/** Shows one fish that is played at this screen: where it is foreseen, plus what is left of past mistakes. */
export class Pilot {
  readonly forecast: Forecast;
  readonly ledger: ActionLedger = new ActionLedger();
  #offset = { x: 0, y: 0 };
  #drawn: { readonly x: number; readonly y: number; readonly foreseen: boolean } | undefined;
  #time: number;
  #tick: number;

  constructor(terrain: Terrain, tick: number, report: Report) {
    this.forecast = new Forecast(terrain, tick, report);
    this.#time = this.#tick = tick;
  }

  /** Takes in a frame, and returns by how many pixels it has moved the fish that is on screen. */
  reconcile(tick: number, report: Report | undefined): number {
    const comparable = tick >= this.#tick && tick <= this.#tick + LONGEST_GAP;
    const time = Math.max(this.#time, tick);
    const before = comparable ? this.forecast.at(time) : undefined;
    this.forecast.confirm(tick, report);
    this.#tick = tick;
    if (!before) this.#time = tick;
    const after = this.forecast.at(Math.max(this.#time, tick));
    if (!before?.motion.alive || !after.motion.alive) return 0;
    const [x, y] = [before.x - after.x, before.y - after.y];
    if (this.#drawn?.foreseen) this.#shift(this.#offset.x + x, this.#offset.y + y);
    return Math.hypot(x, y);
  }

  /** The fish to draw in place of the server's `view`. Its actions that are new are added to `effects`. */
  draw(view: FishView, { time, elapsed, jumped }: Instant, effects: FishEffect[]): FishView {
    this.#time = time;
    const outlook = this.forecast.at(time);
    // The view is a moment old, and a new life should not begin before the effects that announce it.
    const foreseen = outlook.motion.alive && view.pose !== "dead" && view.pose !== "gone";
    const { x, y } = foreseen ? outlook : view;
    const last = this.#drawn;
    if (foreseen && !last?.foreseen) this.#shift(0, 0);
    else if (last?.foreseen && (jumped || !foreseen)) this.#shift(last.x - x, last.y - y);
    const kept = Math.exp(-elapsed / SMOOTHING_MS);
    this.#shift(this.#offset.x * kept, this.#offset.y * kept);
    const place = { x: x + this.#offset.x, y: y + this.#offset.y };
    this.#drawn = { ...place, foreseen };
    if (!foreseen) return { ...view, ...place };

    for (const { action, tick } of outlook.actions) {
      if (this.ledger.foresee(action, tick)) effects.push({ kind: "fish", seat: view.seat, action });
    }
    return { ...view, ...place, facing: outlook.motion.facing, pose: poseOf(outlook.motion) };
  }

  #shift(x: number, y: number): void {
    const distance = Math.hypot(x, y);
    this.#offset = distance > 0.01 && distance < LEAP ? { x, y } : { x: 0, y: 0 };
  }
}
