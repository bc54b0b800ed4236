import { coreOf } from "../../engine/ecs/internal.ts";
import type { Match, PlayerSetup, RuleValues } from "../../engine/game/mod.ts";
import type { ButtonMask } from "../../engine/protocol/buttons.ts";
import type { Frame, WidgetPress } from "../../engine/protocol/frame.ts";
import type { Happening } from "../../engine/replay/mod.ts";
import type { ModHost, ModInputs } from "../bridge/mod.ts";
import type { LoadedMap } from "../maps/mod.ts";
import type { PreparedMod } from "../mods/mod.ts";
import type { Checkpoints } from "./checkpoints.ts";
import { Drawing } from "./drawing.ts";
import { enact } from "./enact.ts";
import { Tape } from "./tape.ts";
import { Trace } from "./trace.ts";

/** All that decides how a round starts. */
export interface MatchPlan extends ModInputs {
  readonly map: LoadedMap;
  readonly seed: number;
  readonly players: readonly PlayerSetup[];
  readonly rules?: Partial<RuleValues>;
}

/** A round so far: what went in, and what came of it. */
export interface Recording {
  readonly plan: MatchPlan;
  readonly featured: readonly string[];
  /** As they were when the round started. */
  readonly mods: readonly PreparedMod[];
  readonly tape: Tape;
  readonly trace: Trace;
}

/** Keeps a match and its recording in step, whether the match is played or rerun. */
export class Recorder {
  /** Both are replaced when a rerun starts from the beginning. */
  match!: Match;
  recording!: Recording;
  readonly #mods: ModHost;
  readonly #checkpoints: Checkpoints;
  readonly #tape = new Tape();
  #drawing!: Drawing;
  /** The mods now running, and the world's count of reloads. */
  #code!: { readonly mods: readonly PreparedMod[]; readonly epoch: number };
  /** Where a rerun is going. With `afresh`, it has yet to go back to the beginning. */
  #rerun: { readonly goal: number; afresh: boolean } | undefined;

  constructor(mods: ModHost, plan: MatchPlan, checkpoints: Checkpoints) {
    this.#mods = mods;
    this.#checkpoints = checkpoints;
    this.#start(plan, { anew: true });
  }

  get tick(): number {
    return this.match.world.time.tick;
  }

  get end(): number {
    return this.#tape.ticks;
  }

  /** The tick that a rerun is on its way to. */
  get goal(): number | undefined {
    return this.#rerun?.goal;
  }

  frame(): Frame {
    return this.#drawing.frameFor("screens");
  }

