/** One mod's session in one world. It makes the calls into the sandbox, charges fuel, and stops the mod on a fault. */
import type { Author, Command, Core, Routine, Supervisor } from "../../engine/ecs/internal.ts";
import { EcsError, type Entity } from "../../engine/ecs/mod.ts";
import { GuestOp, HostOp, LOG_LEVELS, RETHROW, SETUP_ROUTINE } from "../../sdk/guest/protocol.ts";
import { explainMissing, type PreparedMod } from "../mods/mod.ts";
import {
  GuestError,
  HostCallError,
  type HostCallHandler,
  type Sandbox,
  SandboxTrap,
  type SharedBuffer,
} from "../sandbox/mod.ts";
import { BridgedRunner } from "./bridged_runner.ts";
import { type DecoderOwner, GuestDecoder, type OutputCheck } from "./guest_decoder.ts";
import { describeLog, describeOutOfFuel, describeThrow, describeTrap } from "./fault_messages.ts";
import { FuelBucket } from "./fuel_bucket.ts";
import { handleHostCall } from "./host_calls.ts";
import { formatCount, LIMITS } from "./limits.ts";
import {
  emitWithinAllowance,
  FULL_LOG_ALLOWANCE,
  type LogAllowance,
  type LogEntry,
  type LogLevel,
} from "./log_limiter.ts";
import type { ModSettingValues } from "./mod_settings.ts";
import type { StorageState } from "./mod_storage.ts";
import type { MirrorOwner } from "./query_mirror.ts";
import { RoutineTracker } from "./routine_tracker.ts";
import { SetupJournal } from "./setup_journal.ts";
import { ModTypes } from "./mod_types.ts";
import { worldBytesOf } from "./world_memory.ts";

/** The fuel that a mod pays for the host's side of a call. It also pays 1 for every 4 characters of the reply. */
const CALL_COST = 60;

/** The inputs and callbacks that a session is created with. */
export interface ModSessionOptions {
  /** The mods that this one depends on, directly or not. */
  readonly dependencies: ReadonlySet<string>;
  readonly settings: ModSettingValues;
  readonly storage: StorageState;
  /** On a reload, the ECS author of the mod's previous version. Reusing it keeps the mod's entities and types. */
  readonly author?: Author;
  log(entry: LogEntry): void;
  /** `problem` is the text that follows "Stopped mod x: ". */
  onStop(problem: string): void;
}

/** A mod's faults and log allowance in this round. It is immutable, so a snapshot can keep a reference to it. */
interface FaultRecord {
  readonly problem: string | undefined;
  readonly throws: number;
  readonly logs: LogAllowance;
  /** The keys of the warnings that are given only once, and have been. */
  readonly warned: ReadonlySet<string>;
}

/** The ECS reports the mod's throws, exceeded limits and costs to this class, through `Supervisor`. */
export class ModSession implements Supervisor, DecoderOwner, MirrorOwner {
  readonly limits = LIMITS;
  readonly author: Author;
  readonly decoder: GuestDecoder;
  readonly types: ModTypes;
  readonly settings: ModSettingValues;
  readonly journal: SetupJournal;
  readonly bucket: FuelBucket;
  storage: StorageState;
  /** The description of the mod's first throw in this world. */
  firstThrow: string | undefined;
  /** The total fuel that the mod's calls have used. */
  fuelSpent = 0;
  readonly #prepareHeap: () => void;
  readonly #options: ModSessionOptions;
  /** The mod's routines that are running, innermost last. */
  readonly #running: BridgedRunner[] = [];
  #ended = false;
  #phase: "setUp" | "startUp" | "play" = "setUp";
  readonly #routines = new RoutineTracker();
  #record: FaultRecord = { problem: undefined, throws: 0, logs: FULL_LOG_ALLOWANCE, warned: new Set() };

  /** `prepareHeap` resets the guest's heap for a new round. */
  constructor(
    public mod: PreparedMod,
    readonly sandbox: Sandbox,
    readonly core: Core,
    options: ModSessionOptions,
    prepareHeap: () => void,
  ) {
    this.#prepareHeap = prepareHeap;
    this.journal = new SetupJournal(core);
    this.#options = options;
    this.settings = options.settings;
    this.storage = options.storage;
    this.author = options.author ?? core.addAuthor(mod.manifest.id, this);
    Object.assign(this.author, { supervisor: this, retired: false });
    this.bucket = new FuelBucket(sandbox, this.author, core.time.tick);
    this.decoder = new GuestDecoder(core, this);
    this.types = new ModTypes(core, this.author, this.decoder, options.dependencies);
  }

  /** Why it was stopped, if it was. */
  get problem(): string | undefined {
    return this.#record.problem;
  }

  /** The fuel that the mod has available now. */
  get fuel(): number {
    this.#refill();
    return this.bucket.level;
  }

