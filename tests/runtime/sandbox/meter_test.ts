/** Tests of the WebAssembly number encoding and the instruction reader that the fuel meter relies on. */
import assert from "node:assert/strict";
import { signed, unsigned, WasmReader } from "../../../runtime/sandbox/wasm/binary.ts";
import { Op, readInstruction } from "../../../runtime/sandbox/wasm/instructions.ts";

Deno.test("numbers are written as LEB128", () => {
  assert.deepEqual([unsigned(127), unsigned(624485)], [[0x7f], [0xe5, 0x8e, 0x26]]);
  assert.deepEqual([signed(63), signed(64), signed(-123456)], [[0x3f], [0xc0, 0x00], [0xc0, 0xbb, 0x78]]);
});

Deno.test("the instruction reader does not mistake an immediate for a loop opcode", () => {
  const instructions = [
    [Op.i32Const, 0x83, 3],
    [Op.f64Const, 3, 3, 3, 3, 3, 3, 3, 3],
    [Op.brTable, 2, 3, 3, 3],
    [Op.callIndirect, 3, 0],
    [Op.loop, 0x40],
  ];
  const reader = new WasmReader(Uint8Array.from([...instructions.flat(), 0xfc, 0x0a, 0, 0]));
  const ops = [];
  while (!reader.done) ops.push(readInstruction(reader));
  assert.deepEqual(ops, [...instructions.map(([op]) => op), Op.memoryCopy]);
});

Deno.test("an instruction that could escape the meter is refused", () => {
  const tailCall = 0x12;
  assert.throws(() => readInstruction(new WasmReader(Uint8Array.of(tailCall, 0))), /Cannot meter .* 0x12/);
});
