/** Instruments a WebAssembly module so that it counts its fuel and stack depth, and traps when either runs out. */
import { MAX_FUEL, MAX_MEMORY_BYTES, NATIVE_STACK_BYTES } from "../limits.ts";
import {
  type Bytes,
  concat,
  Kind,
  name,
  Section,
  signed,
  sized,
  unsigned,
  ValueType,
  vector,
  WASM_PAGE_BYTES,
  WasmReader,
  writeModule,
} from "./binary.ts";
import { Op, readInstruction } from "./instructions.ts";
import { type FunctionType, readLayout } from "./module_layout.ts";

/** What metering adds to a module's exports. */
export interface MeterExports {
  /** Falls by 1 at each loop header, and by a sixteenth of the length of each bulk copy or fill. Below 0, it traps. */
  readonly fuel: WebAssembly.Global;
  /** Falls by a frame's estimated size while a function runs. Below 0, it traps. */
  readonly stackRoom: WebAssembly.Global;
  /** What `memory.size` reports. A memory cannot shrink, but this can go back to what a snapshot has. */
  readonly pages: WebAssembly.Global;
  /** The module's first global, where C compilers keep the pointer of the stack in linear memory. */
  readonly stackPointer: WebAssembly.Global;
  readonly table: WebAssembly.Table;
}

export interface Allocator {
  /** The exported `malloc`. */
  readonly allocate: string;
  /** The name of an import, of type i32 to i32, that is called with the size of each large allocation beforehand. */
  readonly report: string;
}

const ADDED_GLOBALS = { fuel: MAX_FUEL, stackRoom: NATIVE_STACK_BYTES, pages: 0, length: 0 };
type Globals = Record<keyof typeof ADDED_GLOBALS, number[]>;

const SHARED_WITH_MAXIMUM = 0b11;
const BYTES_PER_FUEL_LOG2 = 4;
const LARGE_ALLOCATION_BYTES = 512;

/** Fitted to the depths at which V8's stack overflows, under each of its two compilers. */
const FRAME_BYTES = 112;
const LOCAL_BYTES = 7;

/**
 * Returns the instrumented module, whose counts are the same on every run. It imports a shared memory of at least
 * `minPages`. The higher that is, the fewer memory accesses need a bounds check.
 */
export function meter(binary: Uint8Array, allocator: Allocator, minPages: number): Uint8Array<ArrayBuffer> {
  const layout = readLayout(binary);
  const globals = Object.fromEntries(
    Object.keys(ADDED_GLOBALS).map((key, index) => [key, unsigned(layout.globalCount + index)]),
  ) as Globals;
  const allocate = layout.exports.get(allocator.allocate)! - layout.importedFunctions.length;
  const watch = reportLargeSize(layout.importedFunctions.indexOf(allocator.report));
  const rewrite = bodyRewriter(globals);

  return writeModule(layout.sections.map(({ id, content }) => {
    if (id === Section.import) {
      const [start, end] = layout.memoryLimits;
      const limits = [SHARED_WITH_MAXIMUM, ...unsigned(minPages), ...unsigned(MAX_MEMORY_BYTES / WASM_PAGE_BYTES)];
      return { id, content: concat([content.subarray(0, start), limits, content.subarray(end)]) };
    }
    if (id === Section.global) return { id, content: append(content, Object.values(ADDED_GLOBALS).map(defineGlobal)) };
    if (id === Section.export) return { id, content: append(content, addedExports(globals)) };
    if (id !== Section.code) return { id, content };
    const bodies = layout.functions.map(({ type, body }, i) => sized(rewrite(body, type, i === allocate ? watch : [])));
    return { id, content: vector(bodies) };
  }));
}

