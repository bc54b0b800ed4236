/** Reads and writes QuickJS numbers and strings directly in the guest's memory. */
import { HostCallError } from "./errors.ts";
import { MAX_TEXT_LENGTH } from "./limits.ts";
import type { QuickJsInstance } from "./quickjs_instance.ts";
import type { Memory } from "./memory.ts";
import { DOUBLE_SHIFT, type Handle, type QuickJsFunctions, StringOffset, Tag, VALUE_BYTES } from "./quickjs.ts";
import { MAX_ARGUMENTS, type Roots } from "./roots.ts";

const WIDE_BIT = 1 << 31;
const NAN_HIGH_WORD = 0x7ff80000;
const CHARACTERS_PER_FUEL = 2;
/** From this length on, `TextEncoder` is faster than a loop. */
const LONG_TEXT = 64;

const encoder = new TextEncoder();

export function checkTextLength(length: number): void {
  if (length <= MAX_TEXT_LENGTH) return;
  throw new HostCallError(
    `A text of ${length} characters cannot enter or leave the sandbox. The most is ${MAX_TEXT_LENGTH}.`,
  );
}

/**
 * Direct access is many times faster than the handles of the quickjs-emscripten library, and unlike that library's C
 * strings it preserves NUL and lone surrogates.
 */
export class GuestValues {
  readonly #instance: QuickJsInstance;
  readonly #functions: QuickJsFunctions;
  readonly #memory: Memory;
  readonly #roots: Roots;
  readonly #double = new Float64Array(1);
  readonly #doubleWords = new Int32Array(this.#double.buffer);

  constructor(instance: QuickJsInstance) {
    this.#instance = instance;
    this.#functions = instance.functions;
    this.#memory = instance.memory;
    this.#roots = instance.roots;
  }

  free(value: Handle): void {
    this.#functions.freeValue(this.#roots.context, value);
  }

  isException(value: Handle): boolean {
    return this.#tag(value) === Tag.exception;
  }

  isInteger(value: Handle): boolean {
    return this.#tag(value) === Tag.int;
  }

  /** Moves `value` into the long-lived handle `target`, and frees the value that `target` held. */
  replace(target: Handle, value: Handle): void {
    const { bytes } = this.#memory;
    const old = bytes.slice(target, target + VALUE_BYTES);
    bytes.copyWithin(target, value, value + VALUE_BYTES).set(old, value);
    this.free(value);
  }

  call(callee: Handle, a: Handle, b?: Handle, c?: Handle, d?: Handle): Handle {
    const { context, argumentList, undefined: none } = this.#roots;
    const { words } = this.#memory;
    const list = argumentList >> 2;
    words[list] = a;
    words[list + 1] = b ?? none;
    words[list + 2] = c ?? none;
    words[list + 3] = d ?? none;
    return this.#functions.call(context, callee, none, MAX_ARGUMENTS, argumentList);
  }

  /** Writes a number to a scratch slot. The handle is valid until that slot is next used, and needs no freeing. */
  numberInSlot(slot: number, value: number): Handle {
    if (Object.is(value | 0, value)) return this.#fill(slot, value, Tag.int);
    // Any other NaN could be taken for a tagged pointer.
    if (Number.isNaN(value)) return this.#fill(slot, 0, NAN_HIGH_WORD - DOUBLE_SHIFT);
    this.#double[0] = value;
    return this.#fill(slot, this.#doubleWords[0], this.#doubleWords[1] - DOUBLE_SHIFT);
  }

  /** Takes a reference to a value that QuickJS passed as its 64 bits. */
  retain(bits: bigint): Handle {
    const value = this.#fill(0, Number(BigInt.asIntN(32, bits)), Number(bits >> 32n));
    return this.#functions.duplicate(this.#roots.context, value);
  }

  /** QuickJS allocates a string of the right size, and then the characters are written over it. */
  newString(text: string): Handle {
    // deno-lint-ignore no-control-regex
    const wide = /[^\x00-\xff]/.test(text);
    const size = wide ? text.length * 2 : text.length;
    const filler = this.#functions.malloc(size + 1);
    this.#memory.bytes.fill(1, filler, filler + size)[filler + size] = 0;
    const value = this.#functions.newString(this.#roots.context, filler);
    this.#functions.free(filler);

    const { bytes, words } = this.#memory;
    const string = words[value >> 2];
    const start = string + StringOffset.characters;
    if (wide) {
      words[(string + StringOffset.length) >> 2] = text.length | WIDE_BIT;
      this.#memory.text.write(text, start, size, "utf16le");
    } else if (size < LONG_TEXT || encoder.encodeInto(text, bytes.subarray(start, start + size)).read < size) {
      // UTF-8 matches QuickJS's one-byte strings only for ASCII, so copy short or non-ASCII text by character.
      for (let i = 0; i < size; i++) bytes[start + i] = text.charCodeAt(i);
    }
    return value;
  }

  /**
   * A number or a string as itself, and anything else as `undefined`.
   * @throws {HostCallError} if the string is too long.
   */
  read(value: Handle): number | string | undefined {
    const tag = this.#tag(value);
    const payload = this.#memory.words[value >> 2];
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
      // Any other error is a trap, after which the heap must not be touched.
      if (error instanceof HostCallError) this.free(value);
      throw error;
    }
    this.free(value);
    return result;
  }

  #tag(value: Handle): number {
    return this.#memory.words[(value >> 2) + 1];
  }

  #fill(slot: number, payload: number, tag: number): Handle {
    const value = this.#roots.slots + slot * VALUE_BYTES;
    this.#memory.words[value >> 2] = payload;
    this.#memory.words[(value >> 2) + 1] = tag;
    return value;
  }

  #readString(string: number): string {
    const header = this.#memory.words[(string + StringOffset.length) >> 2];
    const length = header & ~WIDE_BIT;
    checkTextLength(length);
    if (length >= CHARACTERS_PER_FUEL) this.#instance.charge(Math.floor(length / CHARACTERS_PER_FUEL));
    const start = string + StringOffset.characters;
    const { text } = this.#memory;
    return header < 0
      ? text.toString("utf16le", start, start + 2 * length)
      : text.toString("latin1", start, start + length);
  }

  /** Long concatenations are kept as trees, which `String()` flattens. */
  #readRope(rope: Handle): string {
    const flat = this.call(this.#roots.stringFunction, rope);
    if (this.#tag(flat) === Tag.string) return this.take(flat) as string;
    this.free(flat);
    throw new HostCallError("stack overflow");
  }
}
