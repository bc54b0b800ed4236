/** A mod's persistent key-value storage as the host holds it during a round. */
import { EcsError, type Json } from "../../engine/ecs/mod.ts";
import { quote } from "../../engine/text/mod.ts";
import { LIMITS } from "./limits.ts";
import { entryBytes, isWithinQuota } from "./storage_quota.ts";
import { parseGuestJson } from "./wire_schemas.ts";

/** What one mod has stored. */
export type StoredValues = Readonly<Record<string, Json>>;

/** An immutable copy of one mod's storage. A failed call or a snapshot rolls back by keeping the earlier copy. */
export class StorageState {
  /** The JSON text of each key. */
  readonly #entries: ReadonlyMap<string, string>;
  readonly #bytes: number;
  #values: StoredValues | undefined;

  private constructor(entries: ReadonlyMap<string, string>, bytes: number, values?: StoredValues) {
    this.#entries = entries;
    this.#bytes = bytes;
    this.#values = values;
  }

  static from(values: StoredValues = {}): StorageState {
    const entries = Object.entries(values).filter(([, value]) => value !== undefined)
      .map(([key, value]) => [key, JSON.stringify(value)] as const);
    return new StorageState(
      new Map(entries),
      entries.reduce((sum, [key, json]) => sum + entryBytes(key, json), 0),
      values,
    );
  }

  get size(): number {
    return this.#entries.size;
  }

  get values(): StoredValues {
    return this.#values ??= Object.fromEntries(this.keys().map((key) => [key, JSON.parse(this.get(key)!)]));
  }

  get(key: string): string | undefined {
    return this.#entries.get(key);
  }

  keys(): string[] {
    return [...this.#entries.keys()].sort();
  }

  /**
   * Returns a copy with the key set to this JSON text, or deleted if the text is null. A change that does not make the
   * storage larger is allowed even over the quota.
   */
  with(key: string, text: string | null): StorageState {
    const json = text === null ? undefined : JSON.stringify(parseGuestJson(text));
    if (json === this.get(key)) return this;
    const bytes = this.#bytes - entryBytes(key, this.get(key)) + entryBytes(key, json);
    const entries = new Map(this.#entries);
    if (json === undefined) entries.delete(key);
    else entries.set(key, json);
    if (bytes > this.#bytes && !isWithinQuota(entries.size, bytes)) {
      const quota = `${LIMITS.storageBytes / 1024} KiB in ${LIMITS.storageKeys} keys`;
      throw new EcsError("limit", `Cannot store ${quote(key)}: the mod's storage would pass its quota of ${quota}`);
    }
    return new StorageState(entries, bytes);
  }
}
