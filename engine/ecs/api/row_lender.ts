import type { Lease } from "./lease.ts";
import type { Chunk, QuerySource } from "./ports.ts";
import type { DataTerm, QuerySpec } from "./terms.ts";
import { type Cursor, cursorFor } from "./view.ts";

/** The most entities whose views one query keeps for its next run. */
const MAX_KEPT = 1024;
/** How many of those may have gone unused before they are dropped, beside one for each that is in use. */
const MAX_IDLE = 32;

/** One entity's cursors, by data term. */
interface Loan {
  readonly entity: number;
  readonly cursors: (Cursor | undefined)[];
  /** The row as it is given out, while the run that asked for it lasts. */
  items: unknown[] | undefined;
}

/**
 * Gives out rows whose views last until the run returns. A view is dear to make, so it is used again, but only ever for
 * the same entity: one that is kept too long either refuses to be used, or still tells the truth.
 */
export class RowLender {
  readonly #terms: readonly DataTerm[];
  readonly #source: QuerySource;
  readonly #owner: string;
  readonly #lease: Lease;
  readonly #kept = new Map<number, Loan>();
  /** What this run has been given. */
  #open: Loan[] = [];

  constructor({ data }: QuerySpec, source: QuerySource, owner: string, lease: Lease) {
    this.#terms = data;
    this.#source = source;
    this.#owner = owner;
    this.#lease = lease;
  }

  /** Whether any of its views can be used now. */
  get isLending(): boolean {
    return this.#open.length > 0;
  }

  row({ columns, entities }: Chunk, row: number): unknown[] {
    const entity = entities[row];
    const loan = this.#kept.get(entity) ?? this.#newLoan(entity);
    if (loan.items) return loan.items.slice();
    if (this.#open.push(loan) === 1) this.#lease.lenders.push(this);
    const { cursors } = loan;
    const { changeTick } = this.#source;
    const items: unknown[] = [];
    for (let term = 0; term < columns.length; term++) {
      const column = columns[term];
      const cursor = column && (cursors[term] ??= cursorFor(this.#terms[term], this.#owner));
      if (cursor) {
        cursor.aim(column, changeTick);
        cursor.row = row;
        items[term] = cursor.view;
      } else items[term] = this.#terms[term].term === "has" ? column !== undefined : undefined;
    }
    items[columns.length] = entity;
    return (loan.items = items).slice();
  }

  rows(chunks: readonly Chunk[]): unknown[][] {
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

  /** Expires the views, because the run has returned. */
  recall(): void {
    const open = this.#open;
    const kept = this.#kept;
    if (kept.size > MAX_IDLE + 2 * open.length || kept.size === MAX_KEPT) {
      for (const { entity, items } of kept.values()) if (!items) kept.delete(entity);
    }
    for (let i = 0; i < open.length; i++) {
      const { cursors } = open[i];
      for (let term = 0; term < cursors.length; term++) cursors[term]?.expire();
      open[i].items = undefined;
    }
    this.#open = [];
  }

  #newLoan(entity: number): Loan {
    const loan = { entity, cursors: [], items: undefined };
    if (this.#kept.size < MAX_KEPT) this.#kept.set(entity, loan);
    return loan;
  }
}
