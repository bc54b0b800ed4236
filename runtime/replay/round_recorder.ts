import { coreOf } from "../../engine/ecs/internal.ts";
import type { PlayerSetup, RuleValues, Simulation } from "../../engine/game/mod.ts";
import type { ButtonMask } from "../../engine/protocol/buttons.ts";
import type { Frame, WidgetPress } from "../../engine/protocol/frame.ts";
import type { ReplayEvent } from "../../engine/replay/mod.ts";
import type { ModHost, ModRoundInputs } from "../bridge/mod.ts";
import type { LoadedMap } from "../maps/mod.ts";
import type { PreparedMod } from "../mods/mod.ts";
import type { Checkpoints } from "./checkpoints.ts";
import { FrameSource } from "./frame_source.ts";
import { applyEvent } from "./apply_event.ts";
import { InputLog } from "./input_log.ts";
import { OutputLog } from "./output_log.ts";

/** All that decides how a round starts. */
export interface RecordingOptions extends ModRoundInputs {
  readonly map: LoadedMap;
  readonly seed: number;
  readonly players: readonly PlayerSetup[];
  readonly rules?: Partial<RuleValues>;
}

/** A round so far: what went in, and what came of it. */
export interface Recording {
  readonly options: RecordingOptions;
  readonly featured: readonly string[];
  /** As they were when the round started. */
  readonly mods: readonly PreparedMod[];
  readonly inputs: InputLog;
  readonly outputs: OutputLog;
}

/** Keeps a match and its recording in step, whether the match is played or rerun. */
export class RoundRecorder {
  /** Both are replaced when a rerun starts from the beginning. */
  simulation!: Simulation;
  recording!: Recording;
  readonly #mods: ModHost;
  readonly #checkpoints: Checkpoints;
  readonly #inputs = new InputLog();
  #frames!: FrameSource;
  /** The mods now running, and the world's count of reloads. */
  #code!: { readonly mods: readonly PreparedMod[]; readonly epoch: number };
  /** Where a rerun is going. With `afresh`, it has yet to go back to the beginning. */
  #rerun: { readonly goal: number; afresh: boolean } | undefined;

  constructor(mods: ModHost, plan: RecordingOptions, checkpoints: Checkpoints) {
    this.#mods = mods;
    this.#checkpoints = checkpoints;
    this.#start(plan, { anew: true });
  }

  get tick(): number {
    return this.simulation.world.time.tick;
  }

  get end(): number {
    return this.#inputs.ticks;
  }

  /** The tick that a rerun is on its way to. */
  get goal(): number | undefined {
    return this.#rerun?.goal;
  }

  frame(): Frame {
    return this.#frames.frameFor("screens");
  }

