/** Saves, clears and restores the non-zero pages of a guest's memory, which keeps snapshots small. */
import type { Memory } from "./memory.ts";

const PAGE_BYTES = 1024;
const PAGE_WORDS = PAGE_BYTES / 4;

/** The start and the exclusive end of a range of memory, in bytes. */
export type ByteRange = readonly [number, number];

/** The pages of a memory that hold anything but zeros. */
export interface SavedPages {
  /** Where they were, in ascending order. */
  readonly spans: readonly ByteRange[];
  readonly contents: Uint8Array;
}

/** Copies the non-zero pages within these ranges. */
export function savePages(memory: Memory, within: readonly ByteRange[]): SavedPages {
  const spans = within.flatMap(([start, end]) => nonZeroRanges(memory.words, start, end));
  const contents = new Uint8Array(spans.reduce((bytes, [start, end]) => bytes + end - start, 0));
  let offset = 0;
  for (const [start, end] of spans) {
    contents.set(memory.bytes.subarray(start, end), offset);
    offset += end - start;
  }
  return { spans, contents };
}

/** Zeroes these ranges. Pages that are already zero are not written, so the system need not commit them. */
export function clearPages(memory: Memory, within: readonly ByteRange[]): void {
  for (const span of within) {
    for (const [start, end] of nonZeroRanges(memory.words, ...span)) memory.bytes.fill(0, start, end);
  }
}

/** Puts saved pages back where they were. */
export function loadPages(memory: Memory, { spans, contents }: SavedPages): void {
  let offset = 0;
  for (const [start, end] of spans) memory.bytes.set(contents.subarray(offset, offset += end - start), start);
}

function nonZeroRanges(words: Int32Array, start: number, end: number): ByteRange[] {
  const spans: [number, number][] = [];
  for (let page = start - start % PAGE_BYTES; page < end; page += PAGE_BYTES) {
    if (isZero(words, page >> 2)) continue;
    const last = spans.at(-1);
    if (last?.[1] === page) last[1] += PAGE_BYTES;
    else spans.push([page, page + PAGE_BYTES]);
  }
  return spans;
}

function isZero(words: Int32Array, start: number): boolean {
  for (let i = start; i < start + PAGE_WORDS; i += 4) {
    if (words[i] | words[i + 1] | words[i + 2] | words[i + 3]) return false;
  }
  return true;
}
