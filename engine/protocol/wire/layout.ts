import { type BitReader, type BitWriter, damagedFrame } from "./bits.ts";
import type { WireCell, WireColumn } from "./columns.ts";
import type { StringTable } from "./string_table.ts";

/** A record as it travels: one cell for each column of its layout. */
export type WireCells = readonly WireCell[];

/** A column for every field. The compiler thus refuses a field, or a member of a union, that the wire would lose. */
export type WireColumns<T> = { readonly [Name in keyof T]-?: WireColumn<T[Name]> };

/** The fields of one kind of record, in the order in which they travel. Smooth columns come first. */
export class WireLayout<T> {
  /** How many of the columns are smooth. */
  readonly smoothCount: number;
  /** What a record is compared with when there is nothing better. */
  readonly blank: WireCells;
  readonly #names: readonly (keyof T)[];
  readonly #columns: readonly WireColumn<T[keyof T]>[];
  readonly #sameSteadyFields: (a: T, b: T) => boolean;
  /** Records start as copies of this, since JavaScript engines slow down an object that is built field by field. */
  readonly #template: T;

  /** `alike` is a short cut for long lists: it says that two records differ in nothing but their smooth fields. */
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

  /** Packs a record with the help of one that was packed before. If it gives the same cells, it gives the same array. */
  repack(record: T, before: T, cells: WireCells): WireCells {
    if (!this.#sameSteadyFields(record, before)) return this.pack(record);
    let moved: WireCell[] | undefined;
    for (let i = 0; i < this.smoothCount; i++) {
      const cell = this.#columns[i].pack(record[this.#names[i]]);
      if (cell !== cells[i]) (moved ??= cells.slice())[i] = cell;
    }
    return moved ?? cells;
  }

  /** `like` is a record from which this one differs only in its smooth fields. */
  unpack(cells: WireCells, similar?: T): T {
    const record = { ...similar ?? this.#template };
    const count = similar ? this.smoothCount : cells.length;
    for (let i = 0; i < count; i++) record[this.#names[i]] = this.#columns[i].unpack(cells[i]);
    return record;
  }

  /** The step from one cell of a column to another. If the column wraps, it goes the short way round. */
  difference(index: number, from: number, to: number): number {
    return this.#wrap(index, to - from);
  }

  /** The cell that is a step away from another. */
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

  /** The cells before `start` are those of `base`. */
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
