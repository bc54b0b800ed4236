/** The seeded random number generator behind every context's `random`. */

/** A seeded source of random numbers (sfc32). The same seed gives the same sequence on every machine. */
export class Random {
  readonly #state = new Int32Array(4);

  /**
   * Generators with the same seed and different `stream` names give unrelated sequences.
   * @internal
   */
  constructor(seed: number, stream: string = "") {
    const state = this.#state;
    const text = `${seed}/${stream}`;
    state.set([0x243f6a88, 0x13198a2e, 0x299f31d0, 1]);
    for (let i = 0; i < text.length; i++) {
      state[i % 3] ^= Math.imul(text.charCodeAt(i), 0x9e3779b1);
      this.next();
    }
    for (let i = 0; i < 12; i++) this.next();
  }

  /**
   * A number from 0 up to, but not including, 1.
   *
   * @example
   * ```ts
   * const angle = random.next() * 2 * Math.PI;
   * ```
   */
  next(): number {
    const state = this.#state;
    const result = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + result;
    return (result >>> 0) / 0x1_0000_0000;
  }

  /**
   * A number from `min` up to, but not including, `max`.
   *
   * @example
   * ```ts
   * commands.spawn(Transform({ x: random.range(0, map.width), y: 0 }), Body());
   * ```
   */
  range(min: number, max: number): number {
    return min + this.next() * (max - min);
  }

  /**
   * A whole number from `min` to `max`, both included.
   *
   * @example
   * ```ts
   * const dieRoll = random.int(1, 6);
   * ```
   */
  int(min: number, max: number): number {
    return Math.floor(this.range(min, max + 1));
  }

  /**
   * True with the given probability, from 0 to 1. The default is 0.5.
   *
   * @example
   * ```ts
   * if (random.chance(0.25)) commands.entity(entity).despawn();
   * ```
   */
  chance(probability: number = 0.5): boolean {
    return this.next() < probability;
  }

  /**
   * One of the items, each equally likely. It throws if the list is empty.
   *
   * @example
   * ```ts
   * const { x, y } = random.pick(map.spawns);
   * ```
   */
  pick<T>(items: readonly T[]): T {
    if (items.length === 0) throw new RangeError("Cannot pick an item: the list is empty");
    return items[this.int(0, items.length - 1)];
  }

  /**
   * A copy of the items in a random order.
   *
   * @example
   * ```ts
   * const twoSpawnPoints = random.shuffled(map.spawns).slice(0, 2);
   * ```
   */
  shuffled<T>(items: readonly T[]): T[] {
    const result = items.slice();
    for (let i = result.length - 1; i > 0; i--) {
      const j = this.int(0, i);
      [result[i], result[j]] = [result[j], result[i]];
    }
    return result;
  }

  /**
   * The generator's internal state. Assign a saved state back to repeat the sequence from that point.
   * @internal
   */
  get state(): readonly number[] {
    return Array.from(this.#state);
  }

  /** @internal */
  set state(state: readonly number[]) {
    this.#state.set(state);
  }
}
