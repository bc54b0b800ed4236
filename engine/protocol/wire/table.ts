import { type BitReader, type BitWriter, damaged } from "./bits.ts";
import type { Cell } from "./columns.ts";
import type { Cells, Layout } from "./layout.ts";
import type { Phrasebook } from "./phrasebook.ts";

/** A table's edits. Each is written as this many zeros and then, unless it is the last, a one. */
const [CHANGE, KEEP, ADD, SEEK, END] = [0, 1, 2, 3, 4];
/** A larger step is a leap, which is not expected to be made again. */
const STEEPEST = 2000;

/** What both ends know of one record. */
interface Row<T> {
  readonly cells: Cells;
  /** The last step of each smooth column. */
  readonly slopes: readonly number[];
  /** What was packed into the cells, or unpacked from them. */
  readonly record: T;
}

/**
 * A list of records, which travels as edits to the list before. A cursor runs over the old list, and a record that is
 * as expected is passed over. Both ends work on whole cells, so rounding never adds up.
 */
export class Table<T> {
  readonly #layout: Layout<T>;
  readonly #most: number;
  readonly #identity: number;
  readonly #level: readonly number[];
  #rows: readonly Row<T>[] = [];
  #records: readonly T[] = [];

  /** `identity` is the field by which a record is known again. */
  constructor(layout: Layout<T>, most: number, identity: keyof T) {
    this.#layout = layout;
    this.#most = most;
    this.#identity = layout.indexOf(identity);
    this.#level = Array.from({ length: layout.smooth }, () => 0);
  }

