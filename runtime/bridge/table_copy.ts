import type { DataTerm, TableChunk } from "../../engine/ecs/internal.ts";
import type { BufferLayout } from "../../sdk/guest/buffer_layout.ts";
import { copyRange, FieldCopy } from "./field_copy.ts";

/** Where one table's rows go in the guest's buffer, and what is there now. */
export class TableCopy {
  readonly chunk: TableChunk;
  /** The row of the buffer at which the table starts. */
  offset = 0;
  /** The fields that the query may write, and those that it may only read. */
  written: readonly FieldCopy[] = [];
  read: readonly FieldCopy[] = [];
  /** The rows that this run has fetched singly. */
  readonly singleRows: Set<number> = new Set();
  /** Whether this run has copied the whole table. */
  isFresh = false;
  readonly #terms: readonly DataTerm[];
  #layout: BufferLayout | undefined;
  /** The version of the table and its columns that the buffer holds a whole copy of, or -1. */
  #version = -1;

  constructor(chunk: TableChunk, terms: readonly DataTerm[]) {
    this.chunk = chunk;
    this.#terms = terms;
  }

  /** Whether the buffer holds the whole table as it is now. */
  get isCurrent(): boolean {
    return this.#version === versionOf(this.chunk);
  }

  /** Says that it does, or that it may not. */
  set isCurrent(current: boolean) {
    this.#version = current ? versionOf(this.chunk) : -1;
  }

  /** Starts a run in which the table has this place. */
  place(layout: BufferLayout, offset: number): void {
    if (layout !== this.#layout || offset !== this.offset) this.#version = -1;
    if (layout !== this.#layout) {
      this.written = this.#createFieldCopies(layout, "write");
      this.read = this.#createFieldCopies(layout, "read");
    }
    this.#layout = layout;
    this.offset = offset;
    this.isFresh = false;
    if (this.singleRows.size > 0) this.singleRows.clear();
  }

  /** Copies one row, unless this run has. Like `sendAll`, it returns the cost in fuel. */
  sendRow(row: number): number {
    if (this.singleRows.has(row)) return 0;
    this.singleRows.add(row);
    return this.#send(row, row + 1);
  }

  /** Copies around the rows that were fetched singly, since the guest may have written to those. */
  sendAll(): number {
    if (this.isCurrent) return 0;
    let from = 0;
    let cost = 0;
    if (this.singleRows.size > 0) {
      for (const row of [...this.singleRows].sort((a, b) => a - b)) {
        cost += this.#send(from, row);
        from = row + 1;
      }
    }
    this.isCurrent = this.isFresh = true;
    return cost + this.#send(from, this.chunk.count);
  }

  #send(from: number, to: number): number {
    if (from === to) return 0;
    const { written, read, offset } = this;
    copyRange(this.chunk.entities, this.#layout!.entities, offset, from, to);
    for (let i = 0; i < written.length; i++) written[i].send(offset, from, to);
    for (let i = 0; i < read.length; i++) read[i].send(offset, from, to);
    return (1 + written.length + read.length) * (4 + ((to - from) >> 3));
  }

  #createFieldCopies({ arrays }: BufferLayout, access: DataTerm["term"]): FieldCopy[] {
    return arrays.flatMap((fields, term) =>
      this.#terms[term].term === access && fields
        ? fields.flatMap((copy, field) => copy ? new FieldCopy(this.chunk.columns[term]!, field, copy) : [])
        : []
    );
  }
}

/** Versions only grow, so their sum is the same only if each is. */
function versionOf({ table, columns }: TableChunk): number {
  let sum = table.version;
  for (let term = 0; term < columns.length; term++) sum += columns[term]?.info.version ?? 0;
  return sum;
}