  /** Plays a new tick. Once the tape is full, the match goes on without it. */
  play(buttons: readonly ButtonMask[], presses: readonly WidgetPress[]): void {
    this.branch();
    if (this.tick > this.end || this.#inputs.full) return this.simulation.step(buttons, presses);
    this.#inputs.append(buttons, presses);
    this.#advance();
  }

  /** Records something that happens in the present. A match that is in the past meets it when it gets there. */
  recordEvent(event: ReplayEvent): void {
    if (this.tick <= this.end || isSeatChange(event)) this.#inputs.addEvent(event);
    if (this.tick >= this.end) applyEvent(this.simulation, event);
  }

  /** Makes this tick the present. Whoever came or left in the future that is dropped does so now. */
  branch(): void {
    this.detectReload();
    const { tick } = this;
    if (tick >= this.end) return;
    this.recording.outputs.cutAfter(tick);
    this.#checkpoints.dropAfter(tick);
    for (const event of this.#inputs.truncate(tick).filter(isSeatChange)) this.recordEvent({ ...event, tick });
  }

  /** The world refuses snapshots from before a reload, and the same inputs will now lead somewhere else. */
  detectReload(): void {
    const { epoch } = coreOf(this.simulation.world);
    if (epoch === this.#code.epoch) return;
    const now = this.#mods.ready;
    const edited = now.filter((mod) => !this.#code.mods.some(({ code }) => code === mod.code));
    this.#code = { mods: now, epoch };
    this.#checkpoints.clear();
    this.recording.outputs.cutAfter(this.tick);
    const tick = Math.min(this.tick, this.end);
    this.#inputs.removeEvents((it) => it.kind === "reload" && it.tick > tick);
    this.#inputs.addEvent({ tick, kind: "reload", mods: edited.map(({ manifest }) => manifest.id) });
    if (this.#rerun) this.#rerun.afresh = true;
    else this.#checkpointIfDue();
  }

  /** Begins a rerun, or gives the one under way another goal. With `map`, it is a retry on that map from tick 0. */
  beginRerun(goal: number, map?: LoadedMap): void {
    this.detectReload();
    if (map) this.recording = { ...this.recording, options: { ...this.recording.options, map } };
    this.#rerun = { goal, afresh: map !== undefined || this.#rerun?.afresh === true };
  }

  /** Reruns ticks, one at least, for as long as there is time. Says whether the goal has been reached. */
  continueRerun(hasTime: () => boolean): boolean {
    const rerun = this.#rerun!;
    this.detectReload();
    this.#restoreBefore(rerun);
    rerun.afresh = false;
    while (this.tick < rerun.goal) {
      this.#advance();
      if (this.tick < rerun.goal && !hasTime()) return false;
    }
    this.#frames.discardEffects();
    return true;
  }

  endRerun(): void {
    this.#rerun = undefined;
  }

  /** Jumps to the latest known world from which the goal can be reached. */
  #restoreBefore({ goal, afresh }: { goal: number; afresh: boolean }): void {
    const checkpoint = this.#checkpoints.before(goal);
    const overshot = this.tick > goal;
    if (afresh || (overshot && !checkpoint)) {
      const reloaded = this.#inputs.events.some(({ kind }) => kind === "reload");
      this.#start(this.recording.options, { anew: afresh || reloaded });
    } else if (checkpoint && (overshot || checkpoint.snapshot.tick > this.tick)) {
      this.simulation.world.restore(checkpoint.snapshot);
      this.#applyEventsFrom(checkpoint.appliedEvents);
    }
  }

  /** Starts the match. With `anew`, it is not expected to go as it did before. */
  #start(plan: RecordingOptions, { anew }: { anew: boolean }): void {
    const { map: { map }, seed, players, rules, settings, storage } = plan;
    const { ready: mods, featured } = this.#mods;
    this.#checkpoints.clear();
    this.simulation = this.#mods.startMatch({ map, seed, players, rules, featured }, { settings, storage });
    this.#frames = new FrameSource(this.simulation);
    this.#code = { mods, epoch: coreOf(this.simulation.world).epoch };
    if (anew) {
      this.#inputs.removeEvents(({ kind }) => kind === "reload");
      this.recording = { options: plan, featured, mods, inputs: this.#inputs, outputs: new OutputLog(this.#mods) };
    }
    this.#afterTick();
  }

  /** Runs the next tick of the tape. */
  #advance(): void {
    this.simulation.step(...this.#inputs.stepArguments(this.tick));
    this.#afterTick();
  }

  #afterTick(): void {
    const { outputs: trace } = this.recording;
    if (this.tick > trace.end) trace.extend(this.simulation, () => this.#frames.frameFor("film"));
    else if (this.tick === trace.end) this.#frames.discardEffects();
    this.#applyEventsFrom(0);
    this.#checkpointIfDue();
  }

  #checkpointIfDue(): void {
    if (this.tick <= this.end) {
      this.#checkpoints.takeIfDue(this.simulation.world, this.#eventsBeforeTick().length, this.goal);
    }
  }

  #applyEventsFrom(index: number): void {
    for (const event of this.#eventsBeforeTick().slice(index)) applyEvent(this.simulation, event);
  }

  /** What happened between the last tick and this one. */
  #eventsBeforeTick(): ReplayEvent[] {
    return this.#inputs.eventsAt(this.tick).filter(({ kind }) => kind !== "press");
  }
}

/** These are never lost, so that the match always ends up with the seats that its room has given out. */
function isSeatChange({ kind }: ReplayEvent): boolean {
  return kind === "join" || kind === "forfeit";
}
