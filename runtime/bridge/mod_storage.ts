/** A mod's persistent key-value storage as the host holds it during a round, and the quota on its size. */
import { EcsError, type Json } from "../../engine/ecs/mod.ts";
import { quote } from "../../engine/text/mod.ts";
import { LIMITS } from "./limits.ts";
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
    return new StorageState(new Map(entries), entries.reduce((sum, [key, json]) => sum + sizeOf(key, json), 0), values);
  }

  get size(): number {
    return this.#entries.size;
  }

  get fitsQuota(): boolean {
    return isWithinQuota(this.size, this.#bytes);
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
    const bytes = this.#bytes - sizeOf(key, this.get(key)) + sizeOf(key, json);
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

/** Whether one mod's storage may hold all of these values. */
export function fitsStorageQuota(values: Readonly<Record<string, unknown>>): boolean {
  return StorageState.from(values as StoredValues).fitsQuota;
}

function isWithinQuota(keys: number, bytes: number): boolean {
  return keys <= LIMITS.storageKeys && bytes <= LIMITS.storageBytes;
}

/** An entry counts as the UTF-8 bytes of its key and of its value's JSON. */
function sizeOf(key: string, json: string | undefined): number {
  return json === undefined ? 0 : new TextEncoder().encode(key + json).length;
}
