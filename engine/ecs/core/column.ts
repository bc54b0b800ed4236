/**
 * A table's columns, which store one component's fields and change ticks as arrays, and the copying of rows between
 * them.
 */
import type { ChunkColumn } from "../api/ports.ts";
import type { FieldCell, NumberArray } from "../schema/field.ts";
import type { TypeInfo } from "./type_registry.ts";

/**
 * The change tick of rows that existed before their component was tracked. It is later than 0, the last run of a system
 * that has never run, and earlier than any real run.
 */
const UNTRACKED_TICK = 1;

/** A copy of a column's rows. */
export interface ColumnState {
  readonly arrays: readonly (NumberArray | FieldCell[])[];
  readonly added: Float64Array | undefined;
  readonly changed: Float64Array | undefined;
}

/** One component's data in a table: an array for each field. */
export class TableColumn implements ChunkColumn {
  arrays: (NumberArray | FieldCell[])[] = [];
  named: Readonly<Record<string, NumberArray>> = {};
  /** The change tick at which each row got the component. Like `changed`, it exists only if the type is tracked. */
  added: Float64Array | undefined;
  changed: Float64Array | undefined;

  /** It has no arrays until its table gives it a capacity. */
  constructor(readonly info: TypeInfo) {}

  readCell(field: number, row: number): FieldCell {
    return this.arrays[field][row];
  }

  writeCell(field: number, row: number, cell: FieldCell): void {
    this.arrays[field][row] = cell;
  }

  read(row: number): FieldCell[] {
    const { arrays } = this;
    const cells = new Array<FieldCell>(arrays.length);
    for (let field = 0; field < arrays.length; field++) cells[field] = arrays[field][row];
    return cells;
  }

  write(row: number, cells: readonly FieldCell[], changeTick: number): void {
    const { arrays } = this;
    for (let field = 0; field < arrays.length; field++) arrays[field][row] = cells[field];
    this.touch(row, changeTick);
  }

  /** Marks a row as changed. */
  touch(row: number, changeTick: number): void {
    if (this.changed) this.changed[row] = changeTick;
    this.info.version++;
  }

  /** Writes the same cells into many rows. */
  fill(from: number, to: number, cells: readonly FieldCell[], changeTick: number): void {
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

  /** Moves to new arrays, which start with the first `count` rows of `source`. */
  reallocate(capacity: number, count: number, source: ColumnState): void {
    const { names, fields } = this.info.schema;
    const named: Record<string, NumberArray> = {};
    this.arrays = fields.map(({ array }, field) => {
      const old = source.arrays[field] ?? [];
      return array
        ? named[names[field]] = copyPrefix(new array(capacity), old as NumberArray, count)
        : old.slice(0, count);
    });
    this.named = Object.freeze(named);
    if (this.info.tracked) this.track(capacity, count, source);
  }

  /** Starts to record change ticks. The first `count` rows keep the ticks that they have in `source`. */
  track(capacity: number, count: number, source: ColumnState): void {
    const marks = (old: Float64Array | undefined): Float64Array =>
      old ? copyPrefix(new Float64Array(capacity), old, count) : new Float64Array(capacity).fill(UNTRACKED_TICK);
    this.added = marks(source.added);
    this.changed = marks(source.changed);
  }
}

/**
 * The field and change-tick arrays of some columns, in flat lists for copying rows. `Float64Array`s are listed
 * separately, so that the loop that does most of the copying sees only one type of array.
 */
export class RowArrays {
  readonly doubles: readonly Float64Array[];
  readonly others: readonly (NumberArray | FieldCell[])[];

  constructor(columns: readonly TableColumn[]) {
    const all = columns.flatMap(({ arrays, added, changed }) => added ? [...arrays, added, changed!] : arrays);
    this.doubles = all.filter((array) => array instanceof Float64Array);
    this.others = all.filter((array) => !(array instanceof Float64Array));
  }

  /** `from` must have the same kinds of array. */
  copyRow(row: number, from: RowArrays, fromRow: number): void {
    const { doubles, others } = this;
    for (let i = 0; i < doubles.length; i++) doubles[i][row] = from.doubles[i][fromRow];
    for (let i = 0; i < others.length; i++) others[i][row] = from.others[i][fromRow];
  }
}

/** Copies the first `count` items of `source` to the start of `array`, and returns `array`. */
export function copyPrefix<A extends NumberArray>(array: A, source: NumberArray, count: number): A {
  // `subarray` would make V8 move a small array's data off its heap, which is slow.
  if (count > 8) array.set(source.subarray(0, count));
  else for (let row = 0; row < count; row++) array[row] = source[row];
  return array;
}
