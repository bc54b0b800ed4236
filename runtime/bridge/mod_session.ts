import type { Author, Command, Core, Routine, Supervisor } from "../../engine/ecs/internal.ts";
import { EcsError } from "../../engine/ecs/mod.ts";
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

/** What the host's side of a call costs a mod, beside a unit for every 4 characters of the reply. */
const CALL_COST = 60;

/** What a session has from its host. */
export interface ModSessionOptions {
  /** The mods that this one depends on, directly or not. */
  readonly dependencies: ReadonlySet<string>;
  readonly settings: ModSettingValues;
  readonly storage: StorageState;
  /** The author that an earlier version of the mod has left in this world. */
  readonly author?: Author;
  log(entry: LogEntry): void;
  /** `problem` completes "Stopped mod x: …". */
  onStop(problem: string): void;
}

/** How a mod has behaved in this round. */
interface FaultRecord {
  readonly problem: string | undefined;
  readonly throws: number;
  readonly logs: LogAllowance;
  /** The missing files that it has been warned of. */
  readonly missingAssets: ReadonlySet<string>;
}

/** One mod in one world: its calls, and what comes of its faults. */
export class ModSession implements Supervisor, DecoderOwner, MirrorOwner {
  readonly limits = LIMITS;
  readonly author: Author;
  readonly decoder: GuestDecoder;
  readonly types: ModTypes;
  readonly settings: ModSettingValues;
  readonly journal: SetupJournal;
  storage: StorageState;
  /** Its first throw in this world. */
  firstThrow: string | undefined;
  /** All the fuel that its calls have burnt. */
  fuelSpent = 0;
  readonly #prepareHeap: () => void;
  readonly #options: ModSessionOptions;
  /** The mod's routines that are running, innermost last. */
  readonly #running: BridgedRunner[] = [];
  #ended = false;
  #phase: "setUp" | "startUp" | "play" = "setUp";
  readonly #bucket: FuelBucket;
  readonly #routines = new RoutineTracker();
  #record: FaultRecord = { problem: undefined, throws: 0, logs: FULL_LOG_ALLOWANCE, missingAssets: new Set() };

