/** Writes and reads numbers and strings as a stream of bits, using fewer bits for smaller numbers. */

/** Bytes could not be decoded as a frame. The error's text quotes nothing from them but numbers. */
export class WireError extends Error {
  override readonly name = "WireError";
}

/** The error for bytes that no encoder would have written. */
export function damagedFrame(problem: string): WireError {
  return new WireError(`Cannot read the frame: it is damaged (${problem}).`);
}

/**
 * The size classes of a whole number. It is written as N ones, a zero, and then `WIDTHS[N]` bits. A number too large
 * for the last class is written as five ones, its width, and then that many bits.
 */
const WIDTHS = [0, 1, 5, 11, 15];
const WIDTH_BITS = 6;
const MAX_WIDTH = 53;
/** The most bits that fit in a 32-bit integer beside a part-filled byte. */
const MAX_CHUNK_BITS = 22;

/** Packs values into bytes, most significant bit first. */
export class BitWriter {
  #bytes = new Uint8Array(64);
  #length = 0;
  #pending = 0;
  #pendingBits = 0;

  /** Writes a whole number below `2 ** count`. */
  bits(value: number, count: number): void {
    if (count > MAX_CHUNK_BITS) {
      this.bits(Math.floor(value / 2 ** MAX_CHUNK_BITS), count - MAX_CHUNK_BITS);
      return this.bits(value % 2 ** MAX_CHUNK_BITS, MAX_CHUNK_BITS);
    }
    if (this.#length + 4 > this.#bytes.length) {
      const larger = new Uint8Array(this.#bytes.length * 4);
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    const pending = (this.#pending << count) | value;
    let left = this.#pendingBits + count;
    while (left >= 8) this.#bytes[this.#length++] = pending >> (left -= 8);
    this.#pending = pending & ((1 << left) - 1);
    this.#pendingBits = left;
  }

  /** Writes a flag, and returns it. */
  flag(value: boolean): boolean {
    this.bits(value ? 1 : 0, 1);
    return value;
  }

  /** Writes a safe integer from 0 up. The smaller it is, the fewer bits it takes. */
  count(value: number): void {
    for (let ones = 0; ones < WIDTHS.length; ones++) {
      const width = WIDTHS[ones];
      if (value < 1 << width) return this.bits((((2 << ones) - 2) << width) | value, ones + 1 + width);
      value -= 1 << width;
    }
    const width = value.toString(2).length;
    this.bits((1 << WIDTHS.length) - 1, WIDTHS.length);
    this.bits(width, WIDTH_BITS);
    this.bits(value, width);
  }

  /** Writes any safe integer. 0 takes one bit. */
  integer(value: number): void {
    this.count(Math.abs(value));
    if (value !== 0) this.flag(value < 0);
  }

  /** Writes a finite number with no loss of precision. */
  exact(value: number): void {
    if (this.flag(Number.isSafeInteger(value))) return this.integer(value);
    const view = new DataView(new ArrayBuffer(8));
    view.setFloat64(0, value);
    this.bits(view.getUint32(0), 32);
    this.bits(view.getUint32(4), 32);
  }

  /** Writes UTF-16 code units, so that even a lone surrogate survives. */
  text(value: string): void {
    const width = this.flag(/^[ -~]*$/.test(value)) ? 7 : 16;
    this.count(value.length);
    for (let i = 0; i < value.length; i++) this.bits(value.charCodeAt(i), width);
  }

  /** Pads the last byte with zeros, and returns all the bytes. */
  finish(): Uint8Array {
    this.bits(0, -this.#pendingBits & 7);
    return this.#bytes.slice(0, this.#length);
  }
}

/** Reads what a {@link BitWriter} wrote. It throws a {@link WireError} rather than read past the end. */
export class BitReader {
  readonly #bytes: Uint8Array;
  #position = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  bits(count: number): number {
    if (this.#position + count > this.#bytes.length * 8) throw damagedFrame("it ends too soon");
    let value = 0;
    while (count > 0) {
      const left = 8 - (this.#position & 7);
      const taken = Math.min(left, count);
      value = value * (1 << taken) + ((this.#bytes[this.#position >>> 3] >> (left - taken)) & ((1 << taken) - 1));
      this.#position += taken;
      count -= taken;
    }
    return value;
  }

  flag(): boolean {
    return this.bits(1) === 1;
  }

  /** Reads a whole number, and throws if it is above `max`. */
  count(max: number = Number.MAX_SAFE_INTEGER): number {
    let value = 0;
    let ones = 0;
    while (ones < WIDTHS.length && this.flag()) value += 1 << WIDTHS[ones++];
    const width = ones < WIDTHS.length ? WIDTHS[ones] : this.bits(WIDTH_BITS);
    value += this.bits(width);
    if (width > MAX_WIDTH || value > max) throw damagedFrame("a number is too large");
    return value;
  }

  integer(): number {
    const size = this.count();
    return size !== 0 && this.flag() ? -size : size;
  }

  exact(): number {
    if (this.flag()) return this.integer();
    const view = new DataView(new ArrayBuffer(8));
    view.setUint32(0, this.bits(32));
    view.setUint32(4, this.bits(32));
    return view.getFloat64(0);
  }

  text(): string {
    const width = this.flag() ? 7 : 16;
    const length = this.count(this.#bytes.length * 8 / width);
    return Array.from({ length }, () => String.fromCharCode(this.bits(width))).join("");
  }

  /** The bytes after the one that was last read from. */
  rest(): Uint8Array {
    return this.#bytes.subarray(Math.ceil(this.#position / 8));
  }
}
