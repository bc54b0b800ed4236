import type { TimeView } from "../../engine/protocol/inspector.ts";
import type { LoadedMap } from "../maps/mod.ts";
import type { RoundTimeline } from "../replay/mod.ts";
import type { RoundController } from "../server/round_controller.ts";

/** Of each kind. The newest are kept. */
const MAX_MARKS = 40;

/** Pauses, slows, steps and rewinds a room's round. All the inspectors in the room share these. */
export class TimeControls {
  readonly #controller: RoundController;
  readonly #onRerunDone: (timeline: RoundTimeline) => void;
  #paused = false;
  #speed = 1;
  /** The seek or retry that was asked for last, until it arrives. */
  #rerun: { readonly goal: number } | undefined;

  /** `onArrival` is called when a seek or a retry is done. */
  constructor(controller: RoundController, onRerunDone: (timeline: RoundTimeline) => void) {
    this.#controller = controller;
    this.#onRerunDone = onRerunDone;
    controller.on("round", () => {
      this.#rerun = undefined;
      this.reset();
    });
  }

  get rerunning(): boolean {
    return this.#rerun !== undefined;
  }

  view(timeline: RoundTimeline): TimeView {
    const { tick, end } = timeline;
    const goal = this.#rerun?.goal ?? null;
    return { tick, end: Math.max(end, tick), held: this.#paused, speed: this.#speed, goal, marks: marksOf(timeline) };
  }

  setPaused(held: boolean): void {
    this.#paused = held;
    this.#applySpeed();
  }

  setSpeed(speed: number): void {
    this.#speed = speed;
    this.#applySpeed();
  }

  /** Lets the round play on at its usual speed. */
  reset(): void {
    this.#speed = 1;
    this.setPaused(false);
  }

  seek(timeline: RoundTimeline, tick: number): void {
    this.setPaused(true);
    this.#startRerun(timeline, Math.max(0, Math.min(tick, timeline.end)), () => timeline.seek(tick));
  }

  /** A step forward from the present plays a new tick. */
  step(timeline: RoundTimeline, by: 1 | -1): void {
    const goal = (this.#rerun?.goal ?? timeline.tick) + by;
    if (goal <= timeline.end || by < 0 || this.#rerun) return this.seek(timeline, goal);
    this.setPaused(true);
    this.#controller.step();
  }

  retry(timeline: RoundTimeline, map?: LoadedMap): void {
    this.#startRerun(timeline, this.#rerun?.goal ?? timeline.tick, () => timeline.retry(map));
  }

  #applySpeed(): void {
    const speed = this.#paused || this.#rerun ? 0 : this.#speed;
    if (speed !== this.#controller.speed && this.#controller.round) this.#controller.speed = speed;
  }

  async #startRerun(timeline: RoundTimeline, goal: number, start: () => Promise<void>): Promise<void> {
    const rerun = this.#rerun = { goal };
    this.#applySpeed();
    const [outcome] = await Promise.allSettled([start()]);
    if (this.#rerun !== rerun) return;
    this.#rerun = undefined;
    this.#controller.guard(() => {
      if (outcome.status === "rejected") throw outcome.reason;
      this.#onRerunDone(timeline);
      this.#controller.redraw();
      this.#applySpeed();
    });
  }
}

/** The moments of a round that are worth going back to. */
function marksOf({ recording: { inputs: tape, outputs: trace } }: RoundTimeline): TimeView["marks"] {
  const { events: happenings } = tape;
  const moments = {
    kill: trace.kills,
    stop: trace.stops,
    reload: happenings.filter(({ kind }) => kind === "reload"),
    edit: happenings.filter(({ kind }) => kind === "set" || kind === "remove" || kind === "despawn"),
  };
  return (["edit", "kill", "reload", "stop"] as const).flatMap((kind) =>
    [...new Set(moments[kind].map(({ tick }) => Math.max(0, tick)))].slice(-MAX_MARKS).map((tick) => ({ tick, kind }))
  );
}
