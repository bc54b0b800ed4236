/** One metered WebAssembly instance of QuickJS: its memory, its fuel counter, and snapshots of both. */
import { wipeFreeChunks } from "./allocator.ts";
import { SandboxTrap } from "./errors.ts";
import { GUEST_STACK_BYTES, MAX_FUEL, MAX_MEMORY_BYTES, NATIVE_STACK_BYTES } from "./limits.ts";
import { Memory, pagesFor } from "./memory.ts";
import { type ByteRange, clearPages, loadPages, type SavedPages, savePages } from "./pages.ts";
import {
  type Handle,
  HEAP_START,
  instantiate,
  type QuickJsCallbacks,
  type QuickJsFunctions,
  RuntimeOffset,
  STATIC_BYTES,
} from "./quickjs.ts";
import { boot, type Roots } from "./roots.ts";
import { WASM_PAGE_BYTES } from "./wasm/binary.ts";
import type { MeterExports } from "./wasm/meter.ts";

const STARTING_FUEL = 10_000_000;
const BYTES_BETWEEN_COLLECTIONS = 8 * 1024 * 1024;

/** The C stack is 5 MiB, but the stack limits keep a guest above this address. */
const STACK_FLOOR = HEAP_START - GUEST_STACK_BYTES - NATIVE_STACK_BYTES;
const STATIC_DATA: ByteRange = [0, STATIC_BYTES];

const encoder = new TextEncoder();

/** The whole state of a sandbox between calls. It is plain data, and any sandbox can restore it. */
export interface SandboxSnapshot {
  readonly pages: SavedPages;
  readonly roots: Roots;
  readonly memoryPages: number;
  readonly bytesSinceCollection: number;
  readonly fuel: number;
}

/** The low-level half of a `Sandbox`. It deals in handles and addresses. */
export class QuickJsInstance {
  readonly memory = new Memory(HEAP_START);
  readonly functions: QuickJsFunctions;
  /** The C function pointer of `trackRejection`. */
  readonly rejectionTracker: number;
  readonly roots: Roots;
  readonly #meter: MeterExports;
  /** A WebAssembly global is slow to access, so the fuel is kept here between `pause` and `resume`. */
  #fuel = STARTING_FUEL;
  #bytesSinceCollection = 0;

  constructor(
    module: WebAssembly.Module,
    callbacks: Omit<QuickJsCallbacks, "resize" | "allocating">,
    snapshot: SandboxSnapshot | undefined,
  ) {
    const quickJs = instantiate(module, this.memory, {
      ...callbacks,
      resize: (bytes) => this.#resize(bytes),
      allocating: (bytes) => this.#onLargeAllocation(bytes),
    });
    this.functions = quickJs.functions;
    this.rejectionTracker = quickJs.rejectionTracker;
    this.#meter = quickJs.meter;
    this.roots = snapshot?.roots ?? boot(this);
    if (snapshot) this.#load(snapshot, [STATIC_DATA]);
  }

  /** The remaining fuel. It is accurate only while the instance is paused. */
  get fuel(): number {
    return this.#fuel;
  }

  set fuel(amount: number) {
    // Any negative amount becomes -1, so that no charge can overflow the 32-bit counter and make it positive.
    this.#fuel = amount >= 0 ? Math.min(amount, MAX_FUEL) | 0 : -1;
  }

  get memoryBytes(): number {
    return this.#usedRanges().reduce((bytes, [start, end]) => bytes + end - start, 0);
  }

  /** Call this before running any code in the instance. */
  resume(): void {
    this.#meter.fuel.value = this.#fuel;
  }

  /** Call this before the host's own work, which may read and set the fuel. */
  pause(): void {
    this.#fuel = this.#meter.fuel.value;
  }

  /** Takes fuel from an instance that is not paused. */
  charge(amount: number): void {
    this.pause();
    this.fuel -= amount;
    this.resume();
  }

