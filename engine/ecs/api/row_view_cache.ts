/** Creates and caches the rows that a query's `get`, `single` and iterator return, whose views last for one run. */
import type { RunState } from "./run_state.ts";
import type { QueryChunk, QuerySource } from "./ports.ts";
import type { DataTerm, QuerySpec } from "./terms.ts";
import { type Cursor, cursorFor } from "./component_view.ts";

/** The most entities whose views one query caches for its next run. */
const MAX_CACHED_ROWS = 1024;
/** Unused rows are dropped once they outnumber the rows in use by more than this. */
const MAX_UNUSED_ROWS = 32;

/** One entity's cached cursors, indexed by data term. */
interface CachedRow {
  readonly entity: number;
  readonly cursors: (Cursor | undefined)[];
  /** The row that was returned in the current run. It is undefined if this run has not asked for it. */
  items: unknown[] | undefined;
}

/**
 * A view is expensive to create, so it is reused in later runs, but only ever for the same entity. A view that user
 * code keeps too long therefore throws, or reads that same entity's current data.
 */
export class RowViewCache {
  readonly #terms: readonly DataTerm[];
  readonly #source: QuerySource;
  readonly #owner: string;
  readonly #run: RunState;
  readonly #byEntity = new Map<number, CachedRow>();
  /** The rows that the current run has asked for. */
  #open: CachedRow[] = [];

  constructor({ data }: QuerySpec, source: QuerySource, owner: string, run: RunState) {
    this.#terms = data;
    this.#source = source;
    this.#owner = owner;
    this.#run = run;
  }

  /** Whether any of its views can be used now. */
  get hasOpenViews(): boolean {
    return this.#open.length > 0;
  }

  row({ columns, entities }: QueryChunk, row: number): unknown[] {
    const entity = entities[row];
    const cached = this.#byEntity.get(entity) ?? this.#createRow(entity);
    if (cached.items) return cached.items.slice();
    if (this.#open.push(cached) === 1) this.#run.viewCaches.push(this);
    const { cursors } = cached;
    const { changeTick } = this.#source;
    const items: unknown[] = [];
    for (let term = 0; term < columns.length; term++) {
      const column = columns[term];
      const cursor = column && (cursors[term] ??= cursorFor(this.#terms[term], this.#owner));
      if (cursor) {
        cursor.setColumn(column, changeTick);
        cursor.row = row;
        items[term] = cursor.view;
      } else items[term] = this.#terms[term].term === "has" ? column !== undefined : undefined;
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

  /** Expires the views. It is called when the routine returns. */
  expireViews(): void {
    const open = this.#open;
    const byEntity = this.#byEntity;
    if (byEntity.size > MAX_UNUSED_ROWS + 2 * open.length || byEntity.size === MAX_CACHED_ROWS) {
      for (const { entity, items } of byEntity.values()) if (!items) byEntity.delete(entity);
    }
    for (let i = 0; i < open.length; i++) {
      const { cursors } = open[i];
      for (let term = 0; term < cursors.length; term++) cursors[term]?.expire();
      open[i].items = undefined;
    }
    this.#open = [];
  }

  #createRow(entity: number): CachedRow {
    const cached = { entity, cursors: [], items: undefined };
    if (this.#byEntity.size < MAX_CACHED_ROWS) this.#byEntity.set(entity, cached);
    return cached;
  }
}
