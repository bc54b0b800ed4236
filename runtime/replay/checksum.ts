import { type Core, coreOf, type FieldCell, type NumberArray } from "../../engine/ecs/internal.ts";
import type { World } from "../../engine/ecs/mod.ts";

/** Stands in a replay for a tick whose checksum was not taken. No world has it. */
export const NOT_TAKEN = 0;

type Table = Core["storage"]["tables"][number];

/** Scratch space, for reading a number's bits. */
const FLOAT = new Float64Array(1);
const HALVES = new Int32Array(FLOAT.buffer);

/**
 * Gives thirty-two bits of what `world.hash()` covers, quickly enough for every tick of every round. Replays store
 * them, so a change here makes them all differ.
 */
export class Checksummer {
  /** How many 32-bit words went into the last checksum. */
  words = 0;
  /** In a small world, the tables' keys are longer than their data. */
  readonly #keyHashes = new WeakMap<Table, number>();

  of(world: World): number {
    const { time, backend, entities, storage } = coreOf(world);
    this.words = 0;
    let sum = this.#cell(1, [time.tick, backend.random.state]);
    sum = this.#numbers(sum, entities.ids, entities.tables.length);
    sum = this.#numbers(sum, entities.free, entities.freeCount);
    // They are added, because the order of the tables depends on futures that were dropped.
    for (const table of storage.tables) if (table.count > 0) sum = (sum + this.#table(table)) | 0;
    return sum === NOT_TAKEN ? NOT_TAKEN + 1 : sum >>> 0;
  }

  #table(table: Table): number {
    const { key, count, entities, columns } = table;
    let hash = this.#keyHashes.get(table);
    if (hash === undefined) this.#keyHashes.set(table, hash = mixText(1, key));
    hash = this.#numbers(hash, entities, count);
    for (const { arrays } of columns) {
      for (const array of arrays) {
        hash = Array.isArray(array) ? this.#cells(hash, array, count) : this.#numbers(hash, array, count);
      }
    }
    return hash;
  }

  /** Most tables have a row or two, so a view of the array's words would cost more to make than it saves. */
  #numbers(hash: number, array: NumberArray, count: number): number {
    if (array instanceof Float64Array || array instanceof Float32Array) {
      for (let i = 0; i < count; i++) hash = mixFloat(hash, array[i]);
      this.words += 2 * count;
    } else {
      for (let i = 0; i < count; i++) hash = mix(hash, array[i]);
      this.words += count;
    }
    return hash;
  }

  /** Neighbours often hold the same text, which is then read once. */
  #cells(hash: number, cells: readonly unknown[], count: number): number {
    let own = 0;
    for (let i = 0; i < count; i++) {
      if (i === 0 || cells[i] !== cells[i - 1]) own = this.#cell(1, cells[i] as FieldCell);
      hash = mix(hash, own);
    }
    this.words += count;
    return hash;
  }

  #cell(hash: number, cell: FieldCell | boolean): number {
    if (typeof cell === "object") return this.#cells(mix(hash, cell.length), cell, cell.length);
    // Adding 0 turns -0 into 0. They are equal, so one may have been passed over beside the other.
    if (typeof cell !== "string") return mixFloat(hash, Number(cell) + 0);
    this.words += cell.length;
    return mixText(hash, cell);
  }
}

function mixText(hash: number, text: string): number {
  for (let i = 0; i < text.length; i++) hash = mix(hash, text.charCodeAt(i));
  return hash;
}

function mixFloat(hash: number, value: number): number {
  FLOAT[0] = value;
  return mix(mix(hash, HALVES[0]), HALVES[1]);
}

/** It can be undone, so a difference in one word is never lost. */
function mix(hash: number, word: number): number {
  const product = (Math.imul(hash ^ word, 0x9e3779b1) + 1) | 0;
  return product ^ (product >>> 15);
}
