import { World } from "../../engine/ecs/mod.ts";
import { type Match, MAX_PLAYERS, type PlayerSetup, type RuleValues } from "../../engine/game/mod.ts";
import type { ButtonMask } from "../../engine/protocol/buttons.ts";
import type { Effect, Frame, WidgetPress } from "../../engine/protocol/frame.ts";
import { type Edit, type Happening, REPLAY_LIMITS } from "../../engine/replay/mod.ts";
import { InputError } from "../../engine/text/mod.ts";
import type { ModHost, ModInputs, StoredValues } from "../bridge/mod.ts";
import type { LoadedMap } from "../maps/mod.ts";
import { bundledMods, type PreparedMod } from "../mods/mod.ts";
import { CHECKPOINT_BYTES, Checkpoints } from "./checkpoints.ts";
import { enact, prepareEdit } from "./enact.ts";
import { Tape } from "./tape.ts";
import { holdEffects, Trace } from "./trace.ts";

/** How long a rerun keeps the thread before other rooms have their turn. */
const SLICE_MS = 4;

/** All that decides how a round starts. */
export interface TimelinePlan extends ModInputs {
  readonly map: LoadedMap;
  readonly seed: number;
  readonly players: readonly PlayerSetup[];
  readonly rules?: Partial<RuleValues>;
}

/** A round so far: what went in, and what came of it. */
export interface Recording {
  readonly plan: TimelinePlan;
  readonly featured: readonly string[];
  /** As they were when the round started. */
  readonly mods: readonly PreparedMod[];
  readonly tape: Tape;
  readonly trace: Trace;
}

/** Where a seek or a retry is going. */
interface Journey {
  target: number;
  /** It must start from the beginning. */
  afresh: boolean;
  /** The mods' logs are news. */
  aloud: boolean;
  readonly arrival: PromiseWithResolvers<void>;
}

/** A match that records itself, and so can go back to any of its ticks. It takes over its host's mods. */
export class Timeline {
  readonly mods: ModHost;
  readonly #tape = new Tape();
  readonly #checkpoints: Checkpoints;
  #recording!: Recording;
  #match!: Match;
  /** The mods now running, and the world's count of reloads. */
  #code!: { readonly mods: readonly PreparedMod[]; readonly epoch: number };
  #seats: number;
  #inspecting = false;
  #muted = false;
  #closed = false;
  #journey: Journey | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #storage: Readonly<Record<string, StoredValues>> = {};
  #drawn: { readonly frame: Frame; readonly revision: number } | undefined;
  readonly #effects: Effect[] = [];

  constructor(mods: ModHost, plan: TimelinePlan, checkpointBytes: number = CHECKPOINT_BYTES) {
    this.mods = mods;
    this.#checkpoints = new Checkpoints(checkpointBytes);
    this.#seats = plan.players.length;
    this.#start(plan, true);
  }

  /** For reading only. A seek or a retry may put another in its place, so do not keep it. */
  get match(): Match {
    return this.#match;
  }

  /** The tick that runs next. */
  get tick(): number {
    return this.#match.world.time.tick;
  }

  /** The last tick that can be sought. A round that has outlasted its recording is past it. */
  get end(): number {
    return this.#tape.ticks;
  }

  /** A seek or a retry is on its way, and {@link tick} is how far it has come. */
  get busy(): boolean {
    return this.#journey !== undefined;
  }

  /** True only while ticks are being repeated. Whatever the mods log or suffer then has been heard before. */
  get muted(): boolean {
    return this.#muted;
  }

  get recording(): Recording {
    this.#noticeReload();
    return this.#recording;
  }

  /** The snapshots that are being kept. */
  get checkpoints(): Pick<Checkpoints, "bytes" | "ticks" | "limit"> {
    return this.#checkpoints;
  }

  /** Snapshots make seeking quick, and are kept only while this is set. */
  get inspecting(): boolean {
    return this.#inspecting;
  }

  set inspecting(inspecting: boolean) {
    this.#inspecting = inspecting;
    if (!inspecting) this.#checkpoints.clear();
  }

