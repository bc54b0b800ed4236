import { Refusal } from "./errors.ts";
import { MAX_TEXT_LENGTH } from "./limits.ts";
import type { Machine } from "./machine.ts";
import { DOUBLE_SHIFT, type Handle, type QuickJsFunctions, StringOffset, Tag } from "./quickjs.ts";

export const VALUE_BYTES = 8;

const SLOTS = 4;
const WIDE_BIT = 1 << 31;
const NAN_HIGH_WORD = 0x7ff80000;
const CHARACTERS_PER_FUEL = 2;
const CHARACTERS_PER_CHUNK = 1024;

export function checkTextLength(length: number): void {
  if (length <= MAX_TEXT_LENGTH) return;
  throw new Refusal(
    `A text of ${length} characters cannot enter or leave the sandbox. The most is ${MAX_TEXT_LENGTH}.`,
  );
}

/**
 * Reads and writes the guest's values where they lie. This is many times faster than the library's handles, and
 * unlike its C strings it keeps NUL and lone surrogates.
 */
export class Values {
  readonly undefined: Handle;
  readonly #machine: Machine;
  readonly #functions: QuickJsFunctions;
  readonly #context: number;
  readonly #bytes: Uint8Array;
  readonly #units: Uint16Array;
  readonly #words: Int32Array;
  readonly #double = new Float64Array(1);
  readonly #doubleWords = new Int32Array(this.#double.buffer);
  /** Room for a few values and for a list of arguments. QuickJS copies both as a call starts, so calls can nest. */
  readonly #slots: number;
  readonly #argumentList: number;
  readonly #stringFunction: Handle;

  constructor(machine: Machine) {
    this.#machine = machine;
    this.#functions = machine.functions;
    this.#context = machine.context;
    this.#bytes = new Uint8Array(machine.memory);
    this.#units = new Uint16Array(machine.memory);
    this.#words = new Int32Array(machine.memory);
    this.#slots = this.#functions.malloc(SLOTS * VALUE_BYTES);
    this.#argumentList = this.#functions.malloc(SLOTS * 4);
    this.undefined = this.#functions.getUndefined();
    this.#stringFunction = this.evaluate("String", "sandbox");
  }

  free(value: Handle): void {
    this.#functions.freeValue(this.#context, value);
  }

  isException(value: Handle): boolean {
    return this.#tag(value) === Tag.exception;
  }

  isInteger(value: Handle): boolean {
    return this.#tag(value) === Tag.int;
  }

  evaluate(code: string, fileName: string): Handle {
    const source = this.#newCString(code);
    const file = this.#newCString(fileName);
    const result = this.#functions.evaluate(this.#context, source.pointer, source.length, file.pointer, 0, 0);
    this.#functions.free(source.pointer);
    this.#functions.free(file.pointer);
    return result;
  }

  call(callee: Handle, a: Handle, b = this.undefined, c = this.undefined, d = this.undefined): Handle {
    const list = this.#argumentList >> 2;
    this.#words[list] = a;
    this.#words[list + 1] = b;
    this.#words[list + 2] = c;
    this.#words[list + 3] = d;
    return this.#functions.call(this.#context, callee, this.undefined, SLOTS, this.#argumentList);
  }

  /** A number in one of the slots, good until that slot is next used. It needs no freeing. */
  lendNumber(slot: number, value: number): Handle {
    if (Object.is(value | 0, value)) return this.#fill(slot, value, Tag.int);
    // Any other NaN could be taken for a tagged pointer.
    if (Number.isNaN(value)) return this.#fill(slot, 0, NAN_HIGH_WORD - DOUBLE_SHIFT);
    this.#double[0] = value;
    return this.#fill(slot, this.#doubleWords[0], this.#doubleWords[1] - DOUBLE_SHIFT);
  }

  /** Takes a reference to a value that QuickJS passed as its 64 bits. */
  hold(bits: bigint): Handle {
    const value = this.#fill(0, Number(BigInt.asIntN(32, bits)), Number(bits >> 32n));
    return this.#functions.duplicate(this.#context, value);
  }

  /** QuickJS allocates a string of the right size, and then the characters are written over it. */
  newString(text: string): Handle {
    // deno-lint-ignore no-control-regex
    const wide = /[^\x00-\xff]/.test(text);
    const size = wide ? text.length * 2 : text.length;
    const filler = this.#functions.malloc(size + 1);
    this.#bytes.fill(1, filler, filler + size)[filler + size] = 0;
    const value = this.#functions.newString(this.#context, filler);
    this.#functions.free(filler);

    const string = this.#words[value >> 2];
    const start = string + StringOffset.characters;
    if (wide) {
      this.#words[(string + StringOffset.length) >> 2] = text.length | WIDE_BIT;
      for (let i = 0; i < text.length; i++) this.#units[(start >> 1) + i] = text.charCodeAt(i);
    } else {
      for (let i = 0; i < text.length; i++) this.#bytes[start + i] = text.charCodeAt(i);
    }
    return value;
  }

  /**
   * A number or a string as itself, and anything else as `undefined`.
   * @throws {Refusal} if the string is too long.
   */
  read(value: Handle): number | string | undefined {
    const tag = this.#tag(value);
    const payload = this.#words[value >> 2];
    if (tag === Tag.int) return payload;
    if (tag === Tag.string) return this.#readString(payload);
    if (tag === Tag.rope) return this.#readRope(value);
    if (tag >= Tag.first && tag <= Tag.last) return undefined;
    this.#doubleWords[0] = payload;
    this.#doubleWords[1] = tag + DOUBLE_SHIFT;
    return this.#double[0];
  }

  /** Reads a value and frees it. */
  take(value: Handle): number | string | undefined {
    let result;
    try {
      result = this.read(value);
    } catch (error) {
      // After a trap there is no heap left to tidy.
      if (error instanceof Refusal) this.free(value);
      throw error;
    }
    this.free(value);
    return result;
  }

  #tag(value: Handle): number {
    return this.#words[(value >> 2) + 1];
  }

  #fill(slot: number, payload: number, tag: number): Handle {
    const value = this.#slots + slot * VALUE_BYTES;
    this.#words[value >> 2] = payload;
    this.#words[(value >> 2) + 1] = tag;
    return value;
  }

  #readString(string: number): string {
    const header = this.#words[(string + StringOffset.length) >> 2];
    const length = header & ~WIDE_BIT;
    checkTextLength(length);
    this.#machine.fuel -= Math.floor(length / CHARACTERS_PER_FUEL);
    const wide = header < 0;
    const characters = wide ? this.#units : this.#bytes;
    const start = (string + StringOffset.characters) >> (wide ? 1 : 0);
    let text = "";
    for (let done = 0; done < length; done += CHARACTERS_PER_CHUNK) {
      const chunk = characters.subarray(start + done, start + Math.min(length, done + CHARACTERS_PER_CHUNK));
      text += Reflect.apply(String.fromCharCode, undefined, chunk);
    }
    return text;
  }

  /** Long concatenations are kept as trees, which `String()` flattens. */
  #readRope(rope: Handle): string {
    const flat = this.call(this.#stringFunction, rope);
    if (this.#tag(flat) === Tag.string) return this.take(flat) as string;
    this.free(flat);
    throw new Refusal("stack overflow");
  }

  #newCString(text: string): { pointer: number; length: number } {
    const utf8 = new TextEncoder().encode(text);
    const pointer = this.#functions.malloc(utf8.length + 1);
    this.#bytes.set(utf8, pointer);
    this.#bytes[pointer + utf8.length] = 0;
    return { pointer, length: utf8.length };
  }
}