  /** Writes the edits that make the table hold `records`, or as many of them as it has room for. */
  write(writer: BitWriter, book: Phrasebook, records: readonly T[]): void {
    const [layout, identity, old] = [this.#layout, this.#identity, this.#rows];
    const length = Math.min(records.length, this.#most);
    const rows: Row<T>[] = [];
    let places: Map<Cell, number> | undefined;
    let [cursor, kept] = [0, 0];
    writer.integer(length - old.length);
    while (rows.length < length) {
      const record = records[rows.length];
      const next: Row<T> | undefined = old[cursor];
      const cells = next ? layout.repack(record, next.record, next.cells) : layout.pack(record);
      const place = next?.cells[identity] === cells[identity]
        ? cursor
        : (places ??= new Map(old.map((row, place) => [row.cells[identity], place]))).get(cells[identity]);
      if (place === cursor && this.#expects(next, cells)) {
        rows.push({ cells, slopes: next.slopes, record });
        cursor++;
        kept++;
        continue;
      }
      if (kept > 0) writeEdit(writer, KEEP).count(kept - 1);
      kept = 0;
      if (place === undefined) {
        layout.write(writeEdit(writer, ADD), book, cells, rows.at(-1)?.cells);
        rows.push({ cells, slopes: this.#level, record });
        continue;
      }
      if (place !== cursor) writeEdit(writer, SEEK).integer(place - cursor);
      else writeEdit(writer, CHANGE);
      rows.push({ cells, slopes: this.#writeChange(writer, book, old[place], cells), record });
      cursor = place + 1;
    }
    writeEdit(writer, END);
    this.#rows = rows;
  }

  /** Reads edits, and gives the records. One that has not changed is the same object as before, and so is the list. */
  read(reader: BitReader, book: Phrasebook): readonly T[] {
    const old = this.#rows;
    const length = old.length + reader.integer();
    if (length < 0 || length > this.#most) throw damaged(`a list has ${length} entries`);
    const rows: Row<T>[] = [];
    let cursor = 0;
    const next = (): Row<T> => {
      if (!old[cursor]) throw damaged("it changes something that is not there");
      return old[cursor++];
    };
    for (;;) {
      let edit = 0;
      while (edit < END && !reader.flag()) edit++;
      const room = length - rows.length;
      if (room === 0 && edit !== END) throw damaged("a list is longer than it says");
      if (edit === ADD) rows.push(this.#row(this.#layout.read(reader, book, rows.at(-1)?.cells), this.#level));
      if (edit === SEEK) cursor += reader.integer();
      if (edit === SEEK || edit === CHANGE) rows.push(this.#readChange(reader, book, next()));
      const kept = edit === END ? room : edit === KEEP ? reader.count(room - 1) + 1 : 0;
      for (let i = 0; i < kept; i++) rows.push(this.#coast(next()));
      if (edit === END) return this.#settle(rows);
    }
  }

  /** Writes all that the table knows. */
  save(writer: BitWriter, book: Phrasebook): void {
    writer.count(this.#rows.length);
    this.#rows.forEach(({ cells, slopes }, i) => {
      this.#layout.write(writer, book, cells, this.#rows[i - 1]?.cells);
      for (const slope of slopes) writer.integer(slope);
    });
  }

  /** Replaces all that the table knows, and gives the records. */
  load(reader: BitReader, book: Phrasebook): readonly T[] {
    const rows: Row<T>[] = [];
    for (let left = reader.count(this.#most); left > 0; left--) {
      const cells = this.#layout.read(reader, book, rows.at(-1)?.cells);
      rows.push(this.#row(cells, this.#slopes(this.#level.map(() => reader.integer()))));
    }
    return this.#settle(rows);
  }

  #expects(row: Row<T>, cells: Cells): boolean {
    if (cells === row.cells) return row.slopes === this.#level;
    for (let i = 0; i < this.#level.length; i++) {
      if (this.#layout.difference(i, row.cells[i] as number, cells[i] as number) !== row.slopes[i]) return false;
    }
    return this.#steady(row, cells);
  }

  #steady(row: Row<T>, cells: Cells): boolean {
    for (let i = this.#level.length; i < cells.length; i++) if (cells[i] !== row.cells[i]) return false;
    return true;
  }

  /** Returns the new slopes. */
  #writeChange(writer: BitWriter, book: Phrasebook, row: Row<T>, cells: Cells): readonly number[] {
    const layout = this.#layout;
    const steps = row.slopes.map((slope, i) => {
      const step = layout.difference(i, row.cells[i] as number, cells[i] as number);
      writer.integer(layout.difference(i, slope, step));
      return step;
    });
    if (writer.flag(!this.#steady(row, cells))) layout.write(writer, book, cells, row.cells, layout.smooth);
    return this.#slopes(steps);
  }

  #readChange(reader: BitReader, book: Phrasebook, row: Row<T>): Row<T> {
    const layout = this.#layout;
    const steps = row.slopes.map((slope, i) => layout.difference(i, -slope, reader.integer()));
    const moved = this.#moved(row, steps);
    if (!reader.flag()) return this.#row(moved, this.#slopes(steps), row.record);
    return this.#row(layout.read(reader, book, moved, layout.smooth), this.#slopes(steps));
  }

  #coast(row: Row<T>): Row<T> {
    return row.slopes === this.#level ? row : this.#row(this.#moved(row, row.slopes), row.slopes, row.record);
  }

  #moved({ cells }: Row<T>, steps: readonly number[]): Cells {
    const moved = cells.slice();
    for (let i = 0; i < steps.length; i++) moved[i] = this.#layout.add(i, cells[i] as number, steps[i]);
    return moved;
  }

  #row(cells: Cells, slopes: readonly number[], like?: T): Row<T> {
    return { cells, slopes, record: this.#layout.unpack(cells, like) };
  }

  #slopes(steps: number[]): readonly number[] {
    let moving = false;
    for (let i = 0; i < steps.length; i++) {
      if (Math.abs(steps[i]) > STEEPEST) steps[i] = 0;
      moving ||= steps[i] !== 0;
    }
    return moving ? steps : this.#level;
  }

  #settle(rows: readonly Row<T>[]): readonly T[] {
    const same = rows.length === this.#rows.length && rows.every((row, i) => row === this.#rows[i]);
    this.#rows = rows;
    return same ? this.#records : this.#records = rows.map((row) => row.record);
  }
}

function writeEdit(writer: BitWriter, edit: number): BitWriter {
  writer.bits(edit === END ? 0 : 1, Math.min(edit + 1, END));
  return writer;
}
