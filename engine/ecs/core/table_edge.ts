/**
 * An edge between two tables, which copies the components that both have when an entity moves from one to the other.
 */
import { RowArrays } from "./column.ts";
import type { Table } from "./table.ts";

export class TableEdge {
  #source = new RowArrays([]);
  #target = this.#source;
  /** The tables' `rowArrays` when `#source` and `#target` were built. If either is replaced, those are rebuilt. */
  #sourceListed: RowArrays | undefined;
  #targetListed: RowArrays | undefined;

  constructor(readonly from: Table, readonly to: Table) {}

  copyRow(fromRow: number, toRow: number): void {
    if (this.#sourceListed !== this.from.rowArrays || this.#targetListed !== this.to.rowArrays) this.#listArrays();
    this.#target.copyRow(toRow, this.#source, fromRow);
  }

  #listArrays(): void {
    const { from, to } = this;
    const shared = from.infos.filter(({ index }) => to.byType[index]);
    this.#source = new RowArrays(shared.map(({ index }) => from.byType[index]!));
    this.#target = new RowArrays(shared.map(({ index }) => to.byType[index]!));
    this.#sourceListed = from.rowArrays;
    this.#targetListed = to.rowArrays;
  }
}
