/** A fast 32-bit checksum of a world, which a replay stores for each tick so that a rerun can be verified. */
import { type Core, coreOf, type FieldCell, type NumberArray } from "../../engine/ecs/internal.ts";
import type { World } from "../../engine/ecs/mod.ts";

/** Stored in a replay for a tick whose checksum was skipped. No real checksum has this value. */
export const NOT_TAKEN = 0;

type Table = Core["storage"]["tables"][number];

/** Scratch space, for reading a number's bits. */
const FLOAT = new Float64Array(1);
const HALVES = new Int32Array(FLOAT.buffer);

/**
 * Covers the same state as `world.hash()`, but is fast enough to run on every tick of every round. Saved replays hold
 * these checksums, so any change to the algorithm makes them all fail to verify.
 */
export class Checksummer {
  /** How many 32-bit words went into the last checksum. */
  words = 0;
  /** Cached, because in a small world the tables' keys are longer than their data. */
  readonly #keyHashes = new WeakMap<Table, number>();

  of(world: World): number {
    const { time, backend, entities, storage } = coreOf(world);
    this.words = 0;
    let sum = this.#cell(1, [time.tick, backend.random.state]);
    sum = this.#numbers(sum, entities.ids, entities.tables.length);
    sum = this.#numbers(sum, entities.free, entities.freeCount);
    // The tables' hashes are summed, so that their order does not matter: ticks that were later rewound can change it.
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

  /** Reads value by value. Most tables have a row or two, so creating a 32-bit view of the array would be slower. */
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

  /** Adjacent cells often hold the same string, which is then hashed only once. */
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
    // Adding 0 turns -0 into 0. They must hash alike, because `#cells` treats them as equal when they are adjacent.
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

/** This step is invertible, so a difference in a single word always changes the result. */
function mix(hash: number, word: number): number {
  const product = (Math.imul(hash ^ word, 0x9e3779b1) + 1) | 0;
  return product ^ (product >>> 15);
}