  /** Plays a new tick. Once the tape is full, the match goes on without it. */
  play(buttons: readonly ButtonMask[], presses: readonly WidgetPress[]): void {
    this.branch();
    if (this.tick > this.end || this.#tape.full) return this.match.step(buttons, presses);
    this.#tape.append(buttons, presses);
    this.#advance();
  }

  /** Records something that happens in the present. A match that is in the past meets it when it gets there. */
  happen(happening: Happening): void {
    if (this.tick <= this.end || isComingOrGoing(happening)) this.#tape.note(happening);
    if (this.tick >= this.end) enact(this.match, happening);
  }

  /** Makes this tick the present. Whoever came or left in the future that is dropped does so now. */
  branch(): void {
    this.noticeReload();
    const { tick } = this;
    if (tick >= this.end) return;
    this.recording.trace.cutAfter(tick);
    this.#checkpoints.dropAfter(tick);
    for (const happening of this.#tape.cut(tick).filter(isComingOrGoing)) this.happen({ ...happening, tick });
  }

  /** The world refuses snapshots from before a reload, and the same inputs will now lead somewhere else. */
  noticeReload(): void {
    const { epoch } = coreOf(this.match.world);
    if (epoch === this.#code.epoch) return;
    const now = this.#mods.ready;
    const edited = now.filter((mod) => !this.#code.mods.some(({ code }) => code === mod.code));
    this.#code = { mods: now, epoch };
    this.#checkpoints.clear();
    this.recording.trace.cutAfter(this.tick);
    const tick = Math.min(this.tick, this.end);
    this.#tape.drop((it) => it.kind === "reload" && it.tick > tick);
    this.#tape.note({ tick, kind: "reload", mods: edited.map(({ manifest }) => manifest.id) });
    if (this.#rerun) this.#rerun.afresh = true;
    else this.#offerCheckpoint();
  }

  /** Begins a rerun, or gives the one under way another goal. With `map`, it is a retry on that map from tick 0. */
  aimAt(goal: number, map?: LoadedMap): void {
    this.noticeReload();
    if (map) this.recording = { ...this.recording, plan: { ...this.recording.plan, map } };
    this.#rerun = { goal, afresh: map !== undefined || this.#rerun?.afresh === true };
  }

  /** Reruns ticks, one at least, for as long as there is time. Says whether the goal has been reached. */
  approach(hasTime: () => boolean): boolean {
    const rerun = this.#rerun!;
    this.noticeReload();
    this.#getBehind(rerun);
    rerun.afresh = false;
    while (this.tick < rerun.goal) {
      this.#advance();
      if (this.tick < rerun.goal && !hasTime()) return false;
    }
    this.#drawing.forgetEffects();
    return true;
  }

  endRerun(): void {
    this.#rerun = undefined;
  }

  /** Jumps to the latest known world from which the goal can be reached. */
  #getBehind({ goal, afresh }: { goal: number; afresh: boolean }): void {
    const checkpoint = this.#checkpoints.before(goal);
    const overshot = this.tick > goal;
    if (afresh || (overshot && !checkpoint)) {
      const reloaded = this.#tape.happenings.some(({ kind }) => kind === "reload");
      this.#start(this.recording.plan, { anew: afresh || reloaded });
    } else if (checkpoint && (overshot || checkpoint.snapshot.tick > this.tick)) {
      this.match.world.restore(checkpoint.snapshot);
      this.#enactFrom(checkpoint.enacted);
    }
  }

  /** Starts the match. With `anew`, it is not expected to go as it did before. */
  #start(plan: MatchPlan, { anew }: { anew: boolean }): void {
    const { map: { map }, seed, players, rules, settings, storage } = plan;
    const { ready: mods, featured } = this.#mods;
    this.#checkpoints.clear();
    this.match = this.#mods.startMatch({ map, seed, players, rules, featured }, { settings, storage });
    this.#drawing = new Drawing(this.match);
    this.#code = { mods, epoch: coreOf(this.match.world).epoch };
    if (anew) {
      this.#tape.drop(({ kind }) => kind === "reload");
      this.recording = { plan, featured, mods, tape: this.#tape, trace: new Trace(this.#mods) };
    }
    this.#arrive();
  }

  /** Runs the next tick of the tape. */
  #advance(): void {
    this.match.step(...this.#tape.inputs(this.tick));
    this.#arrive();
  }

  #arrive(): void {
    const { trace } = this.recording;
    if (this.tick > trace.end) trace.extend(this.match, () => this.#drawing.frameFor("film"));
    else if (this.tick === trace.end) this.#drawing.forgetEffects();
    this.#enactFrom(0);
    this.#offerCheckpoint();
  }

  #offerCheckpoint(): void {
    if (this.tick <= this.end) this.#checkpoints.offer(this.match.world, this.#justBefore().length, this.goal);
  }

  #enactFrom(index: number): void {
    for (const happening of this.#justBefore().slice(index)) enact(this.match, happening);
  }

  /** What happened between the last tick and this one. */
  #justBefore(): Happening[] {
    return this.#tape.at(this.tick).filter(({ kind }) => kind !== "press");
  }
}

/** These are never lost, so that the match always ends up with the seats that its room has given out. */
function isComingOrGoing({ kind }: Happening): boolean {
  return kind === "join" || kind === "forfeit";
}
