import type { Column } from "../api/ports.ts";
import { type Entity, SLOT_MASK } from "../entity.ts";
import type { Cell, NumberArray } from "../schema/field.ts";
import type { Schema } from "../schema/schema.ts";
import type { Author } from "./author.ts";
import type { TypeInfo } from "./registry.ts";
import type { Edges } from "./storage.ts";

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
    this.info.version++;
  }

  /** Writes the same cells into many rows. */
  fill(from: number, to: number, cells: readonly Cell[], changeTick: number): void {
    this.arrays.forEach((array, field) => {
      if (Array.isArray(array)) array.length = to;
      array.fill(cells[field] as number, from, to);
    });
    this.changed?.fill(changeTick, from, to);
    this.info.version++;
  }

  /** Copies the first `count` rows of another column to the rows from `first` on. */
  copyRows(first: number, from: TableColumn, count: number): void {
    this.arrays.forEach((array, field) => {
      const source = from.arrays[field];
      if (Array.isArray(source)) source.forEach((cell, row) => array[first + row] = cell);
      else (array as NumberArray).set(source.subarray(0, count), first);
    });
    this.added?.set(from.added!.subarray(0, count), first);
    this.changed?.set(from.changed!.subarray(0, count), first);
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
  /** The arrays that hold strings or lists. */
  #loose: readonly Cell[][] = [];
  /** What inserting and removing lists of components leads to. */
  edges: Edges | undefined;

  /** `key` is the sorted ids of `infos`, and orders tables in a way that does not depend on history. */
  constructor(
    readonly key: string,
    readonly infos: readonly TypeInfo[],
    readonly author: Author,
    readonly storage: { version: number },
  ) {
    this.columns = infos.map((info) => this.byType[info.index] = new TableColumn(info));
    this.#reallocate(0, this);
  }

  /** Makes room for more rows. */
  reserve(more: number): void {
    const needed = this.count + more;
    if (needed > this.entities.length) this.#reallocate(Math.max(4, needed, this.count * 2), this);
  }

  /** Takes in rows that there is room for, and whose entities and data the caller fills. */
  extend(more: number): void {
    this.count += more;
    this.#moved();
  }

  /** Adds a row whose data the caller must fill. */
  append(entity: Entity): number {
    if (this.count === this.entities.length) this.reserve(1);
    this.entities[this.count] = entity;
    this.#moved();
    return this.count++;
  }

  /** Removes a row by moving the last into its place, and returns the slot of the entity that moved, or 0. */
  swapRemove(row: number): number {
    const { columns, entities } = this;
    const last = --this.count;
    this.#moved();
    if (row !== last) { for (let i = 0; i < columns.length; i++) columns[i].copyRow(row, columns[i], last); }
    if (this.#loose.length > 0) this.#trim();
    return row === last ? 0 : (entities[row] = entities[last]) & SLOT_MASK;
  }

  clear(): void {
    this.count = 0;
    this.#moved();
    this.#trim();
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
  }

  #reallocate(capacity: number, source: TableState): void {
    this.entities = refill(new Float64Array(capacity), source.entities, this.count);
    this.columns.forEach((column, index) => column.reallocate(capacity, this.count, source.columns[index]));
    this.#loose = this.columns.flatMap(({ arrays }) => arrays.filter((array) => Array.isArray(array)));
    this.#moved();
  }

  #trim(): void {
    for (const array of this.#loose) while (array.length > this.count) array.pop();
  }

  #moved(): void {
    this.version = ++this.storage.version;
  }
}

function refill<A extends NumberArray>(array: A, source: NumberArray, count: number): A {
  array.set(source.subarray(0, count));
  return array;
}