  /** Runs the mod's set-up. Any throw stops it. */
  setUp(): void {
    const { core, sandbox } = this;
    const access = { label: "its set-up", credit: undefined, exclusive: true, queries: [], readers: [] };
    try {
      this.#prepareHeap();
      sandbox.fuel = LIMITS.fuelToLoad;
      sandbox.call(GuestOp.Begin, 0, 0, this.author.name);
      core.scope = this.author.scope;
      core.executor.perform({ op: "run", routine: this.createRoutine(SETUP_ROUTINE, access, () => undefined) });
    } catch (error) {
      this.stop(error instanceof SandboxTrap ? `it ${describeTrap(error, true)}` : describeThrow(this.mod, error));
    } finally {
      core.scope = core.program.scope;
      this.#phase = "startUp";
    }
  }

  /** Calls one of the mod's routines. */
  call(runner: BridgedRunner, input: string | undefined): number | string | undefined {
    const { sandbox, core } = this;
    this.#refill();
    const isOutermost = this.#running.push(runner) === 1;
    if (isOutermost) this.bucket.beginCall();
    const { cause } = core.executor;
    if (cause) this.noteEvent(cause, input?.length ?? 0);
    try {
      const released = this.#routines.takeReleased();
      if (released) sandbox.call(GuestOp.Release, 0, 0, JSON.stringify(released));
      sandbox.fuel -= CALL_COST;
      return sandbox.call(GuestOp.Run, runner.number, core.time.tick, input);
    } catch (error) {
      if (!(error instanceof SandboxTrap)) throw error;
      this.stop(`it ${describeTrap(error, this.#phase !== "play")} in ${runner.label}${this.#entityCountHint()}`);
      return undefined;
    } finally {
      if (isOutermost) {
        this.fuelSpent += this.bucket.endCall();
        if (sandbox.fuel < 0) this.#stopOutOfFuel(`in ${runner.label}`);
      }
      this.#running.pop();
    }
  }

  /** Validates a command from the guest, and returns the command to apply. */
  decodeCommand(raw: unknown): Command {
    return this.journal.record(this.decoder.command(raw));
  }

  /** Handles a call from the guest. An error goes back to it as `code|message`, which its `callHost` rethrows. */
  handleHostCall(op: HostOp, a: number, b: number, text: string | undefined): ReturnType<HostCallHandler> {
    const runner = this.#running.at(-1);
    try {
      if (op === HostOp.Log) return void this.log(LOG_LEVELS[a] ?? "info", describeLog(this.mod, text ?? "", b));
      if (op === HostOp.Warn) return void this.#warnFromGuest(describeLog(this.mod, text ?? "", b));
      if (!runner) throw new EcsError("access", "Cannot reach the world: none of the mod's systems is running");
      const reply = handleHostCall(this, runner, op, a, b, text);
      if (typeof reply === "string") this.charge(reply.length >> 2);
      return reply;
    } catch (error) {
      if (error instanceof SandboxTrap) throw error;
      if (error instanceof GuestError) throw new HostCallError(`${RETHROW}|`);
      throw new HostCallError(`${error instanceof EcsError ? error.code : "invalid"}|${(error as Error).message}`);
    } finally {
      this.charge(CALL_COST + (text?.length ?? 0));
      // A stopped mod must not get to catch the error and carry on.
      if (this.author.retired) this.sandbox.fuel = -1;
    }
  }

  charge(fuel: number, burdened?: Author): void {
    if (this.author.retired) return;
    this.#refill();
    if (!this.bucket.pay(fuel, burdened === undefined)) {
      if (burdened) {
        return this.#stopOutOfFuel(`on the work that its entities and events made for mod "${burdened.name}"`);
      }
      const runner = this.#running.at(-1);
      return this.#stopOutOfFuel(runner ? `in ${runner.label}` : "on work that the game did for it");
    }
    if (!this.bucket.takeMemoryCheck() || worldBytesOf(this.core, this.author) <= LIMITS.worldBytes) return;
    this.stop(`its components needed more than ${LIMITS.worldBytes / 1024 / 1024} MiB of memory`);
  }

