import type { TimeView } from "../../engine/protocol/inspector.ts";
import type { LoadedMap } from "../maps/mod.ts";
import type { Timeline } from "../replay/mod.ts";
import type { Director } from "../server/director.ts";

/** Of each kind. The newest are kept. */
const MOST_MARKS = 40;

/** Pauses, slows, steps and rewinds a room's round. All the inspectors in the room share these. */
export class TimeControls {
  readonly #director: Director;
  readonly #onArrival: (timeline: Timeline) => void;
  #held = false;
  #speed = 1;
  /** The seek or retry that was asked for last, until it arrives. */
  #journey: { readonly goal: number } | undefined;

  /** `onArrival` is called when a seek or a retry is done. */
  constructor(director: Director, onArrival: (timeline: Timeline) => void) {
    this.#director = director;
    this.#onArrival = onArrival;
    director.on("round", () => {
      this.#journey = undefined;
      this.release();
    });
  }

  get travelling(): boolean {
    return this.#journey !== undefined;
  }

  view(timeline: Timeline): TimeView {
    const { tick, end } = timeline;
    const goal = this.#journey?.goal ?? null;
    return { tick, end: Math.max(end, tick), held: this.#held, speed: this.#speed, goal, marks: marksOf(timeline) };
  }

  hold(held: boolean): void {
    this.#held = held;
    this.#pace();
  }

  slowTo(speed: number): void {
    this.#speed = speed;
    this.#pace();
  }

  /** Lets the round play on at its usual speed. */
  release(): void {
    this.#speed = 1;
    this.hold(false);
  }

  seek(timeline: Timeline, tick: number): void {
    this.hold(true);
    this.#travel(timeline, Math.max(0, Math.min(tick, timeline.end)), () => timeline.seek(tick));
  }

  /** A step forward from the present plays a new tick. */
  step(timeline: Timeline, by: 1 | -1): void {
    const goal = (this.#journey?.goal ?? timeline.tick) + by;
    if (goal <= timeline.end || by < 0 || this.#journey) return this.seek(timeline, goal);
    this.hold(true);
    this.#director.step();
  }

  retry(timeline: Timeline, map?: LoadedMap): void {
    this.#travel(timeline, this.#journey?.goal ?? timeline.tick, () => timeline.retry(map));
  }

  #pace(): void {
    const speed = this.#held || this.#journey ? 0 : this.#speed;
    if (speed !== this.#director.speed && this.#director.round) this.#director.speed = speed;
  }

  async #travel(timeline: Timeline, goal: number, start: () => Promise<void>): Promise<void> {
    const journey = this.#journey = { goal };
    this.#pace();
    const [outcome] = await Promise.allSettled([start()]);
    if (this.#journey !== journey) return;
    this.#journey = undefined;
    this.#director.guard(() => {
      if (outcome.status === "rejected") throw outcome.reason;
      this.#onArrival(timeline);
      this.#director.redraw();
      this.#pace();
    });
  }
}

/** The moments of a round that are worth going back to. */
function marksOf({ recording: { tape, trace } }: Timeline): TimeView["marks"] {
  const { happenings } = tape;
  const moments = {
    kill: trace.kills,
    stop: trace.stops,
    reload: happenings.filter(({ kind }) => kind === "reload"),
    edit: happenings.filter(({ kind }) => kind === "set" || kind === "remove" || kind === "despawn"),
  };
  return (["edit", "kill", "reload", "stop"] as const).flatMap((kind) =>
    [...new Set(moments[kind].map(({ tick }) => Math.max(0, tick)))].slice(-MOST_MARKS).map((tick) => ({ tick, kind }))
  );
}
