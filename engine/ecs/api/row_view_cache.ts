/** Creates and caches the rows that a query's `get`, `single` and iterator return, whose views last for one run. */
import { Cursor, expiredRow, type RowPosition } from "./component_view.ts";
import type { QueryChunk, QuerySource } from "./ports.ts";
import type { RunState } from "./run_state.ts";
import type { DataTerm, QuerySpec } from "./terms.ts";

/** One entity's cached views. */
interface CachedRow extends RowPosition {
  readonly entity: number;
  /** Indexed by data term. */
  readonly cursors: (Cursor | undefined)[];
  /** The row that was returned in the current run. It is undefined if this run has not asked for it. */
  items: unknown[] | undefined;
}

/**
 * A view is expensive to create, so the next run that takes rows reuses it, but only ever for the same entity. A view
 * that user code keeps too long therefore throws, or reads that same entity's current data.
 */
export class RowViewCache {
  readonly #terms: readonly DataTerm[];
  readonly #source: QuerySource;
  readonly #owner: string;
  readonly #run: RunState;
  readonly #expired: number;
  readonly #byEntity = new Map<number, CachedRow>();
  /** The rows that the current run has asked for, and those that the run before it did. */
  #open: CachedRow[] = [];
  #previous: readonly CachedRow[] = [];

  constructor({ data }: QuerySpec, source: QuerySource, owner: string, run: RunState) {
    this.#terms = data;
    this.#source = source;
    this.#owner = owner;
    this.#run = run;
    this.#expired = expiredRow(data, "run");
  }

  row({ columns, entities }: QueryChunk, row: number): unknown[] {
    const entity = entities[row];
    const cached = this.#byEntity.get(entity) ?? this.#createRow(entity);
    if (cached.items) return cached.items.slice();
    if (this.#open.push(cached) === 1) this.#run.viewCaches.push(this);
    cached.row = row;
    const { cursors } = cached;
    const { changeTick } = this.#source;
    const items: unknown[] = [];
    for (let term = 0; term < columns.length; term++) {
      const column = columns[term];
      let cursor = cursors[term];
      if (!column) {
        items[term] = this.#terms[term].term === "has" ? false : undefined;
        // The entity has lost this component. Its old view must not follow the row, so it stays expired.
        if (cursor) cursors[term] = void cursor.detach(this.#expired);
      } else if (!cursor && this.#terms[term].term === "has") items[term] = true;
      else {
        cursor ??= cursors[term] = new Cursor(this.#terms[term], cached, this.#owner);
        cursor.setColumn(column, changeTick);
        items[term] = cursor.view;
      }
    }
    items[columns.length] = entity;
    return (cached.items = items).slice();
  }

  rows(chunks: readonly QueryChunk[]): unknown[][] {
    const rows: unknown[][] = [];
    for (let at = 0; at < chunks.length; at++) {
      const chunk = chunks[at];
      const spans = chunk.spans ?? [0, chunk.count];
      for (let i = 0; i < spans.length; i += 2) {
        for (let row = spans[i]; row < spans[i + 1]; row++) rows.push(this.row(chunk, row));
      }
    }
    return rows;
  }

  /** Expires the views, and drops the rows that this run did not ask for. It is called when the routine returns. */
  expireViews(): void {
    const open = this.#open;
    if (this.#byEntity.size > open.length) {
      for (const { entity, items } of this.#previous) if (!items) this.#byEntity.delete(entity);
    }
    for (let i = 0; i < open.length; i++) {
      open[i].row = this.#expired;
      open[i].items = undefined;
    }
    this.#previous = open;
    this.#open = [];
  }

  #createRow(entity: number): CachedRow {
    const cached = { entity, row: 0, cursors: [], items: undefined };
    this.#byEntity.set(entity, cached);
    return cached;
  }
}
