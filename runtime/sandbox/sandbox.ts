/**
 * `Sandbox`, which runs one guest's JavaScript in QuickJS, and provides calls in both directions, shared buffers and
 * snapshots.
 */
import { GuestError, HostCallError, SandboxTrap } from "./errors.ts";
import { GuestExceptions } from "./guest_exceptions.ts";
import { MAX_FUEL, MAX_MEMORY_BYTES } from "./limits.ts";
import { QuickJsInstance, type SandboxSnapshot } from "./quickjs_instance.ts";
import { compileQuickJs, type Handle, VALUE_BYTES } from "./quickjs.ts";
import { checkTextLength, GuestValues } from "./guest_values.ts";

/** Memory in the guest's heap that both sides use in place. It is plain data, so it can be kept beside a snapshot. */
export interface SharedBuffer {
  /** A multiple of 8. */
  readonly pointer: number;
  readonly length: number;
  readonly handle: number;
}

/**
 * Handles the guest's `__host(op, a, b, text)`. A missing or non-numeric argument arrives as 0, and a number may have
 * any value, including NaN. To reject a call, throw a `HostCallError`. Any other throw kills the sandbox.
 */
export type HostCallHandler = (
  op: number,
  a: number,
  b: number,
  text: string | undefined,
) => number | string | SharedBuffer | undefined;

type CallResult = number | string | undefined | GuestError;

/** One guest. It has no files, network, timers, clock or entropy: `__host` is its only way out. */
export class Sandbox {
  readonly #host: HostCallHandler;
  readonly #instance: QuickJsInstance;
  readonly #values: GuestValues;
  readonly #exceptions: GuestExceptions;
  #depth = 0;
  #trap: SandboxTrap | undefined;
  /** An error that the host's handler threw, kept while it unwinds through the guest's frames. */
  #hostFailure: { error: unknown } | undefined;

  /** Starting from a snapshot is quicker than restoring it, and touches no memory that it does not use. */
  static async create(options: { host: HostCallHandler; snapshot?: SandboxSnapshot }): Promise<Sandbox> {
    return new Sandbox(await compileQuickJs(), options.host, options.snapshot);
  }

