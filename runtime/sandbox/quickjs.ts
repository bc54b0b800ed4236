/**
 * Compiles and instantiates QuickJS, and holds all that is specific to one build of it: its minified export names and
 * its memory layout.
 */
import { createHash } from "node:crypto";
import { cacheFor } from "../cache/mod.ts";
import { type Memory, pagesFor } from "./memory.ts";
import { ValueType } from "./wasm/binary.ts";
import { createCallbackWrapper } from "./wasm/callback.ts";
import { meter, type MeterExports } from "./wasm/meter.ts";

/**
 * The names below come from this package's `emscripten-module.browser.mjs`. This file replaces that glue code, because
 * it gives the guest the real clock, time zone and locale.
 */
const BINARY = "@jitl/quickjs-wasmfile-release-sync/wasm";
const BINARY_SHA256 = "105c3bed22d457e43e3d1c3c1c6959fda62a8fe06f0fc8a985303c3a2be72232";

/** Static data ends below this address. Above it is the C stack, which grows down from the start of the heap. */
export const STATIC_BYTES = 96 * 1024;
export const HEAP_START = 5_333_088;

/** Fields of `JSRuntime` that the host uses in place. */
export const RuntimeOffset = { collectionThreshold: 108, rejectionTracker: 160, jobs: 168, stripFlags: 228 } as const;
export const STRIP_SOURCE = 1;

/** A `JSValue` is 64 bits. The upper half is one of these tags, or else part of a shifted double. */
export const VALUE_BYTES = 8;
export const Tag = { first: -9, string: -7, rope: -6, int: 0, exception: 6, last: 7 } as const;
export const DOUBLE_SHIFT = 0x7ff8000a;

/** A `JSString` has its length in 31 bits, then a bit that is set if its characters take two bytes each. */
export const StringOffset = { length: 4, characters: 16 } as const;

/** The address of a `JSValue`. Unless it is borrowed, its holder frees it. */
export type Handle = number;

export interface QuickJsFunctions {
  initialize(): void;
  malloc(size: number): number;
  free(pointer: number): void;
  newRuntime(): number;
  setMaxStackSize(runtime: number, bytes: number): void;
  executePendingJobs(runtime: number, maxJobs: number, lastContext: number): Handle;
  newContext(runtime: number, intrinsics: number): number;
  getUndefined(): Handle;
  newNumber(context: number, value: number): Handle;
  newString(context: number, utf8: number): Handle;
  newArrayBuffer(context: number, pointer: number, length: number): Handle;
  newFunction(context: number, name: number, length: number, isConstructor: number, id: number): Handle;
  duplicate(context: number, value: Handle): Handle;
  freeValue(context: number, value: Handle): void;
  getProperty(context: number, object: Handle, key: Handle): Handle;
  setProperty(context: number, object: Handle, key: Handle, value: Handle): void;
  promiseResult(context: number, promise: Handle): Handle;
  call(context: number, callee: Handle, self: Handle, count: number, handles: number): Handle;
  evaluate(context: number, code: number, length: number, file: number, detectModule: number, flags: number): Handle;
  throw(context: number, error: Handle): Handle;
  takeException(context: number, result: Handle): Handle;
}

const EXPORT_NAMES: Record<keyof QuickJsFunctions, string> = {
  initialize: "u",
  malloc: "v",
  free: "M",
  newRuntime: "K",
  setMaxStackSize: "D",
  executePendingJobs: "ga",
  newContext: "N",
  getUndefined: "E",
  newNumber: "Y",
  newString: "_",
  newArrayBuffer: "X",
  newFunction: "Da",
  duplicate: "T",
  freeValue: "P",
  getProperty: "ha",
  setProperty: "ja",
  promiseResult: "xa",
  call: "ma",
  evaluate: "pa",
  throw: "w",
  takeException: "na",
};

const IMPORT_NAMES = {
  memory: "a",
  environmentSizes: "f",
  environment: "e",
  resize: "k",
  /** The build's interrupt handler, which is never enabled. The meter reuses the import to report large allocations. */
  allocating: "i",
  localTime: "m",
  timeZone: "n",
  now: "p",
  callFunction: "s",
  freeFunction: "t",
} as const;

