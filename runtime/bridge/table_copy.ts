/**
 * One table's copy in a query's guest buffer: where its rows go, which have been copied, and whether they are up to
 * date.
 */
import { Buffer } from "node:buffer";
import {
  copyRange,
  type DataTerm,
  type ExposedRows,
  type NumberArray,
  type TableChunk,
} from "../../engine/ecs/internal.ts";
import type { BufferLayout } from "../../sdk/guest/buffer_layout.ts";
import { FieldCopy } from "./field_copy.ts";

/** With fewer rows, comparing one number at a time is as fast. */
const MIN_ROWS_FOR_BYTE_COMPARISON = 128;

export class TableCopy {
  readonly chunk: TableChunk;
  /** The row of the buffer at which the table starts. */
  offset = 0;
  /** The fields that the query may write, and those that it may only read. */
  written: readonly FieldCopy[] = [];
  read: readonly FieldCopy[] = [];
  /** The rows that this run has fetched one at a time. */
  readonly singleRows: Set<number> = new Set();
  readonly #terms: readonly DataTerm[];
  #layout: BufferLayout | undefined;
  /** The `versionOf` the table when it was last copied whole, or -1 if the copy is out of date. */
  #version = -1;

  constructor(chunk: TableChunk, terms: readonly DataTerm[]) {
    this.chunk = chunk;
    this.#terms = terms;
  }

  /** Whether the buffer holds the whole table as it is now. */
  get isCurrent(): boolean {
    return this.#version === versionOf(this.chunk);
  }

  /** Marks the copy as up to date, or as possibly out of date. */
  set isCurrent(current: boolean) {
    this.#version = current ? versionOf(this.chunk) : -1;
  }

  /** Starts a run in which the table's rows begin at `offset` in this buffer. */
  place(layout: BufferLayout, offset: number): void {
    if (layout !== this.#layout || offset !== this.offset) this.#version = -1;
    if (layout !== this.#layout) {
      this.written = this.#createFieldCopies(layout, "write");
      this.read = this.#createFieldCopies(layout, "read");
    }
    this.#layout = layout;
    this.offset = offset;
    if (this.singleRows.size > 0) this.singleRows.clear();
  }

  /** Copies one row, unless this run already has. Like `sendAll`, it returns the cost in fuel. */
  sendRow(row: number): number {
    if (this.singleRows.has(row)) return 0;
    this.singleRows.add(row);
    return this.#send(row, row + 1);
  }

  /** Copies every row except those in `singleRows`, since the guest may already have written to them. */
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
    this.isCurrent = true;
    return cost + this.#send(from, this.chunk.count);
  }

  /**
   * Adds the buffer's rows that match the query to a list, in the order in which a world lists its own. `readsAreIntact`
   * says that the read-only fields still equal the table's. Returns the fuel that it costs to compare those.
   */
  listExposedRows(exposed: ExposedRows[], readsAreIntact: boolean): number {
    const { offset, chunk: { count, columns, spans = [0, count] } } = this;
    const { arrays: allArrays, changed } = this.#layout!;
    allArrays.forEach((arrays, term) => {
      if (!arrays) return;
      const isIntact = readsAreIntact && !changed[term];
      const original = isIntact ? { arrays: columns[term]!.arrays, offset: -offset, isSame: haveSameBytes } : undefined;
      for (let i = 0; i < spans.length; i += 2) {
        exposed.push({
          term,
          arrays,
          changed: changed[term],
          from: offset + spans[i],
          to: offset + spans[i + 1],
          original,
        });
      }
    });
    const comparedSingly = Math.min(count, MIN_ROWS_FOR_BYTE_COMPARISON * spans.length / 2);
    return this.read.length * ((comparedSingly >> 2) + (count >> 5));
  }

  /** Marks the rows that the guest has flagged as written, and clears the flags for the next run. */
  commitFlags(from: number, to: number, changeTick: number): void {
    this.#layout!.changed.forEach((flags, term) => {
      if (!flags) return;
      const { changed } = this.chunk.columns[term]!;
      for (let row = from; changed && row < to; row++) if (flags[this.offset + row]) changed[row] = changeTick;
      flags.fill(0, this.offset + from, this.offset + to);
    });
  }

  #send(from: number, to: number): number {
    if (from === to) return 0;
    const { written, read, offset } = this;
    copyRange(this.chunk.entities, this.#layout!.entities, offset, from, to);
    for (let i = 0; i < written.length; i++) written[i].send(offset, from, to);
    for (let i = 0; i < read.length; i++) read[i].send(offset, from, to);
    for (const flags of this.#layout!.changed) flags?.fill(0, offset + from, offset + to);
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

function haveSameBytes(array: NumberArray, original: NumberArray, offset: number, from: number, to: number): boolean {
  if (to - from < MIN_ROWS_FOR_BYTE_COMPARISON) return false;
  const bytes = ({ buffer, byteOffset, BYTES_PER_ELEMENT: size }: NumberArray, start: number): Uint8Array =>
    new Uint8Array(buffer, byteOffset + start * size, (to - from) * size);
  return Buffer.compare(bytes(array, from), bytes(original, offset + from)) === 0;
}

/** Sums the versions of the table and its columns. Versions only grow, so any change alters the sum. */
function versionOf({ table, columns }: TableChunk): number {
  let sum = table.version;
  for (let term = 0; term < columns.length; term++) sum += columns[term]?.info.version ?? 0;
  return sum;
}
