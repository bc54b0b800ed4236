/** Walks the heap of QuickJS's allocator to zero the memory that has been freed. */
import type { Memory } from "./memory.ts";
import { HEAP_START } from "./quickjs.ts";

/**
 * QuickJS allocates with dlmalloc. Its chunks are contiguous, and the second word of each holds its size and these
 * flags. A free chunk starts with the free-list pointers, which must be kept.
 */
const FLAGS = 7;
const IN_USE = 2;
const LINK_BYTES = 32;

/** Zeroes what the guest has freed below `end`, so that a snapshot can leave it out. */
export function wipeFreeChunks({ words, bytes }: Memory, end: number): void {
  for (let chunk = HEAP_START; chunk < end;) {
    const head = words[(chunk >> 2) + 1];
    const next = chunk + (head & ~FLAGS);
    if (next <= chunk || next > end) return;
    if (!(head & IN_USE)) bytes.fill(0, chunk + LINK_BYTES, next);
    chunk = next;
  }
}
