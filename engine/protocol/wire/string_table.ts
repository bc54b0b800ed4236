/** A table of recently sent strings, so that a repeated string is encoded as a short index. */
import { type BitReader, type BitWriter, damagedFrame } from "./bits.ts";

const SLOT_BITS = 8;
const SLOTS = 1 << SLOT_BITS;

/**
 * The encoder and the decoder keep identical copies. When the table is full, a new string replaces the oldest, so a mod
 * that never repeats a string cannot make it grow.
 */
export class StringTable {
  /** False during a key frame, whose decoder must end up with the same table as a decoder of the matching delta. */
  addsStrings = true;
  readonly #strings: string[] = [];
  readonly #slots = new Map<string, number>();
  #next = 0;

  /** Reads a whole table, as `save` wrote it. */
  static load(reader: BitReader): StringTable {
    const table = new StringTable();
    const size = reader.count(SLOTS);
    for (let slot = 0; slot < size; slot++) table.#add(reader.text());
    if (size === SLOTS) table.#next = reader.bits(SLOT_BITS);
    return table;
  }

  /** Writes the whole table. */
  save(writer: BitWriter): void {
    writer.count(this.#strings.length);
    for (const value of this.#strings) writer.text(value);
    if (this.#strings.length === SLOTS) writer.bits(this.#next, SLOT_BITS);
  }

  write(writer: BitWriter, value: string): void {
    const slot = this.#slots.get(value);
    writer.flag(slot !== undefined);
    if (slot !== undefined) return writer.bits(slot, SLOT_BITS);
    writer.text(value);
    this.#add(value);
  }

  read(reader: BitReader): string {
    const known = reader.flag();
    const value = known ? this.#strings[reader.bits(SLOT_BITS)] : reader.text();
    if (value === undefined) throw damagedFrame("it names a string that was never sent");
    if (!known) this.#add(value);
    return value;
  }

  #add(value: string): void {
    if (!this.addsStrings) return;
    this.#slots.delete(this.#strings[this.#next]);
    this.#slots.set(value, this.#next);
    this.#strings[this.#next] = value;
    this.#next = (this.#next + 1) % SLOTS;
  }
}
