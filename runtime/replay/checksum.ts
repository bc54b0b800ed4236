import type { Cell, NumberArray } from "../../engine/ecs/internal.ts";
import { World } from "../../engine/ecs/mod.ts";

/** Stands in a replay for a tick whose checksum was not taken. No world has it. */
export const NOT_TAKEN = 0;

/**
 * Thirty-two bits of what `world.hash()` covers. It is taken in every tick of every round, so it reads columns as
 * plain words, which is many times quicker. Replays store it, so a change to it makes them all differ.
 */
export class Checksum {
  readonly value: number;
  /** How much was read. */
  words = 0;
  readonly #number = new Float64Array(1);
  readonly #halves = new Int32Array(this.#number.buffer);

  constructor(world: World) {
    const { time, backend, entities, storage } = World.coreOf(world);
    let sum = this.#cell(1, [time.tick, backend.random.state]);
    sum = this.#numbers(sum, entities.ids, entities.tables.length);
    sum = this.#numbers(sum, entities.free, entities.freeCount);
    for (const { key, count, entities, columns } of storage.tables) {
      if (count === 0) continue;
      let hash = this.#numbers(this.#cell(1, key), entities, count);
      for (const { arrays } of columns) {
        for (const array of arrays) {
          hash = Array.isArray(array) ? this.#cells(hash, array, count) : this.#numbers(hash, array, count);
        }
      }
      // Added, because the order of the tables depends on futures that were dropped.
      sum = sum + hash | 0;
    }
    this.value = sum >>> 0 || NOT_TAKEN + 1;
  }

  #numbers(hash: number, { buffer, byteOffset, BYTES_PER_ELEMENT }: NumberArray, count: number): number {
    const length = count * BYTES_PER_ELEMENT;
    const words = new Int32Array(buffer, byteOffset, length >> 2);
    for (let i = 0; i < words.length; i++) hash = mix(hash, words[i]);
    if (length & 3) {
      for (const byte of new Uint8Array(buffer, byteOffset + (length & ~3), length & 3)) hash = mix(hash, byte);
    }
    this.words += words.length;
    return hash;
  }

  /** Neighbours often hold the same text, which is then read once. */
  #cells(hash: number, cells: readonly unknown[], count: number): number {
    let own = 0;
    for (let i = 0; i < count; i++) {
      if (i === 0 || cells[i] !== cells[i - 1]) own = this.#cell(1, cells[i] as Cell);
      hash = mix(hash, own);
    }
    this.words += count;
    return hash;
  }

  #cell(hash: number, cell: Cell | boolean): number {
    if (typeof cell === "object") return this.#cells(mix(hash, cell.length), cell, cell.length);
    if (typeof cell === "string") {
      for (let i = 0; i < cell.length; i++) hash = mix(hash, cell.charCodeAt(i));
      this.words += cell.length;
      return hash;
    }
    // -0 equals 0, and so may have been passed over beside it.
    this.#number[0] = +cell + 0;
    return mix(mix(hash, this.#halves[0]), this.#halves[1]);
  }
}

/** It can be undone, so a difference in one word is never lost. */
function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1) + 1 | 0;
  return product ^ product >>> 15;
}
