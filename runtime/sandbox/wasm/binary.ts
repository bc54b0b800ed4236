/**
 * Reads and writes the basic encodings of the WebAssembly binary format: LEB128 numbers, vectors, names and sections.
 */

export const Section = { type: 1, import: 2, function: 3, global: 6, export: 7, code: 10 } as const;
export const Kind = { function: 0, table: 1, memory: 2, global: 3 } as const;
export const ValueType = { none: 0x40, i64: 0x7e, i32: 0x7f } as const;
export const FUNCTION_TYPE = 0x60;
export const WASM_PAGE_BYTES = 65536;

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

export type Bytes = Uint8Array | readonly number[];

export interface ModuleSection {
  readonly id: number;
  readonly content: Bytes;
}

export class WasmReader {
  position = 0;

  constructor(readonly bytes: Uint8Array) {}

  get done(): boolean {
    return this.position >= this.bytes.length;
  }

  byte(): number {
    if (this.done) throw new Error("The WebAssembly binary ends too soon");
    return this.bytes[this.position++];
  }

  /** Reads an unsigned LEB128 number. It also steps over a signed one. */
  unsigned(): number {
    let value = 0;
    for (let scale = 1;; scale *= 128) {
      const byte = this.byte();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
  }

  /** Reads a length and that many bytes. */
  sized(): Uint8Array {
    const length = this.unsigned();
    return this.bytes.subarray(this.position, this.position += length);
  }

  name(): string {
    return new TextDecoder().decode(this.sized());
  }

  vector<T>(readItem: (reader: WasmReader) => T): T[] {
    return Array.from({ length: this.unsigned() }, () => readItem(this));
  }

  rest(): Uint8Array {
    return this.bytes.subarray(this.position);
  }
}

export function unsigned(value: number): number[] {
  return value < 0x80 ? [value] : [value & 0x7f | 0x80, ...unsigned(value >>> 7)];
}

export function signed(value: number): number[] {
  return value >= -0x40 && value < 0x40 ? [value & 0x7f] : [value & 0x7f | 0x80, ...signed(value >> 7)];
}

export function concat(parts: readonly Bytes[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

export function sized(content: Bytes): Uint8Array {
  return concat([unsigned(content.length), content]);
}

export function name(text: string): Uint8Array {
  return sized(new TextEncoder().encode(text));
}

export function vector(items: readonly Bytes[]): Uint8Array {
  return concat([unsigned(items.length), ...items]);
}

export function readSections(binary: Uint8Array): { id: number; content: Uint8Array }[] {
  const reader = new WasmReader(binary.subarray(HEADER.length));
  const sections = [];
  while (!reader.done) sections.push({ id: reader.byte(), content: reader.sized() });
  return sections;
}

export function writeModule(sections: readonly ModuleSection[]): Uint8Array<ArrayBuffer> {
  return concat([HEADER, ...sections.flatMap(({ id, content }) => [[id], unsigned(content.length), content])]);
}
