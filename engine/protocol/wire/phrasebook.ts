import { type BitReader, type BitWriter, damaged } from "./bits.ts";

const SLOT_BITS = 8;
const SLOTS = 1 << SLOT_BITS;

/**
 * The strings that were last spelt out, of which both ends keep the same copy. The oldest gives way to the newest, so
 * a mod that never repeats itself cannot make it grow.
 */
export class Phrasebook {
  /** Off during a key frame, which must leave its reader with the same book as the readers of the delta have. */
  learning = true;
  readonly #phrases: string[] = [];
  readonly #slots = new Map<string, number>();
  #next = 0;

  /** Reads a whole book. */
  static load(reader: BitReader): Phrasebook {
    const book = new Phrasebook();
    const size = reader.count(SLOTS);
    for (let slot = 0; slot < size; slot++) book.#learn(reader.text());
    if (size === SLOTS) book.#next = reader.bits(SLOT_BITS);
    return book;
  }

  /** Writes the whole book. */
  save(writer: BitWriter): void {
    writer.count(this.#phrases.length);
    for (const phrase of this.#phrases) writer.text(phrase);
    if (this.#phrases.length === SLOTS) writer.bits(this.#next, SLOT_BITS);
  }

  write(writer: BitWriter, phrase: string): void {
    const slot = this.#slots.get(phrase);
    writer.flag(slot !== undefined);
    if (slot !== undefined) return writer.bits(slot, SLOT_BITS);
    writer.text(phrase);
    this.#learn(phrase);
  }

  read(reader: BitReader): string {
    const known = reader.flag();
    const phrase = known ? this.#phrases[reader.bits(SLOT_BITS)] : reader.text();
    if (phrase === undefined) throw damaged("it names a string that was never sent");
    if (!known) this.#learn(phrase);
    return phrase;
  }

  #learn(phrase: string): void {
    if (!this.learning) return;
    this.#slots.delete(this.#phrases[this.#next]);
    this.#slots.set(phrase, this.#next);
    this.#phrases[this.#next] = phrase;
    this.#next = (this.#next + 1) % SLOTS;
  }
}