  /** Plays a tick. From the past that is a new future, in place of the old. While busy it does nothing. */
  step(buttons: readonly ButtonMask[] = [], presses: readonly WidgetPress[] = []): void {
    if (this.busy || this.#closed) return;
    this.#branch();
    if (this.tick > this.end || this.#tape.full) return this.#match.step(buttons, presses);
    this.#tape.append(buttons, presses);
    this.#advance();
  }

  /** What to draw now, with the effects of the ticks played since the last call. Repeated ticks have none. */
  frame(): Frame {
    return { ...this.#draw(), effects: this.#effects.splice(0) };
  }

  /** What the mods have stored, for saving. It does not go back in time until play does. */
  storage(): Readonly<Record<string, StoredValues>> {
    if (!this.busy && !this.#closed && this.tick >= this.end) this.#storage = this.mods.storage();
    return this.#storage;
  }

  /** Seats a latecomer. People come and go in the present, so this leaves a view of the past alone. */
  addPlayer(player: PlayerSetup = {}): number {
    if (this.#seats >= MAX_PLAYERS) throw new RangeError(`Cannot add a player: all ${MAX_PLAYERS} seats are taken.`);
    this.#happen({ tick: this.end, kind: "join", player });
    return this.#seats++;
  }

  /** Takes a player's fish out of the round, in the present. */
  removePlayer(seat: number): void {
    if (!(seat >= 0 && seat < this.#seats)) throw new RangeError(`Cannot remove a player: there is no seat ${seat}.`);
    this.#happen({ tick: this.end, kind: "forfeit", seat });
  }

  /**
   * Changes the world by hand. In the past, that drops the future.
   * @throws {InputError | EcsError} having changed nothing.
   */
  edit(edit: Edit): void {
    if (this.busy) throw new InputError("Cannot edit the world while it is being rerun. Try again in a moment.");
    if (JSON.stringify(edit).length > REPLAY_LIMITS.editCharacters) {
      throw new InputError(`Cannot make the edit: it is past the limit of ${REPLAY_LIMITS.editCharacters} characters.`);
    }
    prepareEdit(this.#match.world, edit);
    this.#branch();
    this.#happen({ ...structuredClone(edit), tick: this.end });
  }

  /** Goes to a tick from 0 to {@link end}, a slice at a time. A later call takes over, and both resolve on arrival. */
  seek(tick: number): Promise<void> {
    return this.#travel(Math.max(0, Math.min(this.end, Math.floor(tick) || 0)), false);
  }

  /** Reruns the inputs up to this tick against the mods as they are now, and on `map` if that has been edited. */
  retry(map: LoadedMap = this.#recording.plan.map): Promise<void> {
    this.#recording = { ...this.#recording, plan: { ...this.#recording.plan, map } };
    return this.#travel(this.#journey?.target ?? Math.min(this.tick, this.end), true);
  }

  /** Gives up the mods, which must be done before they start another match. The recording can still be saved. */
  close(): void {
    this.storage();
    this.#noticeReload();
    this.#closed = true;
    this.inspecting = false;
    clearTimeout(this.#timer);
    this.#journey?.arrival.resolve();
    this.#journey = undefined;
  }

  /** Starts the match. With `anew`, it is not expected to go as it did before. */
  #start(plan: TimelinePlan, anew: boolean): void {
    const { map: { map }, seed, players, rules, settings, storage } = plan;
    const mods = this.mods.ready;
    const bundled = new Set(bundledMods());
    const featured = mods.filter(({ folder }) => !bundled.has(folder)).map(({ manifest }) => manifest.id);
    this.#checkpoints.clear();
    this.#drawn = undefined;
    this.#match = this.mods.startMatch({ map, seed, players, rules, featured }, { settings, storage });
    this.#code = { mods, epoch: World.coreOf(this.#match.world).epoch };
    if (anew) {
      this.#tape.drop(({ kind }) => kind === "reload");
      this.#recording = { plan, featured, mods, tape: this.#tape, trace: new Trace(this.mods) };
    }
    this.#arrive();
  }

  /** Runs the next tick of the tape. */
  #advance(): void {
    this.#match.step(...this.#tape.inputs(this.tick));
    this.#arrive();
  }

  #arrive(): void {
    const { trace } = this.#recording;
    if (this.tick > trace.end) trace.extend(this.#match, () => this.#draw());
    else if (this.tick === trace.end) this.#forgetEffects();
    this.#enactFrom(0);
    this.#offerCheckpoint();
  }

  #offerCheckpoint(): void {
    if (!this.#inspecting || this.tick > this.end) return;
    this.#checkpoints.offer(this.#match.world, this.#between().length, this.#journey?.target);
  }

  /** What happened just before this tick. */
  #between(): Happening[] {
    return this.#tape.at(this.tick).filter(({ kind }) => kind !== "press");
  }

  #enactFrom(index: number): void {
    for (const happening of this.#between().slice(index)) enact(this.#match, happening);
  }

  #happen(happening: Happening): void {
    if (this.#closed) return;
    if (this.tick <= this.end || isComingOrGoing(happening)) this.#tape.note(happening);
    if (this.tick >= this.end) enact(this.#match, happening);
  }

  /** Makes this tick the present. Whoever came or left in the future that is dropped does so now. */
  #branch(): void {
    this.#noticeReload();
    const { tick } = this;
    if (tick >= this.end) return;
    this.#recording.trace.cutAfter(tick);
    this.#checkpoints.dropAfter(tick);
    for (const happening of this.#tape.cut(tick).filter(isComingOrGoing)) this.#happen({ ...happening, tick });
  }

  /** The world refuses snapshots from before a reload, and the same inputs will now lead somewhere else. */
  #noticeReload(): void {
    const { epoch } = World.coreOf(this.#match.world);
    if (this.#closed || epoch === this.#code.epoch) return;
    const now = this.mods.ready;
    const edited = now.filter((mod) => !this.#code.mods.some(({ code }) => code === mod.code));
    this.#code = { mods: now, epoch };
    this.#checkpoints.clear();
    this.#recording.trace.cutAfter(this.tick);
    const tick = Math.min(this.tick, this.end);
    this.#tape.drop((it) => it.kind === "reload" && it.tick > tick);
    this.#tape.note({ tick, kind: "reload", mods: edited.map(({ manifest }) => manifest.id) });
    if (this.#journey) this.#journey.afresh = true;
    else this.#offerCheckpoint();
  }

  #travel(target: number, retrying: boolean): Promise<void> {
    if (this.#closed) return Promise.resolve();
    this.storage();
    this.#noticeReload();
    const journey = this.#journey ??= { target, afresh: false, aloud: false, arrival: Promise.withResolvers() };
    Object.assign(journey, { target, afresh: journey.afresh || retrying, aloud: retrying });
    clearTimeout(this.#timer);
    this.#proceed(journey);
    return journey.arrival.promise;
  }

  #proceed(journey: Journey): void {
    const deadline = performance.now() + SLICE_MS;
    this.#muted = !journey.aloud;
    try {
      this.#noticeReload();
      this.#getBehind(journey);
      while (this.tick < journey.target) {
        this.#advance();
        if (performance.now() > deadline) break;
      }
      if (this.tick < journey.target) return void (this.#timer = setTimeout(() => this.#proceed(journey)));
      this.#forgetEffects();
      journey.arrival.resolve();
    } catch (error) {
      journey.arrival.reject(error);
    } finally {
      this.#muted = false;
    }
    this.#journey = undefined;
  }

  /** Jumps to the latest known world from which the target can be reached. */
  #getBehind(journey: Journey): void {
    const checkpoint = this.#checkpoints.before(journey.target);
    const overshot = this.tick > journey.target;
    if (journey.afresh || (overshot && !checkpoint)) {
      const reloaded = this.#tape.happenings.some(({ kind }) => kind === "reload");
      this.#start(this.#recording.plan, journey.afresh || reloaded);
      journey.afresh = false;
    } else if (checkpoint && (overshot || checkpoint.snapshot.tick > this.tick)) {
      this.#match.world.restore(checkpoint.snapshot);
      this.#enactFrom(checkpoint.enacted);
    }
  }

  #draw(): Frame {
    const { world } = this.#match;
    if (this.#drawn?.revision === world.revision) return this.#drawn.frame;
    const frame = this.#match.frame();
    this.#drawn = { frame, revision: world.revision };
    holdEffects(this.#recording.trace.effects, frame.effects);
    if (!this.busy) holdEffects(this.#effects, frame.effects);
    return frame;
  }

  /** The match holds the effects of repeated ticks, which neither the screens nor the film should get twice. */
  #forgetEffects(): void {
    this.#draw();
    this.#effects.length = this.#recording.trace.effects.length = 0;
  }
}

/** These are never lost, so that the match always ends up with the seats that its room has given out. */
function isComingOrGoing({ kind }: Happening): boolean {
  return kind === "join" || kind === "forfeit";
}
