import type { Chunk, QuerySource } from "./ports.ts";
import type { RowLender } from "./row_lender.ts";
import type { DataTerm, QuerySpec } from "./terms.ts";
import { type Callback, type Cursor, cursorFor } from "./view.ts";

/** The cursors of one loop, and how they are given to its callback. */
interface Crew {
  /** By data term. */
  readonly cursors: readonly (Cursor | undefined)[];
  /** Those whose components the chunk in hand has. */
  moving: readonly Cursor[];
  items: readonly unknown[];
}

/** A query's `each`, which moves one set of views from row to row. */
export class EachLoop {
  readonly #terms: readonly DataTerm[];
  readonly #source: QuerySource;
  readonly #owner: string;
  /** Whether every row has a view for every term. */
  readonly #isUniform: boolean;
  /** By depth: a loop inside another needs cursors of its own. */
  readonly #crews: Crew[] = [];
  #depth = 0;

  constructor({ data }: QuerySpec, source: QuerySource, owner: string) {
    this.#terms = data;
    this.#source = source;
    this.#owner = owner;
    this.#isUniform = data.every(({ term, optional }) => term !== "has" && !optional);
  }

  /** `lender` is whatever else gives out views of these rows. */
  run(chunks: readonly Chunk[], callback: Callback, lender: RowLender | undefined): void {
    const source = this.#source;
    const crew = this.#crews[this.#depth] ??= this.#hire();
    const { cursors } = crew;
    this.#depth++;
    try {
      for (let at = 0; at < chunks.length; at++) {
        const { count, columns, spans, entities } = chunks[at];
        if (!this.#isUniform) cast(crew, columns);
        for (let term = 0; term < cursors.length; term++) {
          if (columns[term]) cursors[term]?.aim(columns[term]!, source.changeTick);
        }
        const { moving, items } = crew;
        for (let i = 0; i < (spans ? spans.length : 2); i += 2) {
          let from = spans ? spans[i] : 0;
          const to = spans ? spans[i + 1] : count;
          if (source.visit && this.#depth === 1 && !lender?.isLending) {
            from = source.visit({ callback, moving, items, entities, from, to });
          }
          if (from < to) visit(callback, moving, items, entities, from, to);
        }
      }
    } finally {
      for (let term = 0; term < cursors.length; term++) cursors[term]?.expire();
      this.#depth--;
    }
  }

  #hire(): Crew {
    const cursors = this.#terms.map((term) => cursorFor(term, this.#owner));
    const moving = cursors.filter((cursor) => cursor !== undefined);
    return { cursors, moving, items: moving.map(({ view }) => view) };
  }
}

/** Fits a crew to the components that a chunk has. */
function cast(crew: Crew, columns: Chunk["columns"]): void {
  const moving: Cursor[] = [];
  const items: unknown[] = [];
  for (let term = 0; term < columns.length; term++) {
    const cursor = crew.cursors[term];
    if (cursor && columns[term]) moving.push(cursor);
    items.push(cursor ? columns[term] && cursor.view : columns[term] !== undefined);
  }
  crew.moving = moving;
  crew.items = items;
}

/** The commonest shapes are spelt out, because an interpreter pays dearly for a spread. */
function visit(
  callback: Callback,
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
