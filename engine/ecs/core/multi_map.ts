/** A map from each key to an ordered set of values. */

/** Values keep their insertion order. A key is removed when its last value is. */
export class MultiMap<K, V> {
  readonly #sets = new Map<K, Set<V>>();

  get(key: K): ReadonlySet<V> | undefined {
    return this.#sets.get(key);
  }

  add(key: K, value: V): void {
    const set = this.#sets.get(key);
    if (set) set.add(value);
    else this.#sets.set(key, new Set([value]));
  }

  delete(key: K, value: V): void {
    const set = this.#sets.get(key);
    if (set?.delete(value) && set.size === 0) this.#sets.delete(key);
  }

  /** Removes a key, and returns its values. */
  take(key: K): Iterable<V> {
    const set = this.#sets.get(key);
    if (set) this.#sets.delete(key);
    return set ?? [];
  }

  copy(): MultiMap<K, V> {
    const copy = new MultiMap<K, V>();
    for (const [key, set] of this.#sets) copy.#sets.set(key, new Set(set));
    return copy;
  }
}
