/** A growable byte buffer, in which a recording collects its frames, buttons and hashes. */

/** Bytes that can be appended to and truncated. */
export class ByteLog {
  #bytes = new Uint8Array(1024);
  #length = 0;

  get length(): number {
    return this.#length;
  }

  /** A view of the contents, valid until the next change. */
  get bytes(): Uint8Array {
    return this.#bytes.subarray(0, this.#length);
  }

  append(bytes: ArrayLike<number>): void {
    const length = this.#length + bytes.length;
    if (length > this.#bytes.length) {
      const larger = new Uint8Array(Math.ceil(length * 1.5));
      larger.set(this.bytes);
      this.#bytes = larger;
    }
    this.#bytes.set(bytes, this.#length);
    this.#length = length;
  }

  /** Appends a 32-bit word, little-endian. */
  appendWord(word: number): void {
    this.append([word, word >>> 8, word >>> 16, word >>> 24]);
  }

  truncate(length: number): void {
    this.#length = Math.min(this.#length, length);
  }
}

/** Reads what {@link ByteLog.appendWord} wrote. */
export function wordAt(bytes: Uint8Array, offset: number): number {
  return (bytes[offset] | bytes[offset + 1] << 8 | bytes[offset + 2] << 16 | bytes[offset + 3] << 24) >>> 0;
}
