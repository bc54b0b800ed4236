import { RowArrays } from "./column.ts";
import type { Table } from "./table.ts";

/** The way from one table to another: the arrays of the components that both have. */
export class TableEdge {
  #source = new RowArrays([]);
  #target = this.#source;
  /** The arrays that the tables had when these were listed. */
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
