const PAGE_BYTES = 4096;
const PAGE_WORDS = PAGE_BYTES / 4;

/** The start and end of a stretch of memory, in bytes. */
export type Span = readonly [number, number];

/** The pages of a memory that hold anything but zeros. */
export interface Pages {
  /** Ascending. */
  readonly numbers: Uint32Array;
  readonly contents: Uint8Array;
}

export function savePages(memory: ArrayBuffer, spans: readonly Span[]): Pages {
  const numbers = Uint32Array.from(usedPages(memory, spans));
  const contents = new Uint8Array(numbers.length * PAGE_BYTES);
  numbers.forEach((page, i) => contents.set(new Uint8Array(memory, page * PAGE_BYTES, PAGE_BYTES), i * PAGE_BYTES));
  return { numbers, contents };
}

/** Clears the spans and puts the saved pages back. A page that was never used is not written, so it takes no room. */
export function loadPages(memory: ArrayBuffer, spans: readonly Span[], { numbers, contents }: Pages): void {
  const bytes = new Uint8Array(memory);
  for (const page of usedPages(memory, spans)) bytes.fill(0, page * PAGE_BYTES, (page + 1) * PAGE_BYTES);
  numbers.forEach((page, i) => bytes.set(contents.subarray(i * PAGE_BYTES, (i + 1) * PAGE_BYTES), page * PAGE_BYTES));
}

function usedPages(memory: ArrayBuffer, spans: readonly Span[]): number[] {
  const words = new Int32Array(memory);
  const used: number[] = [];
  for (const [start, end] of spans) {
    for (let page = Math.floor(start / PAGE_BYTES); page * PAGE_BYTES < end; page++) {
      if (!isZero(words, page * PAGE_WORDS)) used.push(page);
    }
  }
  return used;
}

function isZero(words: Int32Array, start: number): boolean {
  for (let i = start; i < start + PAGE_WORDS; i += 4) {
    if (words[i] | words[i + 1] | words[i + 2] | words[i + 3]) return false;
  }
  return true;
}