  /** Runs a script, and returns the handle of its value or its exception. */
  evaluate(context: number, code: string, fileName: string): Handle {
    const utf8 = encoder.encode(code);
    const [source, file] = [utf8, encoder.encode(fileName)].map((bytes) => {
      const pointer = this.functions.malloc(bytes.length + 1);
      this.memory.bytes.set(bytes, pointer);
      this.memory.bytes[pointer + bytes.length] = 0;
      return pointer;
    });
    const result = this.functions.evaluate(context, source, utf8.length, file, 0, 0);
    this.functions.free(source);
    this.functions.free(file);
    return result;
  }

  /** Whether a promise job is waiting. The head of an empty list points at itself. */
  get hasJobs(): boolean {
    const list = this.roots.runtime + RuntimeOffset.jobs;
    return this.memory.words[list >> 2] !== list;
  }

  /** Works out which limit caused an exception that came out of the instance. */
  toTrap(cause: unknown): SandboxTrap {
    if (cause instanceof SandboxTrap) return cause;
    if (this.#meter.fuel.value < 0) return new SandboxTrap("fuel");
    const hostOverflowed = cause instanceof RangeError && cause.message.includes("call stack");
    if (this.#meter.stackRoom.value < 0 || hostOverflowed) return new SandboxTrap("stack");
    return new SandboxTrap("crash", { cause });
  }

  /** Zeroes the stack and all that was freed. Nothing may be running. */
  wipeGarbage(): void {
    this.memory.bytes.fill(0, STACK_FLOOR, HEAP_START);
    wipeFreeChunks(this.memory, this.#size);
  }

  snapshot(): SandboxSnapshot {
    return {
      pages: savePages(this.memory, this.#usedRanges()),
      roots: this.roots,
      memoryPages: this.#meter.pages.value,
      bytesSinceCollection: this.#bytesSinceCollection,
      fuel: this.#fuel,
    };
  }

  restore(snapshot: SandboxSnapshot): void {
    this.#load(snapshot, this.#usedRanges());
  }

  /** `written` covers all of the memory that may not be zero. */
  #load(snapshot: SandboxSnapshot, written: readonly ByteRange[]): void {
    clearPages(this.memory, written);
    this.#resize(snapshot.memoryPages * WASM_PAGE_BYTES);
    loadPages(this.memory, snapshot.pages);
    this.#meter.stackPointer.value = HEAP_START;
    this.#meter.stackRoom.value = NATIVE_STACK_BYTES;
    this.#bytesSinceCollection = snapshot.bytesSinceCollection;
    this.#fuel = snapshot.fuel;
  }

  /** The memory size that the guest sees. After a restore, the real memory may be larger. */
  get #size(): number {
    return this.#meter.pages.value * WASM_PAGE_BYTES;
  }

  #usedRanges(): ByteRange[] {
    return [STATIC_DATA, [STACK_FLOOR, this.#size]];
  }

  /**
   * This QuickJS build schedules cycle collection by the number of allocations, whatever their size, so a guest could
   * run out of memory that holds only garbage. This method also triggers a collection by the bytes allocated.
   */
  #onLargeAllocation(bytes: number): void {
    // `malloc` would reject a huge size without growing the memory, and the guest could catch that error.
    if (bytes > MAX_MEMORY_BYTES) throw new SandboxTrap("memory");
    this.#bytesSinceCollection += bytes;
    if (this.#bytesSinceCollection < BYTES_BETWEEN_COLLECTIONS) return;
    this.#bytesSinceCollection = 0;
    this.memory.words[(this.roots.runtime + RuntimeOffset.collectionThreshold) >> 2] = 0;
  }

  /** Throwing here unwinds straight through QuickJS, so the guest has no error to catch. */
  #resize(bytes: number): void {
    if (bytes > MAX_MEMORY_BYTES) throw new SandboxTrap("memory");
    this.memory.reserve(bytes);
    this.#meter.pages.value = pagesFor(bytes);
  }
}
