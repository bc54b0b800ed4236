/** Implements `Query.chunks`, which passes each table's typed arrays straight to the callback. */
import type { NumberArray } from "../schema/field.ts";
import type { ChunkColumn, QueryChunk, QuerySource } from "./ports.ts";
import type { DataTerm, QuerySpec } from "./terms.ts";
import { readOnlyError, type RowCallback } from "./component_view.ts";

export class ChunkLoop {
  readonly #terms: readonly DataTerm[];
  readonly #source: QuerySource;
  readonly #owner: string;
  /** The number of data terms, or 0 if any is optional or `has`, since a chunk may then lack its column. */
  readonly #fixedTermCount: number;
  /** Whether the check for writes to read-only columns has been done, or is not needed. */
  #readsChecked: boolean;

  constructor({ data }: QuerySpec, source: QuerySource, owner: string) {
    this.#terms = data;
    this.#source = source;
    this.#owner = owner;
    this.#fixedTermCount = data.some(({ term, optional }) => optional || term === "has") ? 0 : data.length;
    this.#readsChecked = source.checksReadOnlyColumns || data.every(({ term }) => term !== "read");
  }

  run(chunks: readonly QueryChunk[], callback: RowCallback): void {
    const size = this.#readsChecked ? this.#fixedTermCount : 0;
    for (let at = 0; at < chunks.length; at++) {
      const chunk = chunks[at];
      const { count, spans, columns, entities } = chunk;
      // The commonest numbers of terms have their own calls, so that a small table costs no more than one call.
      if (spans) {
        for (let i = 0; i < spans.length; i += 2) this.#visit(callback, chunk, spans[i], spans[i + 1]);
      } else if (size === 0 || columns[0]!.changed) this.#visit(callback, chunk, 0, count);
      else if (size === 1) callback(count, columns[0]!.named, entities);
      else if (size === 2 && !columns[1]!.changed) callback(count, columns[0]!.named, columns[1]!.named, entities);
      else if (size === 3 && !columns[1]!.changed && !columns[2]!.changed) {
        callback(count, columns[0]!.named, columns[1]!.named, columns[2]!.named, entities);
      } else this.#visit(callback, chunk, 0, count);
    }
  }

  #visit(callback: RowCallback, { columns, entities }: QueryChunk, from: number, to: number): void {
    const terms = this.#terms;
    const items: unknown[] = [to - from];
    for (let index = 0; index < terms.length; index++) {
      const { term } = terms[index];
      const column = columns[index];
      if (term === "write" && column?.changed) markChanged(column.changed, from, to, this.#source.changeTick);
      items.push(term === "has" ? column !== undefined : column && arraysFrom(column, from));
    }
    items.push(from === 0 ? entities : entities.subarray(from));
    if (this.#readsChecked) callback.apply(undefined, items);
    else this.#callAndCheckReads(() => callback(...items), columns, from, to);
  }

  /**
   * Calls the callback, and throws if it wrote to a read-only column. A typed array cannot be made read-only, and
   * comparing copies on every call would halve the speed, so only the first call is checked.
   */
  #callAndCheckReads(call: () => void, columns: QueryChunk["columns"], from: number, to: number): void {
    const copies = this.#terms.flatMap(({ term, schema }, index) =>
      Object.entries(term === "read" && columns[index]?.named || {}).map(([name, array]) => (
        { schema, name, array, copy: array.slice(from, to) }
      ))
    );
    call();
    for (const { schema, name, array, copy } of copies) {
      if (sameNumbers(array, from, copy)) continue;
      array.set(copy, from);
      throw readOnlyError(schema, name, this.#owner);
    }
    this.#readsChecked = true;
  }
}

/**
 * Sets the change tick of a range of rows. For a few rows, a loop is faster than calling out to the built-in `fill`.
 */
function markChanged(changed: Float64Array, from: number, to: number, changeTick: number): void {
  if (to - from > 32) changed.fill(changeTick, from, to);
  else for (let row = from; row < to; row++) changed[row] = changeTick;
}

function sameNumbers(array: NumberArray, from: number, copy: NumberArray): boolean {
  for (let i = 0; i < copy.length; i++) if (!Object.is(array[from + i], copy[i])) return false;
  return true;
}

function arraysFrom({ named }: ChunkColumn, from: number): ChunkColumn["named"] {
  if (from === 0) return named;
  return Object.fromEntries(Object.entries(named).map(([name, array]) => [name, array.subarray(from)]));
}