/** All that QuickJS can reach outside its memory. */
export interface QuickJsCallbacks {
  /** Returns if the memory may be this large, and throws otherwise. */
  resize(bytes: number): void;
  /** A large allocation is about to be made. */
  allocating(bytes: number): void;
  /** The guest called the host's function with `count` values that start at `first`. 0 stands for `undefined`. */
  callFunction(count: number, first: Handle): Handle;
  trackRejection(promise: bigint, handled: boolean): void;
}

export interface QuickJs {
  readonly functions: QuickJsFunctions;
  readonly meter: MeterExports;
  /** The C function pointer of `trackRejection`. */
  readonly rejectionTracker: number;
}

const cache = cacheFor("runtime/sandbox");
const makeTracker = createCallbackWrapper([ValueType.i32, ValueType.i64, ValueType.i64, ValueType.i32, ValueType.i32]);
let compiled: Promise<WebAssembly.Module> | undefined;

/** The metered module. It holds no state, so one serves the whole process. */
export function compileQuickJs(): Promise<WebAssembly.Module> {
  return compiled ??= WebAssembly.compile(meteredBinary() as Uint8Array<ArrayBuffer>);
}

function meteredBinary(): Uint8Array {
  const cached = cache().get<Uint8Array>(BINARY_SHA256);
  if (cached) return cached;
  const binary = Deno.readFileSync(new URL(import.meta.resolve(BINARY)));
  if (createHash("sha256").update(binary).digest("hex") !== BINARY_SHA256) {
    throw new Error(`${BINARY} is not the build that runtime/sandbox/quickjs.ts describes. Update the two together.`);
  }
  const metered = meter(
    binary,
    { allocate: EXPORT_NAMES.malloc, report: IMPORT_NAMES.allocating },
    pagesFor(HEAP_START),
  );
  cache().set(BINARY_SHA256, metered);
  return metered;
}

export function instantiate(module: WebAssembly.Module, memory: Memory, host: QuickJsCallbacks): QuickJs {
  const { exports } = new WebAssembly.Instance(module, { a: imports(module, memory, host) });
  const functions = Object.fromEntries(Object.entries(EXPORT_NAMES).map(([key, name]) => [key, exports[name]]));
  const meter = exports as unknown as MeterExports;
  const tracker = makeTracker(
    (_context: number, promise: bigint, _reason: bigint, handled: number) => host.trackRejection(promise, !!handled),
  );
  const rejectionTracker = meter.table.grow(1);
  meter.table.set(rejectionTracker, tracker);
  return { functions: functions as unknown as QuickJsFunctions, meter, rejectionTracker };
}

function imports(
  module: WebAssembly.Module,
  memory: Memory,
  host: QuickJsCallbacks,
): WebAssembly.ModuleImports {
  const utcOffsetField = 36;
  // Files, timers, exit, abort and module loading. A working guest calls none of them.
  const absent = WebAssembly.Module.imports(module).map(({ name }) => [name, () => {
    throw new WebAssembly.RuntimeError(`QuickJS called its import "${name}"`);
  }]);
  return {
    ...Object.fromEntries(absent),
    [IMPORT_NAMES.memory]: memory.wasm,
    [IMPORT_NAMES.environmentSizes]: (count: number, size: number) =>
      memory.words[count >> 2] = memory.words[size >> 2] = 0,
    [IMPORT_NAMES.environment]: () => 0,
    // It is always the start of 1970, in UTC. This is also the seed of QuickJS's own Math.random.
    [IMPORT_NAMES.now]: () => 0,
    [IMPORT_NAMES.timeZone]: () => {},
    [IMPORT_NAMES.localTime]: (_time: bigint, fields: number) => memory.words[(fields + utcOffsetField) >> 2] = 0,
    [IMPORT_NAMES.resize]: (bytes: number) => {
      host.resize(bytes >>> 0);
      return 1;
    },
    [IMPORT_NAMES.allocating]: (bytes: number) => host.allocating(bytes >>> 0),
    [IMPORT_NAMES.callFunction]: (_context: number, _self: Handle, count: number, first: Handle) =>
      host.callFunction(count, first),
    [IMPORT_NAMES.freeFunction]: () => {},
  };
}
