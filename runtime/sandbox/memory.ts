import { Buffer } from "node:buffer";
import { MAX_MEMORY_BYTES } from "./limits.ts";
import { WASM_PAGE_BYTES } from "./wasm/binary.ts";

/**
 * A guest's linear memory, which grows on demand. It is of the shared kind, although one thread uses it, because then
 * growth leaves every view good, and V8 does not hasten its collections for room that is reserved and never touched.
 * A resizable buffer would keep views good too, but loops over them take three times as long.
 */
export class Memory {
  readonly wasm: WebAssembly.Memory;
  /** These cover all of it, and are replaced as it grows. */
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
