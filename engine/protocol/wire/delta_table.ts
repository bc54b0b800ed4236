/** Encodes a list of records, such as a frame's sprites, as edits to the previous frame's list. */
import { type BitReader, type BitWriter, damagedFrame } from "./bits.ts";
import type { WireCell } from "./columns.ts";
import type { WireCells, WireLayout } from "./layout.ts";
import type { StringTable } from "./string_table.ts";

/** The kinds of edit. Each is written as that many zeros followed by a one, except that `END` has no one. */
const [CHANGE, KEEP, ADD, SEEK, END] = [0, 1, 2, 3, 4];
/** A larger change in one frame is a jump, such as a teleport, and is not predicted to repeat. */
const MAX_SLOPE = 2000;

/** What the encoder and the decoder both remember of one record. */
interface Row<T> {
  readonly cells: WireCells;
  /** How much each smooth column changed in the last frame, and so is predicted to change in the next. */
  readonly slopes: readonly number[];
  /** What was packed into the cells, or unpacked from them. */
  readonly record: T;
}

/**
 * One list's state between frames. A cursor moves over the previous list, and records that match their prediction are
 * skipped. Both ends compute with the rounded cells, so rounding errors never accumulate.
 */
export class DeltaTable<T> {
  readonly #layout: WireLayout<T>;
  readonly #maxRows: number;
  readonly #keyColumn: number;
  readonly #zeroSlopes: readonly number[];
  #rows: readonly Row<T>[] = [];
  #records: readonly T[] = [];

  /** `identity` is the field that identifies a record from one frame to the next. */
  constructor(layout: WireLayout<T>, maxRows: number, identity: keyof T) {
    this.#layout = layout;
    this.#maxRows = maxRows;
    this.#keyColumn = layout.indexOf(identity);
    this.#zeroSlopes = Array.from({ length: layout.smoothCount }, () => 0);
  }