function bodyRewriter(globals: Globals): (body: Uint8Array, type: FunctionType, prologue: Bytes) => Uint8Array {
  const chargeLoop = spend(globals.fuel, constant(1));
  const length = [Op.globalGet, ...globals.length];
  const chargeBulk = concat([
    [Op.globalSet, ...globals.length],
    spend(globals.fuel, [...length, ...constant(BYTES_PER_FUEL_LOG2), Op.i32ShiftRightUnsigned]),
    length,
  ]);

  return (body, type, prologue) => {
    const reader = new WasmReader(body);
    const locals = reader.vector(readLocalCount).reduce((sum, count) => sum + count, type.parameters.length);
    const declarations = body.subarray(0, reader.position);
    const frame = constant(FRAME_BYTES + LOCAL_BYTES * locals);
    // A function that calls nothing cannot be part of a recursion, and the small hot ones are of that kind.
    const counted = makesCalls(new WasmReader(reader.rest()));
    const enter = counted ? spend(globals.stackRoom, frame) : [];
    const leave = counted ? adjust(globals.stackRoom, frame, Op.i32Add) : [];
    // The block catches branches to the function's own label, which would otherwise skip `leave`.
    const parts: Bytes[] = [declarations, prologue, enter, [Op.block, blockType(type)]];

    let copied = reader.position;
    function splice(from: number, to: number, code: Bytes): void {
      parts.push(body.subarray(copied, from), code);
      copied = to;
    }
    while (!reader.done) {
      const start = reader.position;
      const op = readInstruction(reader);
      if (op === Op.loop) splice(reader.position, reader.position, chargeLoop);
      else if (op === Op.memoryCopy || op === Op.memoryFill) splice(start, start, chargeBulk);
      else if (op === Op.return) splice(start, start, leave);
      else if (op === Op.memorySize) splice(start, reader.position, [Op.globalGet, ...globals.pages]);
    }
    return concat([...parts, body.subarray(copied), leave, [Op.end]]);
  };
}

function readLocalCount(reader: WasmReader): number {
  const count = reader.unsigned();
  reader.byte();
  return count;
}

function makesCalls(reader: WasmReader): boolean {
  while (!reader.done) {
    const op = readInstruction(reader);
    if (op === Op.call || op === Op.callIndirect) return true;
  }
  return false;
}

function blockType({ results }: FunctionType): number {
  if (results.length > 1) throw new Error("Cannot meter a WebAssembly function with several results");
  return results[0] ?? ValueType.none;
}

function reportLargeSize(report: number): Bytes {
  const size = [Op.localGet, 0];
  return concat([
    [...size, ...constant(LARGE_ALLOCATION_BYTES), Op.i32GreaterThanUnsigned],
    [Op.if, ValueType.none, ...size, Op.call, ...unsigned(report), Op.drop, Op.end],
  ]);
}

function constant(value: number): number[] {
  return [Op.i32Const, ...signed(value)];
}

function adjust(global: number[], amount: number[], op: number): number[] {
  return [Op.globalGet, ...global, ...amount, op, Op.globalSet, ...global];
}

function spend(global: number[], amount: number[]): Uint8Array {
  return concat([
    adjust(global, amount, Op.i32Sub),
    [Op.globalGet, ...global, ...constant(0), Op.i32LessThan],
    [Op.if, ValueType.none, Op.unreachable, Op.end],
  ]);
}

function defineGlobal(initial: number): Bytes {
  const mutable = 1;
  return [ValueType.i32, mutable, ...constant(initial), Op.end];
}

function addedExports(globals: Globals): Bytes[] {
  const entries: Record<keyof MeterExports, Bytes> = {
    fuel: [Kind.global, ...globals.fuel],
    stackRoom: [Kind.global, ...globals.stackRoom],
    pages: [Kind.global, ...globals.pages],
    stackPointer: [Kind.global, 0],
    table: [Kind.table, 0],
  };
  return Object.entries(entries).map(([key, target]) => concat([name(key), target]));
}

function append(section: Uint8Array, items: readonly Bytes[]): Uint8Array {
  const reader = new WasmReader(section);
  return concat([unsigned(reader.unsigned() + items.length), reader.rest(), ...items]);
}
