/** Pauses, slows, steps and rewinds a room's round. All the inspectors that are open in a room share these controls. */
import type { TimeView } from "../../engine/protocol/inspector.ts";
import type { LoadedMap } from "../maps/mod.ts";
import type { RoundTimeline } from "../replay/mod.ts";
import type { InspectorTarget } from "./inspector_target.ts";

/** The most marks of each kind on the scrub bar. The newest are kept. */
const MAX_MARKS = 40;

export class TimeControls {
  readonly #controller: InspectorTarget;
  readonly #onRerunDone: (timeline: RoundTimeline) => void;
  #paused = false;
  #speed = 1;
  /** The latest seek or retry, until it finishes. */
  #rerun: { readonly goal: number } | undefined;

  /** `onRerunDone` is called when a seek or a retry has finished. */
  constructor(controller: InspectorTarget, onRerunDone: (timeline: RoundTimeline) => void) {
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

  setPaused(paused: boolean): void {
    this.#paused = paused;
    this.#applySpeed();
  }

  setSpeed(speed: number): void {
    this.#speed = speed;
    this.#applySpeed();
  }

  /** Resumes the round at normal speed. */
  reset(): void {
    this.#speed = 1;
    this.setPaused(false);
  }

  seek(timeline: RoundTimeline, tick: number): void {
    this.setPaused(true);
    this.#startRerun(timeline, Math.max(0, Math.min(tick, timeline.end)), () => timeline.seek(tick));
  }

  /** Moves by one tick. A step forward from the end of the recording plays a new tick. */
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

/** The marks on the scrub bar: the ticks of edits, kills, reloads and stopped mods. */
function marksOf({ recording: { inputs, outputs } }: RoundTimeline): TimeView["marks"] {
  const { events } = inputs;
  const moments = {
    kill: outputs.kills,
    stop: outputs.stops,
    reload: events.filter(({ kind }) => kind === "reload"),
    edit: events.filter(({ kind }) => kind === "set" || kind === "remove" || kind === "despawn"),
  };
  return (["edit", "kill", "reload", "stop"] as const).flatMap((kind) =>
    [...new Set(moments[kind].map(({ tick }) => Math.max(0, tick)))].slice(-MAX_MARKS).map((tick) => ({ tick, kind }))
  );
}
