/** A guest's WebAssembly memory, which grows on demand up to the limit, with typed views of it. */
import { Buffer } from "node:buffer";
import { MAX_MEMORY_BYTES } from "./limits.ts";
import { WASM_PAGE_BYTES } from "./wasm/binary.ts";

/**
 * The memory is declared `shared` although only one thread uses it, for two reasons: growth does not detach existing
 * views, and V8 does not collect garbage more often because of space that is reserved but never touched. A resizable
 * buffer would also keep views valid, but loops over its views take three times as long.
 */
export class Memory {
  readonly wasm: WebAssembly.Memory;
  /** These views cover the whole memory, and are replaced when it grows. */
  bytes!: Uint8Array;
  words!: Int32Array;
  text!: Buffer;

  constructor(bytes: number) {
    const [initial, maximum] = [bytes, MAX_MEMORY_BYTES].map(pagesFor);
    this.wasm = new WebAssembly.Memory({ initial, maximum, shared: true });
    this.#view();
  }

  /** Makes it at least this large. It never shrinks. */
  reserve(bytes: number): void {
    if (bytes <= this.bytes.length) return;
    this.wasm.grow(pagesFor(bytes - this.bytes.length));
    this.#view();
  }

  #view(): void {
    const { buffer } = this.wasm;
    this.bytes = new Uint8Array(buffer);
    this.words = new Int32Array(buffer);
    this.text = Buffer.from(buffer);
  }
}

/** How many of WebAssembly's pages it takes to hold this many bytes. */
export function pagesFor(bytes: number): number {
  return Math.ceil(bytes / WASM_PAGE_BYTES);
}
