import { SandboxTrap } from "./errors.ts";
import { GUEST_STACK_BYTES, MAX_FUEL, MAX_MEMORY_BYTES, NATIVE_STACK_BYTES } from "./limits.ts";
import { loadPages, type Pages, savePages, type Span } from "./pages.ts";
import { instantiate, type QuickJsCallbacks, type QuickJsFunctions, RuntimeOffset, STATIC_BYTES } from "./quickjs.ts";
import type { MeterExports } from "./wasm/meter.ts";

const WASM_PAGE_BYTES = 65536;
const BYTES_BETWEEN_COLLECTIONS = 8 * 1024 * 1024;

/** The C stack is 5 MiB, but the stack limits keep a guest within this much of its top. */
const REACHABLE_STACK_BYTES = GUEST_STACK_BYTES + NATIVE_STACK_BYTES;

/** The whole state of a sandbox between calls. It is plain data, and any sandbox can restore it. */
export interface SandboxSnapshot {
  readonly pages: Pages;
  readonly memoryPages: number;
  readonly stackPointer: number;
  readonly bytesSinceCollection: number;
  readonly fuel: number;
}

/** One metered instance of QuickJS, with its memory, its runtime and its context. */
export class Machine {
  /** Whole from the start, so that views of it never go stale. The system commits a page only once it is written. */
  readonly memory: ArrayBuffer;
  readonly functions: QuickJsFunctions;
  readonly runtime: number;
  readonly context: number;
  readonly #meter: MeterExports;
  readonly #stackFloor: number;
  #bytesSinceCollection = 0;

  constructor(module: WebAssembly.Module, callbacks: Omit<QuickJsCallbacks, "resize" | "allocating">) {
    const pages = MAX_MEMORY_BYTES / WASM_PAGE_BYTES;
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    const quickJs = instantiate(module, memory, {
      ...callbacks,
      resize: (bytes) => this.#resize(bytes),
      allocating: (bytes) => this.#allocating(bytes),
    });
    this.memory = memory.buffer as ArrayBuffer;
    this.functions = quickJs.functions;
    this.#meter = quickJs.meter;
    this.#stackFloor = this.#meter.stackPointer.value - REACHABLE_STACK_BYTES;

    this.functions.initialize();
    this.runtime = this.functions.newRuntime();
    this.functions.setMaxStackSize(this.runtime, GUEST_STACK_BYTES);
    this.#setRuntimeField(RuntimeOffset.rejectionTracker, quickJs.rejectionTracker);
    const allIntrinsics = 0;
    this.context = this.functions.newContext(this.runtime, allIntrinsics);
  }

  get fuel(): number {
    return this.#meter.fuel.value;
  }

  set fuel(amount: number) {
    // A debt is cut to 1, so that no charge can wrap the counter round to a credit.
    this.#meter.fuel.value = amount >= 0 ? Math.min(amount, MAX_FUEL) : -1;
  }

  get memoryBytes(): number {
    return this.#spans().reduce((bytes, [start, end]) => bytes + end - start, 0);
  }

  /** Names the limit behind an exception that came out of the instance. */
  diagnose(cause: unknown): SandboxTrap {
    if (cause instanceof SandboxTrap) return cause;
    if (this.fuel < 0) return new SandboxTrap("fuel");
    const hostOverflowed = cause instanceof RangeError && cause.message.includes("call stack");
    if (this.#meter.stackRoom.value < 0 || hostOverflowed) return new SandboxTrap("stack");
    return new SandboxTrap("crash", { cause });
  }

  snapshot(): SandboxSnapshot {
    return {
      pages: savePages(this.memory, this.#spans()),
      memoryPages: this.#meter.pages.value,
      stackPointer: this.#meter.stackPointer.value,
      bytesSinceCollection: this.#bytesSinceCollection,
      fuel: this.fuel,
    };
  }

  restore(snapshot: SandboxSnapshot): void {
    loadPages(this.memory, this.#spans(), snapshot.pages);
    this.#meter.pages.value = snapshot.memoryPages;
    this.#meter.stackPointer.value = snapshot.stackPointer;
    this.#meter.stackRoom.value = NATIVE_STACK_BYTES;
    this.#bytesSinceCollection = snapshot.bytesSinceCollection;
    this.fuel = snapshot.fuel;
  }

  #spans(): Span[] {
    return [[0, STATIC_BYTES], [this.#stackFloor, this.#meter.pages.value * WASM_PAGE_BYTES]];
  }

  #setRuntimeField(offset: number, value: number): void {
    new DataView(this.memory).setUint32(this.runtime + offset, value, true);
  }

  /**
   * This build times its collection of cycles by the number of allocations, whatever their size. Left to that, a
   * guest could run out of memory that holds nothing but garbage.
   */
  #allocating(bytes: number): void {
    // `malloc` would turn down an absurd size without asking for memory, and the guest could catch that.
    if (bytes > MAX_MEMORY_BYTES) throw new SandboxTrap("memory");
    this.#bytesSinceCollection += bytes;
    if (this.#bytesSinceCollection < BYTES_BETWEEN_COLLECTIONS) return;
    this.#bytesSinceCollection = 0;
    this.#setRuntimeField(RuntimeOffset.collectionThreshold, 0);
  }

  /** Throwing here unwinds straight through QuickJS, so the guest has no error to catch. */
  #resize(bytes: number): void {
    if (bytes > MAX_MEMORY_BYTES) throw new SandboxTrap("memory");
    this.#meter.pages.value = Math.ceil(bytes / WASM_PAGE_BYTES);
  }
}