  /** `prepare` puts the heap in order for a new round. */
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
    this.#bucket = new FuelBucket(sandbox, core.time.tick);
    this.decoder = new GuestDecoder(core, this);
    this.types = new ModTypes(core, this.author, this.decoder, options.dependencies);
  }

  /** Why it was stopped, if it was. */
  get problem(): string | undefined {
    return this.#record.problem;
  }

  /** What is in its bucket. */
  get fuel(): number {
    this.#refill();
    return this.#bucket.level;
  }

  /** Runs the mod's set-up. Any throw stops it. */
  setUp(): void {
    const { core, sandbox: box } = this;
    const access = { label: "its set-up", credit: undefined, exclusive: true, queries: [], readers: [] };
    try {
      this.#prepareHeap();
      box.fuel = LIMITS.fuelToLoad;
      box.call(GuestOp.Begin, 0, 0, this.author.name);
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
    const { sandbox: box, core } = this;
    const { cause, serial } = core.executor;
    this.#refill();
    const before = box.fuel;
    this.#running.push(runner);
    try {
      const released = this.#routines.takeReleased();
      if (released) box.call(GuestOp.Release, 0, 0, JSON.stringify(released));
      box.fuel -= CALL_COST;
      return box.call(GuestOp.Run, runner.number, core.time.tick, input);
    } catch (error) {
      if (!(error instanceof SandboxTrap)) throw error;
      this.stop(`it ${describeTrap(error, this.#phase !== "play")} in ${runner.label}${this.#entityCountHint()}`);
      return undefined;
    } finally {
      this.#running.pop();
      if (this.#running.length === 0) this.fuelSpent += before - Math.max(0, box.fuel);
      if (cause && cause !== this.author && !this.author.retired) {
        this.#bucket.chargeCause(before - box.fuel, cause, serial);
      }
    }
  }

  /** Checks a command from the guest. */
  decodeCommand(raw: unknown): Command {
    return this.journal.record(this.decoder.command(raw));
  }

  /** Answers the guest. */
  handleHostCall(op: HostOp, a: number, b: number, text: string | undefined): ReturnType<HostCallHandler> {
    const runner = this.#running.at(-1);
    try {
      if (op === HostOp.Log) return void this.log(LOG_LEVELS[a] ?? "info", describeLog(this.mod, text ?? "", b));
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

  charge(fuel: number): void {
    if (this.author.retired) return;
    this.#refill();
    if (!this.#bucket.pay(fuel)) {
      const where = this.#running.length > 0 ? `in ${this.#running.at(-1)!.label}` : "on work that the game did for it";
      return this.stop(`it ${describeOutOfFuel(this.#phase !== "play")} ${where}${this.#entityCountHint()}`);
    }
    if (!this.#bucket.takeMemoryCheck() || worldBytesOf(this.core, this.author) <= LIMITS.worldBytes) return;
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
    if (this.author.retired) return;
    const logs = emitWithinAllowance(this.#record.logs, this.#logEntry(level, text), this.#options.log);
    this.#record = { ...this.#record, logs };
  }

  /** Ends the mod's part in this world. Its entities go as soon as the work in hand is done. */
  stop(problem: string): void {
    if (this.author.retired) return;
    this.#record = { ...this.#record, problem };
    this.core.retire(this.author, () => this.#options.onStop(problem));
  }

  /** Leaves the world for good, without a fault, because the sandbox is needed for another. */
  end(): void {
    this.#ended = true;
    this.author.retired = true;
  }

  /** Leaves its author, with all its entities, to the session of the mod's next version. */
  handOver(): void {
    this.journal.close();
    this.end();
  }

  capture(): ReturnType<Supervisor["capture"]> {
    const parts = [this.#bucket.capture(), this.#routines.capture()];
    const record = this.#record;
    const phase = this.#phase;
    const { storage: stored } = this;
    const defined = new Set(this.types.defined);
    const heap = this.author.retired ? undefined : this.sandbox.snapshot();
    const restore = (): void => {
      if (this.#ended) return this.end();
      if (heap) this.sandbox.restore(heap);
      for (const restorePart of parts) restorePart();
      this.#record = record;
      this.#phase = phase;
      this.storage = stored;
      this.types.defined = new Set(defined);
    };
    return { bytes: heap?.pages.contents.length ?? 0, restore };
  }

  resolveAsset(path: string): string {
    if (path === "" || path.includes(":")) return path;
    const file = path.replace(/^\.\//, "");
    const { assets } = this.mod;
    const { missingAssets } = this.#record;
    if (!assets.has(file) && !missingAssets.has(file) && missingAssets.size < 100) {
      const problem = explainMissing(file, assets.keys());
      if (this.#phase === "setUp") throw new EcsError("missing", problem);
      this.#record = { ...this.#record, missingAssets: new Set(missingAssets).add(file) };
      this.log("warn", problem);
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

  /** Lets go of a routine that the world has finished with. */
  release(number: number, buffers: readonly SharedBuffer[]): void {
    if (this.#ended || this.author.retired) return;
    this.#routines.release(number);
    for (const buffer of buffers) this.sandbox.release(buffer);
  }

  #logEntry(level: LogLevel, text: string): LogEntry {
    return { tick: this.core.time.tick, mod: this.author.name, level, text };
  }

  #refill(): void {
    const { core, sandbox: box } = this;
    if (this.#phase === "startUp" && core.startup === "done") {
      this.journal.close();
      this.#phase = "play";
      box.fuel = LIMITS.fuelBucket;
    }
    if (this.#bucket.refill(core.time.tick)) this.#routines.releaseUnstarted();
  }

  #entityCountHint(): string {
    const { entities } = this.author;
    return entities < 1_000
      ? ""
      : `, with ${formatCount(entities)} entities of the ${formatCount(LIMITS.entities)} allowed`;
  }
}
