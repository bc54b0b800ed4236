/** Computes a world's hash, which is equal for two worlds that hold the same state. */
import type { Core } from "./core.ts";

/** A 64-bit hash made of two independent 32-bit multiply-and-rotate lanes. It is not cryptographic. */
class Digest {
  readonly #number = new Float64Array(1);
  readonly #halves = new Uint32Array(this.#number.buffer);
  #a = 0x811c9dc5;
  #b = 0x2545f491;
  words = 0;

  add(value: unknown): void {
    if (typeof value === "number") {
      // The bits of NaN differ between processors, and -0 is the same value as 0.
      this.#number[0] = value === value ? value + 0 : Infinity;
      this.#word(this.#halves[0]);
      this.#word(this.#halves[1]);
    } else if (typeof value === "string") {
      this.#word(value.length);
      for (let i = 0; i < value.length; i++) this.#word(value.charCodeAt(i));
    } else if (typeof value === "boolean") this.#word(+value);
    else this.addAll(value as ArrayLike<unknown>, (value as ArrayLike<unknown>).length);
  }

  addAll(values: ArrayLike<unknown>, count: number): void {
    this.#word(count);
    for (let i = 0; i < count; i++) this.add(values[i]);
  }

  hex(): string {
    for (let round = 0; round < 4; round++) this.#word(this.#a ^ (this.#b >>> 7));
    return [this.#a, this.#b].map((lane) => (lane >>> 0).toString(16).padStart(8, "0")).join("");
  }

  #word(word: number): void {
    const a = Math.imul(this.#a ^ word, 0x9e3779b1);
    const b = Math.imul(this.#b + word, 0x85ebca77);
    this.#a = a ^ (a >>> 15);
    this.#b = (b << 13) | (b >>> 19);
    this.words++;
  }
}

/**
 * Hashes the tick, the random source, the used and free ids, and every row. The order in which types and tables were
 * created does not affect it.
 */
export function hashWorld(core: Core): string {
  const digest = new Digest();
  const { ids, tables: slots, free, freeCount } = core.entities;
  digest.add([core.time.tick, core.backend.random.state, ids.subarray(0, slots.length), free.subarray(0, freeCount)]);
  const tables = core.storage.tables.filter(({ count }) => count > 0).sort((a, b) => a.key < b.key ? -1 : 1);
  for (const { key, count, entities, columns } of tables) {
    digest.add(key);
    digest.addAll(entities, count);
    for (const { arrays } of columns) for (const array of arrays) digest.addAll(array, count);
  }
  core.charge(digest.words);
  return digest.hex();
}
