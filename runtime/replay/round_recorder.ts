/** Steps a simulation while recording its inputs and outputs, and reruns it from the recorded inputs. */
import { coreOf } from "../../engine/ecs/internal.ts";
import type { PlayerSetup, RuleValues, Simulation } from "../../engine/game/mod.ts";
import type { ButtonMask } from "../../engine/protocol/buttons.ts";
import type { Frame, WidgetPress } from "../../engine/protocol/frame.ts";
import type { ReplayEvent } from "../../engine/replay/mod.ts";
import type { ModHost, ModRoundInputs } from "../bridge/mod.ts";
import type { LoadedMap } from "../maps/mod.ts";
import type { PreparedMod } from "../mods/mod.ts";
import { applyEvent } from "./apply_event.ts";
import type { Checkpoints } from "./checkpoints.ts";
import { FrameSource } from "./frame_source.ts";
import { InputLog } from "./input_log.ts";
import { OutputLog } from "./output_log.ts";

/** Everything that determines how a round starts. */
export interface RecordingOptions extends ModRoundInputs {
  readonly map: LoadedMap;
  readonly seed: number;
  readonly players: readonly PlayerSetup[];
  readonly rules?: Partial<RuleValues>;
}

/** The record of a round so far. */
export interface Recording {
  readonly options: RecordingOptions;
  readonly featured: readonly string[];
  /** The mods as they were when the round started. */
  readonly mods: readonly PreparedMod[];
  readonly inputs: InputLog;
  readonly outputs: OutputLog;
}

/** "The present" is the end of the recording. After a seek, the simulation may be at an earlier tick. */
export class RoundRecorder {
  /** Both are replaced when a rerun starts from the beginning. */
  simulation!: Simulation;
  recording!: Recording;
  readonly #mods: ModHost;
  readonly #checkpoints: Checkpoints;
  readonly #inputs = new InputLog();
  #frames!: FrameSource;
  /** The mods that are running, and the world's count of reloads when they were last checked. */
  #code!: { readonly mods: readonly PreparedMod[]; readonly epoch: number };
  /** The rerun in progress. `fromStart` means that it has yet to restart from tick 0. */
  #rerun: { readonly goal: number; fromStart: boolean } | undefined;

  constructor(mods: ModHost, options: RecordingOptions, checkpoints: Checkpoints) {
    this.#mods = mods;
    this.#checkpoints = checkpoints;
    this.#start(options, { newRecording: true });
  }

  get tick(): number {
    return this.simulation.world.time.tick;
  }

  get end(): number {
    return this.#inputs.ticks;
  }

  /** The target tick of the rerun in progress, if there is one. */
  get goal(): number | undefined {
    return this.#rerun?.goal;
  }

  frame(): Frame {
    return this.#frames.frameFor("clients");
  }

  /** Plays a new tick. Once the input log is full, the simulation continues unrecorded. */
  play(buttons: readonly ButtonMask[], presses: readonly WidgetPress[]): void {
    this.branch();
    if (this.tick > this.end || this.#inputs.full) return this.simulation.step(buttons, presses);
    this.#inputs.append(buttons, presses);
    this.#advance();
  }

  /**
   * Records an event in the present. If the simulation is at an earlier tick, the event is applied when it catches up.
   */
  recordEvent(event: ReplayEvent): void {
    if (this.tick <= this.end || isSeatChange(event)) this.#inputs.addEvent(event);
    if (this.tick >= this.end) applyEvent(this.simulation, event);
  }

  /** Drops the recording after the current tick. Joins and forfeits from the dropped part are applied at this tick. */
  branch(): void {
    this.detectReload();
    const { tick } = this;
    if (tick >= this.end) return;
    this.recording.outputs.cutAfter(tick);
    this.#checkpoints.dropAfter(tick);
    for (const event of this.#inputs.truncate(tick).filter(isSeatChange)) this.recordEvent({ ...event, tick });
  }

  /**
   * Records a hot reload, if there has been one since the last call. It invalidates the snapshots, which the world
   * would refuse to restore, and any later outputs, since the same inputs may now give other results.
   */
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
    if (this.#rerun) this.#rerun.fromStart = true;
    else this.#checkpointIfDue();
  }

  /** Begins a rerun, or changes the goal of the one in progress. With `map`, it is a retry on that map from tick 0. */
  beginRerun(goal: number, map?: LoadedMap): void {
    this.detectReload();
    if (map) this.recording = { ...this.recording, options: { ...this.recording.options, map } };
    this.#rerun = { goal, fromStart: map !== undefined || this.#rerun?.fromStart === true };
  }

  /** Reruns at least one tick, and more while `hasTime` returns true. Returns whether the goal has been reached. */
  continueRerun(hasTime: () => boolean): boolean {
    const rerun = this.#rerun!;
    this.detectReload();
    this.#restoreBefore(rerun);
    rerun.fromStart = false;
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

  /**
   * Moves to the latest known state at or before the goal: the current one, a checkpoint, or the start of the round.
   */
  #restoreBefore({ goal, fromStart }: { goal: number; fromStart: boolean }): void {
    const checkpoint = this.#checkpoints.before(goal);
    const overshot = this.tick > goal;
    if (fromStart || (overshot && !checkpoint)) {
      const reloaded = this.#inputs.events.some(({ kind }) => kind === "reload");
      this.#start(this.recording.options, { newRecording: fromStart || reloaded });
    } else if (checkpoint && (overshot || checkpoint.snapshot.tick > this.tick)) {
      this.simulation.world.restore(checkpoint.snapshot);
      this.#applyEventsFrom(checkpoint.appliedEvents);
    }
  }

  /** Creates the simulation. `newRecording` discards the outputs, for when the round may not go as it did before. */
  #start(options: RecordingOptions, { newRecording }: { newRecording: boolean }): void {
    const { map: { map }, seed, players, rules, settings, storage } = options;
    const { ready: mods, featured } = this.#mods;
    this.#checkpoints.clear();
    this.simulation = this.#mods.startMatch({ map, seed, players, rules, featured }, { settings, storage });
    this.#frames = new FrameSource(this.simulation);
    this.#code = { mods, epoch: coreOf(this.simulation.world).epoch };
    if (newRecording) {
      this.#inputs.removeEvents(({ kind }) => kind === "reload");
      this.recording = { options, featured, mods, inputs: this.#inputs, outputs: new OutputLog(this.#mods) };
    }
    this.#afterTick();
  }

  /** Runs the next tick of the input log. */
  #advance(): void {
    this.simulation.step(...this.#inputs.stepArguments(this.tick));
    this.#afterTick();
  }

  #afterTick(): void {
    const { outputs } = this.recording;
    if (this.tick > outputs.end) outputs.extend(this.simulation, () => this.#frames.frameFor("replay"));
    else if (this.tick === outputs.end) this.#frames.discardEffects();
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

  /** The events between the previous tick and this one. Widget presses are left out, since `step` takes them. */
  #eventsBeforeTick(): ReplayEvent[] {
    return this.#inputs.eventsAt(this.tick).filter(({ kind }) => kind !== "press");
  }
}

/**
 * Joins and forfeits are never dropped, so that the simulation always ends up with the seats that its room assigned.
 */
function isSeatChange({ kind }: ReplayEvent): boolean {
  return kind === "join" || kind === "forfeit";
}
