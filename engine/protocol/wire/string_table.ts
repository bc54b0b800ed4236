import { type BitReader, type BitWriter, damagedFrame } from "./bits.ts";

const SLOT_BITS = 8;
const SLOTS = 1 << SLOT_BITS;

/**
 * The strings that were last spelt out, of which both ends keep the same copy. The oldest gives way to the newest, so
 * a mod that never repeats itself cannot make it grow.
 */
export class StringTable {
  /** Off during a key frame, which must leave its reader with the same book as the readers of the delta have. */
  addsStrings = true;
  readonly #strings: string[] = [];
  readonly #slots = new Map<string, number>();
  #next = 0;

  /** Reads a whole book. */
  static load(reader: BitReader): StringTable {
    const table = new StringTable();
    const size = reader.count(SLOTS);
    for (let slot = 0; slot < size; slot++) table.#add(reader.text());
    if (size === SLOTS) table.#next = reader.bits(SLOT_BITS);
    return table;
  }

  /** Writes the whole book. */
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
