import type { Author, Command, Core, Routine, Supervisor } from "../../engine/ecs/internal.ts";
import { EcsError } from "../../engine/ecs/mod.ts";
import { GuestOp, HostOp, LOG_LEVELS, RETHROW, SETUP_ROUTINE } from "../../sdk/guest/protocol.ts";
import { explainMissing, type PreparedMod } from "../mods/mod.ts";
import { GuestError, type Host, Refusal, type Sandbox, SandboxTrap, type SharedBuffer } from "../sandbox/mod.ts";
import { BridgedRunner } from "./bridged_runner.ts";
import { Decoder, type OutputCheck, type Sender } from "./decoder.ts";
import { describeLog, describeThrow, describeTrap, outOfFuel } from "./fault_text.ts";
import { FuelBucket } from "./fuel_bucket.ts";
import { answer } from "./host_calls.ts";
import { formatCount, LIMITS } from "./limits.ts";
import { admitLine, FULL_LOG_ALLOWANCE, type LogAllowance, type LogEntry, type LogLevel } from "./log_gate.ts";
import type { SettingValues } from "./mod_settings.ts";
import type { Stored } from "./mod_storage.ts";
import type { MirrorOwner } from "./query_mirror.ts";
import { RoutineBook } from "./routine_book.ts";
import { SetupJournal } from "./setup_journal.ts";
import { TypeExchange } from "./type_exchange.ts";
import { worldBytesOf } from "./world_usage.ts";

/** What the host's side of a call costs a mod, beside a unit for every 4 characters of the reply. */
const CALL_COST = 60;

/** What a session has from its host. */
export interface SessionOptions {
  /** The mods that this one depends on, directly or not. */
  readonly reach: ReadonlySet<string>;
  readonly settings: SettingValues;
  readonly stored: Stored;
  /** The author that an earlier version of the mod has left in this world. */
  readonly author?: Author;
  log(entry: LogEntry): void;
  /** `problem` completes "Stopped mod x: …". */
  stopped(problem: string): void;
}

/** How a mod has behaved in this round. */
interface Conduct {
  readonly problem: string | undefined;
  readonly throws: number;
  readonly logs: LogAllowance;
  /** The missing files that it has been warned of. */
  readonly missingAssets: ReadonlySet<string>;
}

/** One mod in one world: its calls, and what comes of its faults. */
export class Session implements Supervisor, Sender, MirrorOwner {
  readonly limits = LIMITS;
  readonly author: Author;
  readonly decoder: Decoder;
  readonly types: TypeExchange;
  readonly settings: SettingValues;
  readonly journal: SetupJournal;
  stored: Stored;
  /** Its first throw in this world. */
  firstThrow: string | undefined;
  /** All the fuel that its calls have burnt. */
  fuelSpent = 0;
  readonly #prepare: () => void;
  readonly #events: SessionOptions;
  /** The mod's routines that are running, innermost last. */
  readonly #running: BridgedRunner[] = [];
  #ended = false;
  #phase: "setUp" | "startUp" | "play" = "setUp";
  readonly #bucket: FuelBucket;
  readonly #routines = new RoutineBook();
  #conduct: Conduct = { problem: undefined, throws: 0, logs: FULL_LOG_ALLOWANCE, missingAssets: new Set() };

  /** `prepare` puts the heap in order for a new round. */
  constructor(
    public mod: PreparedMod,
    readonly box: Sandbox,
    readonly core: Core,
    options: SessionOptions,
    prepare: () => void,
  ) {
    this.#prepare = prepare;
    this.journal = new SetupJournal(core);
    this.#events = options;
    this.settings = options.settings;
    this.stored = options.stored;
    this.author = options.author ?? core.admit(mod.manifest.id, this);
    Object.assign(this.author, { supervisor: this, retired: false });
    this.#bucket = new FuelBucket(box, core.time.tick);
    this.decoder = new Decoder(core, this);
    this.types = new TypeExchange(core, this.author, this.decoder, options.reach);
  }

  /** Why it was stopped, if it was. */
  get problem(): string | undefined {
    return this.#conduct.problem;
  }

  /** What is in its bucket. */
  get fuel(): number {
    this.#refill();
    return this.#bucket.level;
  }

  /** Runs the mod's set-up. Any throw stops it. */
  setUp(): void {
    const { core, box } = this;
    const access = { label: "its set-up", credit: undefined, exclusive: true, queries: [], readers: [] };
    try {
      this.#prepare();
      box.fuel = LIMITS.fuelToLoad;
      box.call(GuestOp.Begin, 0, 0, this.author.name);
      core.scope = this.author.scope;
      core.executor.perform({ op: "run", routine: this.routine(SETUP_ROUTINE, access, () => undefined) });
    } catch (error) {
      this.stop(error instanceof SandboxTrap ? `it ${describeTrap(error, true)}` : describeThrow(this.mod, error));
    } finally {
      core.scope = core.program.scope;
      this.#phase = "startUp";
    }
  }

  /** Calls one of the mod's routines. */
  call(runner: BridgedRunner, input: string | undefined): number | string | undefined {
    const { box, core } = this;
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
      this.stop(`it ${describeTrap(error, this.#phase !== "play")} in ${runner.label}${this.#floodHint()}`);
      return undefined;
    } finally {
      this.#running.pop();
      if (this.#running.length === 0) this.fuelSpent += before - Math.max(0, box.fuel);
      if (cause && cause !== this.author && !this.author.retired) this.#bucket.passOn(before - box.fuel, cause, serial);
    }
  }