  /** Writes the edits that turn the previous list into `records`. Records past `maxRows` are dropped. */
  write(writer: BitWriter, strings: StringTable, records: readonly T[]): void {
    const [layout, identity, old] = [this.#layout, this.#keyColumn, this.#rows];
    const length = Math.min(records.length, this.#maxRows);
    const rows: Row<T>[] = [];
    let oldIndices: Map<WireCell, number> | undefined;
    let [cursor, kept] = [0, 0];
    writer.integer(length - old.length);
    while (rows.length < length) {
      const record = records[rows.length];
      const next: Row<T> | undefined = old[cursor];
      const cells = next ? layout.repack(record, next.record, next.cells) : layout.pack(record);
      const oldIndex = next?.cells[identity] === cells[identity]
        ? cursor
        : (oldIndices ??= new Map(old.map((row, oldIndex) => [row.cells[identity], oldIndex]))).get(cells[identity]);
      if (oldIndex === cursor && this.#isPredicted(next, cells)) {
        rows.push({ cells, slopes: next.slopes, record });
        cursor++;
        kept++;
        continue;
      }
      if (kept > 0) writeEdit(writer, KEEP).count(kept - 1);
      kept = 0;
      if (oldIndex === undefined) {
        layout.write(writeEdit(writer, ADD), strings, cells, rows.at(-1)?.cells);
        rows.push({ cells, slopes: this.#zeroSlopes, record });
        continue;
      }
      if (oldIndex !== cursor) writeEdit(writer, SEEK).integer(oldIndex - cursor);
      else writeEdit(writer, CHANGE);
      rows.push({ cells, slopes: this.#writeChange(writer, strings, old[oldIndex], cells), record });
      cursor = oldIndex + 1;
    }
    writeEdit(writer, END);
    this.#rows = rows;
  }

  /** Reads edits, and returns the records. An unchanged record, or an unchanged list, is the same object as before. */
  read(reader: BitReader, strings: StringTable): readonly T[] {
    const old = this.#rows;
    const length = old.length + reader.integer();
    if (length < 0 || length > this.#maxRows) throw damagedFrame(`a list has ${length} entries`);
    const rows: Row<T>[] = [];
    let cursor = 0;
    const next = (): Row<T> => {
      if (!old[cursor]) throw damagedFrame("it changes something that is not there");
      return old[cursor++];
    };
    for (;;) {
      let edit = 0;
      while (edit < END && !reader.flag()) edit++;
      const remaining = length - rows.length;
      if (remaining === 0 && edit !== END) throw damagedFrame("a list is longer than it says");
      if (edit === ADD) {
        rows.push(this.#makeRow(this.#layout.read(reader, strings, rows.at(-1)?.cells), this.#zeroSlopes));
      }
      if (edit === SEEK) cursor += reader.integer();
      if (edit === SEEK || edit === CHANGE) rows.push(this.#readChange(reader, strings, next()));
      const kept = edit === END ? remaining : edit === KEEP ? reader.count(remaining - 1) + 1 : 0;
      for (let i = 0; i < kept; i++) rows.push(this.#extrapolate(next()));
      if (edit === END) return this.#replaceRows(rows);
    }
  }

  /** Writes the table's whole state, for a key frame. */
  save(writer: BitWriter, strings: StringTable): void {
    writer.count(this.#rows.length);
    this.#rows.forEach(({ cells, slopes }, i) => {
      this.#layout.write(writer, strings, cells, this.#rows[i - 1]?.cells);
      for (const slope of slopes) writer.integer(slope);
    });
  }

  /** Replaces the table's state with what `save` wrote, and returns the records. */
  load(reader: BitReader, strings: StringTable): readonly T[] {
    const rows: Row<T>[] = [];
    for (let left = reader.count(this.#maxRows); left > 0; left--) {
      const cells = this.#layout.read(reader, strings, rows.at(-1)?.cells);
      rows.push(this.#makeRow(cells, this.#slopesFrom(this.#zeroSlopes.map(() => reader.integer()))));
    }
    return this.#replaceRows(rows);
  }

  #isPredicted(row: Row<T>, cells: WireCells): boolean {
    if (cells === row.cells) return row.slopes === this.#zeroSlopes;
    for (let i = 0; i < this.#zeroSlopes.length; i++) {
      if (this.#layout.difference(i, row.cells[i] as number, cells[i] as number) !== row.slopes[i]) return false;
    }
    return this.#sameSteadyCells(row, cells);
  }

  #sameSteadyCells(row: Row<T>, cells: WireCells): boolean {
    for (let i = this.#zeroSlopes.length; i < cells.length; i++) if (cells[i] !== row.cells[i]) return false;
    return true;
  }

  /** Writes how `cells` differ from the prediction for `row`, and returns the new slopes. */
  #writeChange(writer: BitWriter, strings: StringTable, row: Row<T>, cells: WireCells): readonly number[] {
    const layout = this.#layout;
    const steps = row.slopes.map((slope, i) => {
      const step = layout.difference(i, row.cells[i] as number, cells[i] as number);
      writer.integer(layout.difference(i, slope, step));
      return step;
    });
    if (writer.flag(!this.#sameSteadyCells(row, cells))) {
      layout.write(writer, strings, cells, row.cells, layout.smoothCount);
    }
    return this.#slopesFrom(steps);
  }

  #readChange(reader: BitReader, strings: StringTable, row: Row<T>): Row<T> {
    const layout = this.#layout;
    const steps = row.slopes.map((slope, i) => layout.difference(i, -slope, reader.integer()));
    const moved = this.#applySteps(row, steps);
    if (!reader.flag()) return this.#makeRow(moved, this.#slopesFrom(steps), row.record);
    return this.#makeRow(layout.read(reader, strings, moved, layout.smoothCount), this.#slopesFrom(steps));
  }

  #extrapolate(row: Row<T>): Row<T> {
    return row.slopes === this.#zeroSlopes
      ? row
      : this.#makeRow(this.#applySteps(row, row.slopes), row.slopes, row.record);
  }

  #applySteps({ cells }: Row<T>, steps: readonly number[]): WireCells {
    const moved = cells.slice();
    for (let i = 0; i < steps.length; i++) moved[i] = this.#layout.add(i, cells[i] as number, steps[i]);
    return moved;
  }

  #makeRow(cells: WireCells, slopes: readonly number[], similar?: T): Row<T> {
    return { cells, slopes, record: this.#layout.unpack(cells, similar) };
  }

  #slopesFrom(steps: number[]): readonly number[] {
    let moving = false;
    for (let i = 0; i < steps.length; i++) {
      if (Math.abs(steps[i]) > MAX_SLOPE) steps[i] = 0;
      moving ||= steps[i] !== 0;
    }
    return moving ? steps : this.#zeroSlopes;
  }

  #replaceRows(rows: readonly Row<T>[]): readonly T[] {
    const same = rows.length === this.#rows.length && rows.every((row, i) => row === this.#rows[i]);
    this.#rows = rows;
    return same ? this.#records : this.#records = rows.map((row) => row.record);
  }
}

function writeEdit(writer: BitWriter, edit: number): BitWriter {
  writer.bits(edit === END ? 0 : 1, Math.min(edit + 1, END));
  return writer;
}
