/**
 * A round that records itself as it is played, so that it can be rewound, edited and rerun. The server and the
 * inspector use the recording through this class.
 */
import { MAX_PLAYERS, type PlayerSetup, type Simulation } from "../../engine/game/mod.ts";
import type { ButtonMask } from "../../engine/protocol/buttons.ts";
import type { Frame, WidgetPress } from "../../engine/protocol/frame.ts";
import { REPLAY_LIMITS, type WorldEdit } from "../../engine/replay/mod.ts";
import { InputError } from "../../engine/text/mod.ts";
import type { ModHost, StoredValues } from "../bridge/mod.ts";
import type { LoadedMap } from "../maps/mod.ts";
import { prepareEdit } from "./apply_event.ts";
import { Checkpoints } from "./checkpoints.ts";
import { type Recording, type RecordingOptions, RoundRecorder } from "./round_recorder.ts";
import { Seeker } from "./seeker.ts";

/** It has sole use of the `ModHost` until {@link RoundTimeline.close}. */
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

  /** For reading only. A seek or a retry may replace the simulation, so do not keep a reference to it. */
  get simulation(): Simulation {
    return this.#recorder.simulation;
  }

  /** The tick that runs next. */
  get tick(): number {
    return this.#recorder.tick;
  }

  /** The last tick that a seek can reach. Once the recording is full, {@link tick} goes past it. */
  get end(): number {
    return this.#recorder.end;
  }

  /** True while a seek or a retry is in progress. {@link tick} is then how far it has got. */
  get busy(): boolean {
    return this.#recorder.goal !== undefined;
  }

  /** True only while a seek is repeating ticks. The mods' logs and stops in those ticks have already been reported. */
  get muted(): boolean {
    return this.#seeker.muted;
  }

  get recording(): Recording {
    if (!this.#closed) this.#recorder.detectReload();
    return this.#recorder.recording;
  }

  /** Plays a tick. After a seek into the past, this drops the recording's later ticks. It does nothing while busy. */
  step(buttons: readonly ButtonMask[] = [], presses: readonly WidgetPress[] = []): void {
    if (!this.busy && !this.#closed) this.#recorder.play(buttons, presses);
  }

  /** The current frame, with the effects of the ticks played since the last call. Do not call it while busy. */
  frame(): Frame {
    return this.#recorder.frame();
  }

  /** The mods' storage, for saving. A seek does not rewind it, unless play then continues from the earlier tick. */
  storage(): Readonly<Record<string, StoredValues>> {
    this.#captureStorage();
    return this.#storage;
  }

  /**
   * Adds a late joiner, and returns their seat. The join is recorded at the end, so an earlier tick on show is
   * unaffected.
   */
  addPlayer(player: PlayerSetup = {}): number {
    if (this.#seats >= MAX_PLAYERS) throw new RangeError(`Cannot add a player: all ${MAX_PLAYERS} seats are taken.`);
    if (!this.#closed) this.#recorder.recordEvent({ tick: this.end, kind: "join", player });
    return this.#seats++;
  }

  /** Takes a player's fish out of the round. Like a join, this is recorded at the end. */
  removePlayer(seat: number): void {
    if (!(seat >= 0 && seat < this.#seats)) throw new RangeError(`Cannot remove a player: there is no seat ${seat}.`);
    if (!this.#closed) this.#recorder.recordEvent({ tick: this.end, kind: "forfeit", seat });
  }

  /**
   * Applies and records an inspector edit. After a seek into the past, this drops the recording's later ticks.
   * @throws {InputError | EcsError} if the edit is invalid, in which case nothing has changed.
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
   * Goes to a tick from 0 to {@link end}, in time slices. A later call replaces the goal, and the promises of both
   * resolve when it is reached. Old code is not kept, so a seek to before a reload reruns the round with the new code.
   */
  seek(tick: number): Promise<void> {
    return this.#rerunTo(Math.max(0, Math.min(this.end, Math.floor(tick) || 0)));
  }

  /** Reruns the inputs up to the current tick with the mods' current code, and on `map` if that has been edited. */
  retry(map: LoadedMap = this.recording.options.map): Promise<void> {
    return this.#rerunTo(this.#recorder.goal ?? Math.min(this.tick, this.end), map);
  }

  /** Releases the mods, which must be done before they start another round. The recording can still be saved. */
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
