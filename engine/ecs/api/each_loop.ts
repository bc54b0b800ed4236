/** Implements `Query.each`, which reuses one set of component views and moves them from row to row. */
import type { QueryChunk, QuerySource } from "./ports.ts";
import type { DataTerm, QuerySpec } from "./terms.ts";
import { type Cursor, cursorFor, type RowCallback } from "./component_view.ts";

/** The callback's arguments, shared by all chunks that have the same optional components. */
interface CallbackArgs {
  /** The cursors of the components that are present, which move from row to row. */
  readonly moving: readonly Cursor[];
  readonly items: readonly unknown[];
}

/** The cursors of one loop. */
interface CursorSet {
  /** Indexed by data term. */
  readonly cursors: readonly (Cursor | undefined)[];
  /** Indexed by a mask that has a bit for each data term that the chunk lacks. */
  readonly argsByMissing: CallbackArgs[];
}

export class EachLoop {
  readonly #terms: readonly DataTerm[];
  readonly #source: QuerySource;
  readonly #owner: string;
  readonly #hasOpenViews: () => boolean;
  /** Indexed by nesting depth, because a loop inside another loop needs its own cursors. */
  readonly #cursorSets: CursorSet[] = [];
  #depth = 0;

  /**
   * `hasOpenViews` says whether `get` or an iterator has given out views of these rows. A callback can do so at any
   * time.
   */
  constructor({ data }: QuerySpec, source: QuerySource, owner: string, hasOpenViews: () => boolean) {
    this.#terms = data;
    this.#source = source;
    this.#owner = owner;
    this.#hasOpenViews = hasOpenViews;
  }

  run(chunks: readonly QueryChunk[], callback: RowCallback): void {
    const source = this.#source;
    const { cursors, argsByMissing } = this.#cursorSets[this.#depth] ??= this.#createCursors();
    this.#depth++;
    try {
      for (let at = 0; at < chunks.length; at++) {
        const { count, columns, spans, entities } = chunks[at];
        let missing = 0;
        for (let term = 0; term < cursors.length; term++) {
          if (columns[term]) cursors[term]?.setColumn(columns[term]!, source.changeTick);
          else missing |= 1 << term;
        }
        const { moving, items } = argsByMissing[missing] ??= callbackArgsOf(cursors, columns);
        for (let i = 0; i < (spans ? spans.length : 2); i += 2) {
          let from = spans ? spans[i] : 0;
          const to = spans ? spans[i + 1] : count;
          if (source.visit && this.#depth === 1 && !this.#hasOpenViews()) {
            from = source.visit({ callback, moving, items, entities, from, to });
          }
          if (from < to) visitRows(callback, moving, items, entities, from, to);
        }
      }
    } finally {
      for (let term = 0; term < cursors.length; term++) cursors[term]?.expire();
      this.#depth--;
    }
  }

  #createCursors(): CursorSet {
    return { cursors: this.#terms.map((term) => cursorFor(term, this.#owner)), argsByMissing: [] };
  }
}

function callbackArgsOf(cursors: CursorSet["cursors"], columns: QueryChunk["columns"]): CallbackArgs {
  return {
    moving: cursors.filter((cursor, term): cursor is Cursor => cursor !== undefined && columns[term] !== undefined),
    items: cursors.map((cursor, term) => cursor ? columns[term] && cursor.view : columns[term] !== undefined),
  };
}

/** Calls back for each row. One to three terms have their own loops, because spreading arguments is slow in QuickJS. */
function visitRows(
  callback: RowCallback,
  moving: readonly Cursor[],
  items: readonly unknown[],
  entities: Float64Array,
  from: number,
  to: number,
): void {
  const size = moving.length === items.length ? items.length : 0;
  if (size === 1) {
    const a = moving[0], first = items[0];
    for (let row = from; row < to; row++) callback(first, entities[a.row = row]);
  } else if (size === 2) {
    const a = moving[0], b = moving[1], first = items[0], second = items[1];
    for (let row = from; row < to; row++) callback(first, second, entities[a.row = b.row = row]);
  } else if (size === 3) {
    const a = moving[0], b = moving[1], c = moving[2], first = items[0], second = items[1], third = items[2];
    for (let row = from; row < to; row++) callback(first, second, third, entities[a.row = b.row = c.row = row]);
  } else {
    const last = items.length;
    const args = [...items, 0];
    for (let row = from; row < to; row++) {
      for (let i = 0; i < moving.length; i++) moving[i].row = row;
      args[last] = entities[row];
      callback.apply(undefined, args);
    }
  }
}