  /** Checks a command from the guest. */
  command(raw: unknown): Command {
    return this.journal.pass(this.decoder.command(raw));
  }

  /** Answers the guest. */
  answer(op: HostOp, a: number, b: number, text: string | undefined): ReturnType<Host> {
    const runner = this.#running.at(-1);
    try {
      if (op === HostOp.Log) return void this.log(LOG_LEVELS[a] ?? "info", describeLog(this.mod, text ?? "", b));
      if (!runner) throw new EcsError("access", "Cannot reach the world: none of the mod's systems is running");
      const reply = answer(this, runner, op, a, b, text);
      if (typeof reply === "string") this.charge(reply.length >> 2);
      return reply;
    } catch (error) {
      if (error instanceof SandboxTrap) throw error;
      if (error instanceof GuestError) throw new Refusal(`${RETHROW}|`);
      throw new Refusal(`${error instanceof EcsError ? error.code : "invalid"}|${(error as Error).message}`);
    } finally {
      this.charge(CALL_COST + (text?.length ?? 0));
      // A stopped mod must not get to catch the error and carry on.
      if (this.author.retired) this.box.fuel = -1;
    }
  }

  charge(fuel: number): void {
    if (this.author.retired) return;
    this.#refill();
    if (!this.#bucket.pay(fuel)) {
      const where = this.#running.length > 0 ? `in ${this.#running.at(-1)!.label}` : "on work that the game did for it";
      return this.stop(`it ${outOfFuel(this.#phase !== "play")} ${where}${this.#floodHint()}`);
    }
    if (!this.#bucket.takeAudit() || worldBytesOf(this.core, this.author) <= LIMITS.worldBytes) return;
    this.stop(`its components needed more than ${LIMITS.worldBytes / 1024 / 1024} MiB of memory`);
  }

  threw(error: unknown, label: string): void {
    if (this.author.retired) return;
    const text = describeThrow(this.mod, error);
    this.firstThrow ??= `in ${label}: ${text}`;
    // There are few of these, so they are never dropped.
    this.#events.log(this.#entry("error", `In ${label}: ${text}`));
    this.#conduct = { ...this.#conduct, throws: this.#conduct.throws + 1 };
    if (this.#conduct.throws < LIMITS.throwsPerRound) return;
    this.stop(`it threw ${LIMITS.throwsPerRound} times in one round, last in ${label}: ${text}`);
  }

  exceeded(reason: string): void {
    this.stop(reason);
  }

  log(level: LogLevel, text: string): void {
    if (this.author.retired) return;
    const logs = admitLine(this.#conduct.logs, this.#entry(level, text), this.#events.log);
    this.#conduct = { ...this.#conduct, logs };
  }

  /** Ends the mod's part in this world. Its entities go as soon as the work in hand is done. */
  stop(problem: string): void {
    if (this.author.retired) return;
    this.#conduct = { ...this.#conduct, problem };
    this.core.retire(this.author, () => this.#events.stopped(problem));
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
    const conduct = this.#conduct;
    const phase = this.#phase;
    const { stored } = this;
    const defined = new Set(this.types.defined);
    const heap = this.author.retired ? undefined : this.box.snapshot();
    const restore = (): void => {
      if (this.#ended) return this.end();
      if (heap) this.box.restore(heap);
      for (const restorePart of parts) restorePart();
      this.#conduct = conduct;
      this.#phase = phase;
      this.stored = stored;
      this.types.defined = new Set(defined);
    };
    return { bytes: heap?.pages.contents.length ?? 0, restore };
  }

  asset(path: string): string {
    if (path === "" || path.includes(":")) return path;
    const file = path.replace(/^\.\//, "");
    const { assets } = this.mod;
    const { missingAssets } = this.#conduct;
    if (!assets.has(file) && !missingAssets.has(file) && missingAssets.size < 100) {
      const problem = explainMissing(file, assets.keys());
      if (this.#phase === "setUp") throw new EcsError("missing", problem);
      this.#conduct = { ...this.#conduct, missingAssets: new Set(missingAssets).add(file) };
      this.log("warn", problem);
    }
    return `${this.author.name}:${file}`;
  }

  routine(number: number, access: Omit<Routine, "start">, checkOutput: OutputCheck): Routine {
    this.#routines.described(number);
    return {
      ...access,
      start: (ports) => {
        this.#routines.started(number);
        return new BridgedRunner(this, number, access.label, checkOutput, ports);
      },
    };
  }

  /** Lets go of a routine that the world has finished with. */
  release(number: number, buffers: readonly SharedBuffer[]): void {
    if (this.#ended || this.author.retired) return;
    this.#routines.release(number);
    for (const buffer of buffers) this.box.release(buffer);
  }

  #entry(level: LogLevel, text: string): LogEntry {
    return { tick: this.core.time.tick, mod: this.author.name, level, text };
  }

  #refill(): void {
    const { core, box } = this;
    if (this.#phase === "startUp" && core.startup === "done") {
      this.journal.close();
      this.#phase = "play";
      box.fuel = LIMITS.fuelBucket;
    }
    if (this.#bucket.refill(core.time.tick)) this.#routines.releaseUnstarted();
  }

  #floodHint(): string {
    const { entities } = this.author;
    return entities < 1_000
      ? ""
      : `, with ${formatCount(entities)} entities of the ${formatCount(LIMITS.entities)} allowed`;
  }
}
