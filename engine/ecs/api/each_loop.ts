/** Implements `Query.each`, which reuses component views and moves them from row to row. */
import { Cursor, expiredRow, type RowCallback, type RowPosition } from "./component_view.ts";
import type { QueryChunk, QuerySource } from "./ports.ts";
import type { DataTerm, QuerySpec } from "./terms.ts";

/** The views of one row. */
interface CursorSet {
  readonly position: RowPosition;
  /** Indexed by data term. A term that gives no view has none. */
  readonly cursors: readonly (Cursor | undefined)[];
  /** The callback's arguments before the entity. */
  readonly items: readonly unknown[];
}

/**
 * The set for the next row, and the set for the row after it. Rows alternate between two sets, so that a view that the
 * callback keeps by mistake has expired in the following row, and throws instead of showing that row's data.
 */
type CursorSets = [next: CursorSet, after: CursorSet];

export class EachLoop {
  readonly #terms: readonly DataTerm[];
  readonly #source: QuerySource;
  readonly #owner: string;
  readonly #expired: number;
  /**
   * Indexed by nesting depth, because a loop inside another loop needs its own cursors, and then by a mask that has a
   * bit for each data term that the chunk lacks.
   */
  readonly #sets: CursorSets[][] = [];
  #depth = 0;

  constructor({ data }: QuerySpec, source: QuerySource, owner: string) {
    this.#terms = data;
    this.#source = source;
    this.#owner = owner;
    this.#expired = expiredRow(data, "call of each's callback");
  }

  run(chunks: readonly QueryChunk[], callback: RowCallback): void {
    const expired = this.#expired;
    const setsByMissing = this.#sets[this.#depth++] ??= [];
    let sets: CursorSets | undefined;
    try {
      for (let at = 0; at < chunks.length; at++) {
        const chunk = chunks[at];
        const { columns, spans = [0, chunk.count] } = chunk;
        let missing = 0;
        for (let term = 0; term < columns.length; term++) if (!columns[term]) missing |= 1 << term;
        sets = setsByMissing[missing] ??= [this.#createSet(columns), this.#createSet(columns)];
        this.#bind(sets, chunk);
        for (let i = 0; i < spans.length; i += 2) {
          visitRows(callback, sets[0], sets[1], expired, chunk.entities, spans[i], spans[i + 1]);
          if ((spans[i + 1] - spans[i]) % 2 === 1) sets.reverse();
        }
      }
    } catch (error) {
      // Expire the views of the row that threw, and make its set the later one, as if the row had finished.
      if (sets && sets[0].position.row !== expired) sets.reverse();
      if (sets) sets[1].position.row = expired;
      throw error;
    } finally {
      this.#depth--;
    }
  }

  #createSet(columns: QueryChunk["columns"]): CursorSet {
    const position = { row: this.#expired };
    const terms = this.#terms;
    const cursors = terms.map((term, at) =>
      term.term !== "has" && columns[at] ? new Cursor(term, position, this.#owner) : undefined
    );
    const items = terms.map(({ term }, at) => term === "has" ? columns[at] !== undefined : cursors[at]?.view);
    return { position, cursors, items };
  }

  /** Points the cursors at a chunk's columns. */
  #bind(sets: CursorSets, { columns, count }: QueryChunk): void {
    const source = this.#source;
    for (let set = 0; set < 2; set++) {
      const { cursors } = sets[set];
      for (let term = 0; term < cursors.length; term++) {
        const cursor = cursors[term];
        if (!cursor) continue;
        cursor.setColumn(columns[term]!, source.changeTick);
        source.optimizeView?.(cursor, count);
      }
    }
  }
}

/**
 * Calls back for each row, with the two sets in turn. One to three terms have their own loops, because spreading
 * arguments is slow in QuickJS.
 */
function visitRows(
  callback: RowCallback,
  { position: first, items: a }: CursorSet,
  { position: second, items: b }: CursorSet,
  expired: number,
  entities: Float64Array,
  from: number,
  to: number,
): void {
  const a0 = a[0], a1 = a[1], a2 = a[2], b0 = b[0], b1 = b[1], b2 = b[2];
  if (a.length === 1) {
    for (let row = from; row < to; row++) {
      callback(a0, entities[first.row = row]);
      first.row = expired;
      if (++row < to) callback(b0, entities[second.row = row]);
      second.row = expired;
    }
  } else if (a.length === 2) {
    for (let row = from; row < to; row++) {
      callback(a0, a1, entities[first.row = row]);
      first.row = expired;
      if (++row < to) callback(b0, b1, entities[second.row = row]);
      second.row = expired;
    }
  } else if (a.length === 3) {
    for (let row = from; row < to; row++) {
      callback(a0, a1, a2, entities[first.row = row]);
      first.row = expired;
      if (++row < to) callback(b0, b1, b2, entities[second.row = row]);
      second.row = expired;
    }
  } else {
    const last = a.length, firstArgs = a.slice(), secondArgs = b.slice();
    for (let row = from; row < to; row++) {
      firstArgs[last] = entities[first.row = row];
      callback.apply(undefined, firstArgs);
      first.row = expired;
      if (++row === to) break;
      secondArgs[last] = entities[second.row = row];
      callback.apply(undefined, secondArgs);
      second.row = expired;
    }
  }
}
