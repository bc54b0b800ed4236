import { MOVING } from "../../engine/game/fish/motion.ts";
import type { Terrain } from "../../engine/map/mod.ts";
import type { ButtonMask } from "../../engine/protocol/buttons.ts";
import type { FishEffect, FishView, Frame } from "../../engine/protocol/frame.ts";
import type { Input } from "../../engine/protocol/input_queue.ts";
import type { Snapshot } from "../../engine/protocol/wire/mod.ts";
import { LeadClock } from "./lead_clock.ts";
import { Pilot } from "./pilot.ts";

/** A smaller correction is rounding. */
const NOTICEABLE = 0.01;
/** How much of the tick in which a press takes effect is shown by the very next picture. */
const HEAD_START = 0.25;

/** What to draw of the fish, and what those of this screen have just been seen to do. */
export interface Foresight {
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
  readonly clock: LeadClock = new LeadClock();
  readonly corrections: Corrections = { count: 0, largest: 0 };
  readonly #terrain: Terrain;
  readonly #pilots = new Map<number, Pilot>();
  readonly #held = new Map<number, ButtonMask>();
  #drawn = { time: 0, at: -Infinity, jumps: 0 };
  /** The tick of a press that no picture has shown yet. */
  #unseen: number | undefined;

  constructor(terrain: Terrain) {
    this.#terrain = terrain;
  }

  /** The tick at which own fish were last drawn. */
  get time(): number {
    return this.#drawn.time;
  }

  /** Leaves all but these seats to the server. */
  keep(seats: readonly number[]): void {
    for (const seat of this.#pilots.keys()) if (!seats.includes(seat)) this.#pilots.delete(seat);
  }

  /** Takes every snapshot in turn, and gives its frame without the effects that have been shown already. */
  receive({ frame, reports }: Snapshot, now: number): Frame {
    const { tick } = frame;
    this.clock.sawFrame(tick, now);
    for (const [seat, pilot] of this.#pilots) {
      const distance = pilot.reconcile(tick, reports.find((report) => report.seat === seat));
      if (distance < NOTICEABLE) continue;
      this.corrections.count++;
      this.corrections.largest = Math.max(this.corrections.largest, distance);
    }
    for (const report of reports) {
      if (!this.#pilots.has(report.seat)) this.#pilots.set(report.seat, new Pilot(this.#terrain, tick, report));
    }
    const effects = frame.effects.filter((effect) =>
      effect.kind !== "fish" || (this.#pilots.get(effect.seat)?.ledger.confirm(effect.action, tick - 1) ?? true)
    );
    for (const { ledger, forecast } of this.#pilots.values()) ledger.expire(tick, forecast.awaited);
    return effects.length === frame.effects.length ? frame : { ...frame, effects };
  }

  /** Takes what a seat's player holds from now on, and gives the input to send. */
  press(seat: number, mask: ButtonMask, sequence: number, now: number): Required<Input> {
    const time = Math.floor(this.clock.read(now));
    // A tick that has been drawn in part is settled: to change it would make the fish twitch.
    const tick = this.clock.jumps === this.#drawn.jumps ? Math.max(time, Math.ceil(this.#drawn.time)) : time;
    const input = { mask, tick, sequence };
    this.#pilots.get(seat)?.forecast.add(input);
    if (mask & MOVING & ~(this.#held.get(seat) ?? 0)) this.#unseen = tick;
    this.#held.set(seat, mask);
    return input;
  }

  /** Takes the fish as the server had them a moment ago, once for each picture. */
  draw(fish: readonly FishView[], now: number): Foresight {
    const { clock } = this;
    let time = clock.read(now);
    if (this.#unseen !== undefined) time = clock.nudge(this.#unseen + HEAD_START) ?? time;
    const instant = { time, elapsed: Math.max(0, now - this.#drawn.at), jumped: clock.jumps !== this.#drawn.jumps };
    this.#drawn = { time, at: now, jumps: clock.jumps };
    this.#unseen = undefined;
    const effects: FishEffect[] = [];
    return { fish: fish.map((view) => this.#pilots.get(view.seat)?.draw(view, instant, effects) ?? view), effects };
  }
}