  private constructor(module: WebAssembly.Module, host: HostCallHandler, snapshot: SandboxSnapshot | undefined) {
    this.#host = host;
    this.#instance = new QuickJsInstance(module, {
      callFunction: (count, first) => this.#handleHostCall(count, first),
      trackRejection: (promise, handled) => this.#exceptions.trackRejection(promise, handled),
    }, snapshot);
    this.#values = new GuestValues(this.#instance);
    this.#exceptions = new GuestExceptions(this.#instance, this.#values);
  }

  /** The work that the guest may still do. If the host takes it below 0, the guest traps as soon as it resumes. */
  get fuel(): number {
    return this.#instance.fuel;
  }

  set fuel(amount: number) {
    this.#instance.fuel = amount;
  }

  /** The most memory that the guest has held. */
  get memoryBytes(): number {
    return this.#instance.memoryBytes;
  }

  /**
   * Runs a script. What it leaves in the global `__guest` is what `call` calls.
   * @throws {GuestError | SandboxTrap}
   */
  evaluate(code: string, fileName: string): void {
    this.#run(() => {
      const { context, global, guestKey, guest } = this.#instance.roots;
      let result = this.#instance.evaluate(context, code, fileName);
      if (!this.#values.isException(result)) {
        this.#values.free(result);
        result = this.#instance.functions.getProperty(context, global, guestKey);
      }
      if (this.#values.isException(result)) return this.#finishJobs(this.#exceptions.takeResult(result));
      this.#values.replace(guest, result);
      return this.#finishJobs(undefined);
    });
  }

  /**
   * Calls the guest's `__guest(op, a, b, text)`. The host may call this while it handles a call from the guest. The
   * outermost call also runs the pending promise jobs.
   * @throws {GuestError | SandboxTrap} or a `HostCallError`, before the guest runs, if the text is too long.
   */
  call(op: number, a = 0, b = 0, text?: string): number | string | undefined {
    if (text !== undefined) checkTextLength(text.length);
    return this.#run(() => {
      const values = this.#values;
      const string = text === undefined ? undefined : values.newString(text);
      const result = values.call(
        this.#instance.roots.guest,
        values.numberInSlot(0, op),
        values.numberInSlot(1, a),
        values.numberInSlot(2, b),
        string,
      );
      if (string !== undefined) values.free(string);
      return this.#finishJobs(this.#exceptions.takeResult(result));
    });
  }

  /**
   * Allocates zeroed memory in the guest's heap, at no cost in fuel.
   * @throws {SandboxTrap} if the guest has no room for it.
   */
  share(bytes: number): SharedBuffer {
    if (!Number.isInteger(bytes) || bytes < 0) throw new HostCallError(`Cannot share ${bytes} bytes.`);
    return this.#unmetered(() => {
      const { functions, roots, memory } = this.#instance;
      const pointer = functions.malloc(Math.min(bytes, MAX_MEMORY_BYTES + 1));
      memory.bytes.fill(0, pointer, pointer + bytes);
      return { pointer, length: bytes, handle: functions.newArrayBuffer(roots.context, pointer, bytes) };
    });
  }

  /** A view that stays valid until the buffer is released, however much the guest allocates. */
  bytes(shared: SharedBuffer): Uint8Array {
    return this.#instance.memory.bytes.subarray(shared.pointer, shared.pointer + shared.length);
  }

  /** Drops the host's reference. Call it only once. The memory is freed when the guest drops its reference too. */
  release(shared: SharedBuffer): void {
    if (!this.#trap) this.#unmetered(() => this.#values.free(shared.handle));
  }

  /** @throws {SandboxTrap} if the sandbox is dead. */
  snapshot(): SandboxSnapshot {
    this.#requireIdle("snapshot");
    if (this.#trap) throw this.#trap;
    return this.#instance.snapshot();
  }

  /** Zeroes the memory that the guest has finished with, so that snapshots are smaller. Parsing leaves a lot of it. */
  wipeGarbage(): void {
    this.#requireIdle("wipe");
    this.#instance.wipeGarbage();
  }

  /** Restores a snapshot, even after a trap. Buffers that were shared when it was taken are valid again. */
  restore(snapshot: SandboxSnapshot): void {
    this.#requireIdle("restore");
    this.#instance.restore(snapshot);
    this.#exceptions.forgetRejections();
    this.#trap = this.#hostFailure = undefined;
  }

  #requireIdle(action: string): void {
    if (this.#depth > 0) throw new Error(`Cannot ${action} a sandbox in the middle of a call`);
  }

  /** Runs `work` in the instance. An exception out of it has unwound C frames that cannot resume, so it is a trap. */
  #run<T>(work: () => T | GuestError): T {
    if (this.#trap) throw this.#trap;
    let outcome;
    this.#depth++;
    this.#instance.resume();
    try {
      outcome = work();
    } catch (error) {
      this.#trap ??= this.#instance.toTrap(error);
      throw this.#hostFailure && this.#hostFailure.error === error ? error : this.#trap;
    } finally {
      this.#instance.pause();
      this.#depth--;
    }
    if (outcome instanceof GuestError) throw outcome;
    return outcome;
  }

  #unmetered<T>(work: () => T): T {
    const { fuel } = this;
    this.fuel = MAX_FUEL;
    try {
      return this.#run(work);
    } finally {
      this.fuel = fuel;
    }
  }

  /** Finishes the promise jobs, even after a throw, so that none is left to run as part of some later call. */
  #finishJobs(outcome: CallResult): CallResult {
    if (this.#depth > 1) return outcome;
    let failure = outcome instanceof GuestError ? outcome : undefined;
    while (this.#instance.hasJobs || this.#exceptions.hasRejections) {
      const error = this.#instance.hasJobs ? this.#runJobs() : this.#exceptions.takeRejection();
      failure ??= error;
    }
    return failure ?? outcome;
  }

  #runJobs(): GuestError | undefined {
    const all = -1;
    const { runtime, jobContext } = this.#instance.roots;
    const countOrThrown = this.#instance.functions.executePendingJobs(runtime, all, jobContext);
    if (!this.#values.isInteger(countOrThrown)) return this.#exceptions.describe(countOrThrown);
    this.#values.free(countOrThrown);
  }

  #handleHostCall(count: number, first: Handle): Handle {
    let reply;
    try {
      reply = this.#callHandler(count, first);
    } catch (error) {
      if (!(error instanceof HostCallError)) throw error;
      reply = error;
    }
    // Even if the host caught the trap of a nested call, the guest's outer frames must not resume.
    if (this.#trap) throw this.#trap;
    if (reply === undefined) return 0;
    const { functions, roots: { context } } = this.#instance;
    if (typeof reply === "number") return functions.newNumber(context, reply);
    if (typeof reply === "string") return this.#values.newString(reply);
    return reply instanceof HostCallError
      ? this.#exceptions.raise(reply.message)
      : functions.duplicate(context, reply.handle);
  }

  #callHandler(count: number, first: Handle): ReturnType<HostCallHandler> {
    const op = this.#numberArgument(0, count, first);
    const a = this.#numberArgument(1, count, first);
    const b = this.#numberArgument(2, count, first);
    const text = count > 3 ? this.#values.read(first + 3 * VALUE_BYTES) : undefined;
    this.#instance.pause();
    try {
      const reply = this.#host(op, a, b, typeof text === "string" ? text : undefined);
      if (typeof reply === "string") checkTextLength(reply.length);
      return reply;
    } catch (error) {
      if (error instanceof HostCallError) throw error;
      this.#hostFailure = { error };
      this.#trap ??= new SandboxTrap("crash", { cause: error });
      throw error;
    } finally {
      this.#instance.resume();
    }
  }

  #numberArgument(index: number, count: number, first: Handle): number {
    const value = index < count ? this.#values.read(first + index * VALUE_BYTES) : 0;
    return typeof value === "number" ? value : 0;
  }
}