  reportThrow(error: unknown, label: string): void {
    if (this.author.retired) return;
    const text = describeThrow(this.mod, error);
    this.firstThrow ??= `in ${label}: ${text}`;
    // There are few of these, so they are never dropped.
    this.#options.log(this.#logEntry("error", `In ${label}: ${text}`));
    this.#record = { ...this.#record, throws: this.#record.throws + 1 };
    if (this.#record.throws < LIMITS.throwsPerRound) return;
    this.stop(`it threw ${LIMITS.throwsPerRound} times in one round, last in ${label}: ${text}`);
  }

  reportLimitExceeded(reason: string): void {
    this.stop(reason);
  }

  log(level: LogLevel, text: string): void {
    this.#emit(this.#logEntry(level, text));
  }

  warnOnce(key: string, text: string): void {
    this.#emitOnce(key, { ...this.#logEntry("warn", text), isAdvice: true });
  }

  noteHandled(owner: Author, count: number, total: number): void {
    this.bucket.noteEntities(owner, count, total);
  }

  /** Whether another mod has so many entities that it may have to pay for this mod's work on them. */
  get isFlooded(): boolean {
    return this.core.authors.some((it) => it.entities > LIMITS.ordinaryEntities && it.supervisor && it !== this.author);
  }

  /** Records that the running routine is given these entities. */
  noteEntities(entities: Iterable<number>): void {
    const counts = new Map<Author, number>();
    for (const entity of entities) {
      const owner = this.core.entities.scopeOf(entity as Entity)?.author;
      if (owner) counts.set(owner, (counts.get(owner) ?? 0) + 1);
    }
    for (const [owner, count] of counts) this.noteHandled(owner, count, owner.entities);
  }

  /** Records that the running routine is given an event whose data has this many characters of JSON. */
  noteEvent(cause: Author, length: number): void {
    this.bucket.noteEvents(cause, 1 + Math.floor(length / LIMITS.charactersPerEvent));
  }

  /** Stops the mod in this world. Its entities are despawned as soon as the current operation finishes. */
  stop(problem: string): void {
    if (this.author.retired) return;
    this.#record = { ...this.#record, problem };
    this.core.retire(this.author, () => this.#options.onStop(problem));
  }

  /** Ends the session permanently and without a fault, because the sandbox is needed for another world. */
  end(): void {
    this.#ended = true;
    this.author.retired = true;
  }

  /** Ends the session for a reload. The session of the mod's next version takes over its author and entities. */
  handOver(): void {
    this.journal.close();
    this.end();
  }

  capture(): ReturnType<Supervisor["capture"]> {
    const parts = [this.bucket.capture(), this.#routines.capture()];
    const record = this.#record;
    const phase = this.#phase;
    const { storage } = this;
    const defined = new Set(this.types.defined);
    const heap = this.author.retired ? undefined : this.sandbox.snapshot();
    const restore = (): void => {
      if (this.#ended) return this.end();
      if (heap) this.sandbox.restore(heap);
      for (const restorePart of parts) restorePart();
      this.#record = record;
      this.#phase = phase;
      this.storage = storage;
      this.types.defined = new Set(defined);
    };
    return { bytes: heap?.pages.contents.length ?? 0, restore };
  }

  resolveAsset(path: string): string {
    if (path === "" || path.includes(":")) return path;
    const file = path.replace(/^\.\//, "");
    const { assets } = this.mod;
    if (!assets.has(file) && this.#mayWarn(`asset ${file}`)) {
      const problem = explainMissing(file, assets.keys());
      if (this.#phase === "setUp") throw new EcsError("missing", problem);
      this.#emitOnce(`asset ${file}`, this.#logEntry("warn", problem));
    }
    return `${this.author.name}:${file}`;
  }

  createRoutine(number: number, access: Omit<Routine, "start">, checkOutput: OutputCheck): Routine {
    this.#routines.markDescribed(number);
    return {
      ...access,
      start: (ports) => {
        this.#routines.markStarted(number);
        return new BridgedRunner(this, number, access.label, checkOutput, ports);
      },
    };
  }

  /** Frees a routine that the world has finished with, and its query buffers. */
  release(number: number, buffers: readonly SharedBuffer[]): void {
    if (this.#ended || this.author.retired) return;
    this.#routines.release(number);
    for (const buffer of buffers) this.sandbox.release(buffer);
  }

  #warnFromGuest(text: string): void {
    this.core.errors.warnOnce(this.core.scope, text, text);
  }

  #emit(entry: LogEntry): void {
    if (this.author.retired) return;
    this.#record = { ...this.#record, logs: emitWithinAllowance(this.#record.logs, entry, this.#options.log) };
  }

  #emitOnce(key: string, entry: LogEntry): void {
    if (!this.#mayWarn(key)) return;
    this.#record = { ...this.#record, warned: new Set(this.#record.warned).add(key) };
    this.#emit(entry);
  }

  #mayWarn(key: string): boolean {
    const { warned } = this.#record;
    return !warned.has(key) && warned.size < LIMITS.warnings;
  }

  #logEntry(level: LogLevel, text: string): LogEntry {
    return { tick: this.core.time.tick, mod: this.author.name, level, text };
  }

  #refill(): void {
    const { core, sandbox } = this;
    if (this.#phase === "startUp" && core.startup === "done") {
      this.journal.close();
      this.#phase = "play";
      sandbox.fuel = LIMITS.fuelBucket;
    }
    if (this.bucket.refill(core.time.tick)) this.#routines.releaseUnstarted();
  }

  #stopOutOfFuel(where: string): void {
    this.stop(`it ${describeOutOfFuel(this.#phase !== "play")} ${where}${this.#entityCountHint()}`);
  }

  #entityCountHint(): string {
    const { entities } = this.author;
    return entities < 1_000
      ? ""
      : `, with ${formatCount(entities)} entities of the ${formatCount(LIMITS.entities)} allowed`;
  }
}
