import type { Column } from "../api/ports.ts";
import type { Entity } from "../entity.ts";
import type { Cell, NumberArray } from "../schema/field.ts";
import type { Schema } from "../schema/schema.ts";
import type { Author } from "./author.ts";
import type { TypeInfo } from "./registry.ts";

/** The mark of rows that were there before their component was tracked: after "never", and before any run. */
const LONG_AGO = 1;

interface ColumnState {
  readonly arrays: readonly (NumberArray | Cell[])[];
  readonly added: Float64Array | undefined;
  readonly changed: Float64Array | undefined;
}

/** A copy of a table's rows. */
export interface TableState {
  readonly entities: Float64Array;
  readonly columns: readonly ColumnState[];
}

/** One component's data in a table: an array for each field. */
export class TableColumn implements Column {
  arrays: (NumberArray | Cell[])[];
  named: Readonly<Record<string, NumberArray>> = {};
  added: Float64Array | undefined;
  changed: Float64Array | undefined;
  /** Grows whenever the data may have been written in place, so that a copy can tell that it is still good. */
  version = 0;

  constructor(readonly info: TypeInfo) {
    this.arrays = info.schema.fields.map(({ array }) => array ? new array(0) : []);
  }

  readCell(field: number, row: number): Cell {
    return this.arrays[field][row];
  }

  writeCell(field: number, row: number, cell: Cell): void {
    this.arrays[field][row] = cell;
  }

  read(row: number): Cell[] {
    const cells: Cell[] = [];
    for (const array of this.arrays) cells.push(array[row]);
    return cells;
  }

  write(row: number, cells: readonly Cell[], changeTick: number): void {
    const { arrays } = this;
    for (let field = 0; field < arrays.length; field++) arrays[field][row] = cells[field];
    this.touch(row, changeTick);
  }

  /** Notes that a row was written. */
  touch(row: number, changeTick: number): void {
    if (this.changed) this.changed[row] = changeTick;
    this.version++;
  }

  copyRow(row: number, from: TableColumn, fromRow: number): void {
    const { arrays } = this;
    for (let field = 0; field < arrays.length; field++) arrays[field][row] = from.arrays[field][fromRow];
    if (this.added) {
      this.added[row] = from.added![fromRow];
      this.changed![row] = from.changed![fromRow];
    }
  }

  /** Moves to new arrays, which start with the first `count` rows of `source`. */
  reallocate(capacity: number, count: number, source: ColumnState): void {
    const { names, fields } = this.info.schema;
    const named: Record<string, NumberArray> = {};
    this.arrays = fields.map(({ array }, field) => {
      const old = source.arrays[field];
      return array ? named[names[field]] = refill(new array(capacity), old as NumberArray, count) : old.slice(0, count);
    });
    this.named = Object.freeze(named);
    if (!this.info.tracked) return;
    const marks = (old: Float64Array | undefined): Float64Array =>
      old ? refill(new Float64Array(capacity), old, count) : new Float64Array(capacity).fill(LONG_AGO);
    this.added = marks(source.added);
    this.changed = marks(source.changed);
  }

  /** Starts to mark changes. */
  track(capacity: number): void {
    this.added = new Float64Array(capacity).fill(LONG_AGO);
    this.changed = this.added.slice();
  }
}

/** The entities of one archetype, which is one set of components. */
export class Table {
  readonly columns: readonly TableColumn[];
  /** By `TypeInfo.index`. */
  readonly byType: (TableColumn | undefined)[] = [];
  entities: Float64Array = new Float64Array(0);
  count = 0;
  /** Grows whenever rows come, go or move. */
  version = 0;
  /** The columns that hold strings or lists. */
  #loose: readonly TableColumn[] = [];

  /** `key` is the sorted ids of `infos`, and orders tables in a way that does not depend on history. */
  constructor(readonly key: string, readonly infos: readonly TypeInfo[], readonly author: Author) {
    this.columns = infos.map((info) => this.byType[info.index] = new TableColumn(info));
    this.#reallocate(0, this);
  }

  /** Adds a row whose data the caller must fill. */
  append(entity: Entity): number {
    if (this.count === this.entities.length) this.#reallocate(Math.max(4, this.count * 2), this);
    this.entities[this.count] = entity;
    this.version++;
    return this.count++;
  }

  /** Removes a row by moving the last into its place, and returns the entity that moved, or 0. */
  swapRemove(row: number): number {
    const last = --this.count;
    this.version++;
    if (row !== last) { for (const column of this.columns) column.copyRow(row, column, last); }
    for (const { arrays } of this.#loose) for (const array of arrays) if (Array.isArray(array)) array.length = last;
    return row === last ? 0 : this.entities[row] = this.entities[last];
  }

  save(): TableState {
    const { count } = this;
    const columns = this.columns.map(({ arrays, added, changed }) => ({
      // Freezing a list makes the world copy it before the next change, so the snapshot can share it.
      arrays: arrays.map((array) => Array.isArray(array) ? array.map(Object.freeze) as Cell[] : array.slice(0, count)),
      added: added?.slice(0, count),
      changed: changed?.slice(0, count),
    }));
    return { entities: this.entities.slice(0, count), columns };
  }

  /** Takes the rows of a copy, or empties. */
  load(state: TableState | undefined): void {
    if (!state && this.count === 0) return;
    this.count = state?.entities.length ?? 0;
    this.#reallocate(this.count, state ?? this);
    this.version++;
  }

  /** Brings a column from an older schema to its type's present one. A value that no longer fits takes the default. */
  migrate(info: TypeInfo, older: Schema): void {
    const column = this.byType[info.index];
    if (!column) return;
    const { names, fields, defaults } = info.schema;
    column.arrays = fields.map((field, index) => {
      const was = older.indices[names[index]] ?? -1;
      const cells = Array.from({ length: this.count }, (_, row) => {
        const cell = column.arrays[was]?.[row];
        return field.encode(older.fields[was]?.decode ? older.fields[was].decode(cell) : cell) ?? defaults[index];
      });
      return field.array ? Float64Array.from(cells as number[]) : cells;
    });
    this.#reallocate(this.entities.length, this);
    this.version++;
  }

  #reallocate(capacity: number, source: TableState): void {
    this.#loose = this.columns.filter(({ info }) => info.schema.fields.some(({ array }) => !array));
    this.entities = refill(new Float64Array(capacity), source.entities, this.count);
    this.columns.forEach((column, index) => column.reallocate(capacity, this.count, source.columns[index]));
  }
}

function refill<A extends NumberArray>(array: A, source: NumberArray, count: number): A {
  array.set(source.subarray(0, count));
  return array;
}
