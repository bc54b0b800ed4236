import { MAX_PLAYERS, type PlayerSetup, type Simulation } from "../../engine/game/mod.ts";
import type { ButtonMask } from "../../engine/protocol/buttons.ts";
import type { Frame, WidgetPress } from "../../engine/protocol/frame.ts";
import { REPLAY_LIMITS, type WorldEdit } from "../../engine/replay/mod.ts";
import { InputError } from "../../engine/text/mod.ts";
import type { ModHost, StoredValues } from "../bridge/mod.ts";
import type { LoadedMap } from "../maps/mod.ts";
import { Checkpoints } from "./checkpoints.ts";
import { prepareEdit } from "./apply_event.ts";
import { type Recording, type RecordingOptions, RoundRecorder } from "./round_recorder.ts";
import { Seeker } from "./seeker.ts";

/** A match that records itself, and so can go back to any of its ticks. It takes over its host's mods. */
export class RoundTimeline {
  readonly mods: ModHost;
  /** Enable them to make seeking quick. */
  readonly checkpoints: Checkpoints;
  readonly #recorder: RoundRecorder;
  readonly #seeker: Seeker;
  #seats: number;
  #storage: Readonly<Record<string, StoredValues>> = {};
  #closed = false;

  constructor(mods: ModHost, options: RecordingOptions, checkpointBytes?: number) {
    this.mods = mods;
    this.checkpoints = new Checkpoints(checkpointBytes);
    this.#recorder = new RoundRecorder(mods, options, this.checkpoints);
    this.#seeker = new Seeker(this.#recorder);
    this.#seats = options.players.length;
  }

  /** For reading only. A seek or a retry may put another in its place, so do not keep it. */
  get simulation(): Simulation {
    return this.#recorder.simulation;
  }

  /** The tick that runs next. */
  get tick(): number {
    return this.#recorder.tick;
  }

  /** The last tick that can be sought. A round that has outlasted its recording is past it. */
  get end(): number {
    return this.#recorder.end;
  }

  /** A seek or a retry is on its way, and {@link tick} is how far it has come. */
  get busy(): boolean {
    return this.#recorder.goal !== undefined;
  }

  /** True only while ticks are being repeated. Whatever the mods log or suffer then has been heard before. */
  get muted(): boolean {
    return this.#seeker.muted;
  }

  get recording(): Recording {
    if (!this.#closed) this.#recorder.detectReload();
    return this.#recorder.recording;
  }

  /** Plays a tick. From the past that is a new future, in place of the old. While busy it does nothing. */
  step(buttons: readonly ButtonMask[] = [], presses: readonly WidgetPress[] = []): void {
    if (!this.busy && !this.#closed) this.#recorder.play(buttons, presses);
  }

  /** What to draw now, with the effects of the ticks played since the last call. Do not ask while it is busy. */
  frame(): Frame {
    return this.#recorder.frame();
  }

  /** What the mods have stored, for saving. It does not go back in time until play does. */
  storage(): Readonly<Record<string, StoredValues>> {
    this.#captureStorage();
    return this.#storage;
  }

  /** Seats a latecomer. People come and go in the present, so this leaves a view of the past alone. */
  addPlayer(player: PlayerSetup = {}): number {
    if (this.#seats >= MAX_PLAYERS) throw new RangeError(`Cannot add a player: all ${MAX_PLAYERS} seats are taken.`);
    if (!this.#closed) this.#recorder.recordEvent({ tick: this.end, kind: "join", player });
    return this.#seats++;
  }

  /** Takes a player's fish out of the round, in the present. */
  removePlayer(seat: number): void {
    if (!(seat >= 0 && seat < this.#seats)) throw new RangeError(`Cannot remove a player: there is no seat ${seat}.`);
    if (!this.#closed) this.#recorder.recordEvent({ tick: this.end, kind: "forfeit", seat });
  }

  /**
   * Changes the world by hand. In the past, that drops the future.
   * @throws {InputError | EcsError} having changed nothing.
   */
  edit(edit: WorldEdit): void {
    if (this.busy) throw new InputError("Cannot edit the world while it is being rerun. Try again in a moment.");
    if (JSON.stringify(edit).length > REPLAY_LIMITS.editCharacters) {
      throw new InputError(`Cannot make the edit: it is past the limit of ${REPLAY_LIMITS.editCharacters} characters.`);
    }
    prepareEdit(this.simulation.world, edit);
    if (this.#closed) return;
    this.#recorder.branch();
    this.#recorder.recordEvent({ ...structuredClone(edit), tick: this.end });
  }

  /**
   * Goes to a tick from 0 to {@link end}, a slice at a time. A later call takes over, and both resolve on arrival. Old
   * code is not kept, so going to before a reload reruns the round with the new.
   */
  seek(tick: number): Promise<void> {
    return this.#rerunTo(Math.max(0, Math.min(this.end, Math.floor(tick) || 0)));
  }

  /** Reruns the inputs up to this tick against the mods as they are now, and on `map` if that has been edited. */
  retry(map: LoadedMap = this.recording.options.map): Promise<void> {
    return this.#rerunTo(this.#recorder.goal ?? Math.min(this.tick, this.end), map);
  }

  /** Gives up the mods, which must be done before they start another match. The recording can still be saved. */
  close(): void {
    if (this.#closed) return;
    this.#captureStorage();
    this.#recorder.detectReload();
    this.#closed = true;
    this.checkpoints.enabled = false;
    this.#seeker.stop();
  }

  #rerunTo(tick: number, map?: LoadedMap): Promise<void> {
    if (this.#closed) return Promise.resolve();
    this.#captureStorage();
    return this.#seeker.goTo(tick, map);
  }

  #captureStorage(): void {
    if (!this.busy && !this.#closed && this.tick >= this.end) this.#storage = this.mods.storage();
  }
}
