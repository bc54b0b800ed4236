/** Implements `Query.chunks`, which passes each table's typed arrays straight to the callback. */
import { wrongValueError } from "../schema/schema.ts";
import { readOnlyError, type RowCallback } from "./component_view.ts";
import type { ChunkColumn, InvalidWrite, QueryChunk, QuerySource } from "./ports.ts";
import type { DataTerm, QuerySpec } from "./terms.ts";

export class ChunkLoop {
  readonly #terms: readonly DataTerm[];
  readonly #source: QuerySource;
  readonly #owner: string;
  /** The number of data terms, or 0 if any is optional or `has`, since a chunk may then lack its column. */
  readonly #fixedTermCount: number;

  constructor({ data }: QuerySpec, source: QuerySource, owner: string) {
    this.#terms = data;
    this.#source = source;
    this.#owner = owner;
    this.#fixedTermCount = data.some(({ term, optional }) => optional || term === "has") ? 0 : data.length;
  }

  /** A typed array cannot refuse a write, so the writes are checked when the last chunk has been visited. */
  run(callback: RowCallback): void {
    const chunks = this.#source.beginChunks();
    let invalid: InvalidWrite | undefined;
    try {
      this.#visitAll(chunks, callback);
    } finally {
      invalid = this.#source.endChunks();
    }
    if (!invalid) return;
    const { term, schema } = this.#terms[invalid.term];
    throw term === "read"
      ? readOnlyError(schema, schema.names[invalid.field], this.#owner)
      : wrongValueError(schema, invalid.field, invalid.value);
  }

  #visitAll(chunks: readonly QueryChunk[], callback: RowCallback): void {
    const size = this.#fixedTermCount;
    for (let at = 0; at < chunks.length; at++) {
      const chunk = chunks[at];
      const { count, spans, columns, entities } = chunk;
      // The commonest numbers of terms have their own calls, so that a small table costs no more than one call.
      if (spans) {
        for (let i = 0; i < spans.length; i += 2) this.#visit(callback, chunk, spans[i], spans[i + 1]);
      } else if (size === 1) callback(count, columns[0]!.named, entities);
      else if (size === 2) callback(count, columns[0]!.named, columns[1]!.named, entities);
      else if (size === 3) callback(count, columns[0]!.named, columns[1]!.named, columns[2]!.named, entities);
      else this.#visit(callback, chunk, 0, count);
    }
  }

  #visit(callback: RowCallback, { count, columns, entities }: QueryChunk, from: number, to: number): void {
    const terms = this.#terms;
    const isWhole = to - from === count;
    const items: unknown[] = [to - from];
    for (let index = 0; index < terms.length; index++) {
      const column = columns[index];
      if (terms[index].term === "has") items.push(column !== undefined);
      else items.push(isWhole ? column?.named : column && subarraysOf(column, from, to));
    }
    items.push(isWhole ? entities : entities.subarray(from, to));
    callback.apply(undefined, items);
  }
}

function subarraysOf({ named }: ChunkColumn, from: number, to: number): ChunkColumn["named"] {
  const subarrays: Record<string, ChunkColumn["named"][string]> = {};
  for (const name in named) subarrays[name] = named[name].subarray(from, to);
  return Object.freeze(subarrays);
}
