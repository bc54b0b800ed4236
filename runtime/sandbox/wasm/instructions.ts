/** WebAssembly opcodes, and a reader that steps through the instructions which the meter supports. */
import type { WasmReader } from "./binary.ts";

/** Opcodes. One with a prefix byte is written as the prefix and its number, as in 0xfc0a. */
export const Op = {
  unreachable: 0x00,
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  end: 0x0b,
  brTable: 0x0e,
  return: 0x0f,
  call: 0x10,
  callIndirect: 0x11,
  drop: 0x1a,
  localGet: 0x20,
  globalGet: 0x23,
  globalSet: 0x24,
  memorySize: 0x3f,
  i32Const: 0x41,
  f32Const: 0x43,
  f64Const: 0x44,
  i32LessThan: 0x48,
  i32GreaterThanUnsigned: 0x4b,
  i32Add: 0x6a,
  i32Sub: 0x6b,
  i32ShiftRightUnsigned: 0x76,
  prefix: 0xfc,
  memoryCopy: 0xfc0a,
  memoryFill: 0xfc0b,
} as const;

/**
 * The first and last opcode of each range, and how many LEB128 immediates each takes. Instructions that could do work
 * which the meter does not count (tail calls, exceptions, table operations, memory.grow) are left out, so a module that
 * uses them is rejected.
 */
const OPCODE_RANGES: readonly (readonly [number, number, number])[] = [
  [0x00, 0x01, 0], // unreachable, nop
  [0x02, 0x04, 1], // block, loop, if
  [0x05, 0x05, 0], // else
  [0x0b, 0x0b, 0], // end
  [0x0c, 0x0d, 1], // br, br_if
  [0x0f, 0x0f, 0], // return
  [0x10, 0x10, 1], // call
  [0x11, 0x11, 2], // call_indirect
  [0x1a, 0x1b, 0], // drop, select
  [0x20, 0x24, 1], // locals and globals
  [0x28, 0x3e, 2], // loads and stores
  [0x3f, 0x3f, 1], // memory.size
  [0x41, 0x42, 1], // integer constants
  [0x45, 0xc4, 0], // arithmetic, comparison and conversion
  [0xfc00, 0xfc07, 0], // saturating conversion
  [0xfc0a, 0xfc0a, 2], // memory.copy
  [0xfc0b, 0xfc0b, 1], // memory.fill
];

const IMMEDIATES: ReadonlyMap<number, number> = new Map(
  OPCODE_RANGES.flatMap(([first, last, count]) =>
    Array.from({ length: last - first + 1 }, (_, i) => [first + i, count])
  ),
);

/** Steps over one instruction and returns its opcode. */
export function readInstruction(reader: WasmReader): number {
  const first = reader.byte();
  const op = first === Op.prefix ? first << 8 | reader.unsigned() : first;
  if (op === Op.f32Const || op === Op.f64Const) {
    reader.position += op === Op.f32Const ? 4 : 8;
    return op;
  }
  const immediates = op === Op.brTable ? reader.unsigned() + 1 : IMMEDIATES.get(op);
  if (immediates === undefined) throw new Error(`Cannot meter the WebAssembly instruction 0x${op.toString(16)}`);
  for (let i = 0; i < immediates; i++) reader.unsigned();
  return op;
}
