/** Converts a record to a row of cells and back, and writes those cells as differences from another row. */
import { type BitReader, type BitWriter, damagedFrame } from "./bits.ts";
import type { WireCell, WireColumn } from "./columns.ts";
import type { StringTable } from "./string_table.ts";

/** An encoded record: one cell for each column of its layout. */
export type WireCells = readonly WireCell[];

/** A column for every field of `T`. A field or union member that the encoding would lose is thus a compile error. */
export type WireColumns<T> = { readonly [Name in keyof T]-?: WireColumn<T[Name]> };

/** The fields of one kind of record, in the order in which they are written. Smooth columns must come first. */
export class WireLayout<T> {
  /** How many of the columns are smooth. */
  readonly smoothCount: number;
  /** The all-zero row that a record is compared with when there is no earlier row. */
  readonly blank: WireCells;
  readonly #names: readonly (keyof T)[];
  readonly #columns: readonly WireColumn<T[keyof T]>[];
  readonly #sameSteadyFields: (a: T, b: T) => boolean;
  /** Records start as copies of this, since JavaScript engines slow down an object that is built field by field. */
  readonly #template: T;

  /** `sameSteadyFields` speeds up long lists. It returns true if two records differ only in their smooth fields. */
  constructor(columns: WireColumns<T>, sameSteadyFields: (a: T, b: T) => boolean = () => false) {
    this.#sameSteadyFields = sameSteadyFields;
    this.#template = { ...columns } as T;
    this.#names = Object.keys(columns) as (keyof T)[];
    this.#columns = Object.values(columns);
    this.smoothCount = this.#columns.findLastIndex(({ coding }) => coding === "smooth") + 1;
    this.blank = this.#columns.map(({ coding }) => coding === "text" ? "" : 0);
  }

  indexOf(name: keyof T): number {
    return this.#names.indexOf(name);
  }

  pack(record: T): WireCells {
    return this.#columns.map((column, i) => column.pack(record[this.#names[i]]));
  }

  /** Like `pack`, but reuses the `cells` of the record `before`. If no cell changes, it returns that same array. */
  repack(record: T, before: T, cells: WireCells): WireCells {
    if (!this.#sameSteadyFields(record, before)) return this.pack(record);
    let moved: WireCell[] | undefined;
    for (let i = 0; i < this.smoothCount; i++) {
      const cell = this.#columns[i].pack(record[this.#names[i]]);
      if (cell !== cells[i]) (moved ??= cells.slice())[i] = cell;
    }
    return moved ?? cells;
  }

  /** `similar` is a record that differs from the result only in its smooth fields. Its other fields are copied. */
  unpack(cells: WireCells, similar?: T): T {
    const record = { ...similar ?? this.#template };
    const count = similar ? this.smoothCount : cells.length;
    for (let i = 0; i < count; i++) record[this.#names[i]] = this.#columns[i].unpack(cells[i]);
    return record;
  }

  /** The difference between two cells of a column. In a column that wraps, it is the shorter way round. */
  difference(index: number, from: number, to: number): number {
    return this.#wrap(index, to - from);
  }

  /** Adds a difference to a cell, and throws if the result is out of range. */
  add(index: number, from: number, step: number): number {
    return this.#check(index, this.#wrap(index, from + step));
  }

  /** Writes the cells from `start` on as differences from `base`. A cell that is the same takes one bit. */
  write(writer: BitWriter, strings: StringTable, cells: WireCells, base: WireCells = this.blank, start = 0): void {
    for (let i = start; i < cells.length; i++) {
      const cell = cells[i];
      if (typeof cell === "string") {
        if (writer.flag(cell !== base[i])) strings.write(writer, cell);
      } else if (this.#columns[i].coding === "exact") writer.exact(cell);
      else writer.integer(this.difference(i, base[i] as number, cell));
    }
  }

  /** Reads what `write` wrote. The cells before `start` are copied from `base`. */
  read(reader: BitReader, strings: StringTable, base: WireCells = this.blank, start = 0): WireCells {
    return base.map((cell, i) => {
      if (i < start) return cell;
      if (typeof cell === "string") return reader.flag() ? strings.read(reader) : cell;
      return this.#columns[i].coding === "exact" ? this.#check(i, reader.exact()) : this.add(i, cell, reader.integer());
    });
  }

  #wrap(index: number, cell: number): number {
    const { wraps, min, max } = this.#columns[index];
    if (!wraps || (cell >= min && cell <= max)) return cell;
    const period = max - min + 1;
    return cell - Math.floor((cell - min) / period) * period;
  }

  #check(index: number, cell: number): number {
    const { min, max } = this.#columns[index];
    if (cell >= min && cell <= max) return cell;
    throw damagedFrame(`"${String(this.#names[index])}" is out of range`);
  }
}
