import { EcsError, type Json } from "../../engine/ecs/mod.ts";
import { quote } from "../../engine/text/mod.ts";
import { LIMITS } from "./limits.ts";
import { parseGuestJson } from "./wire_schemas.ts";

/** What one mod has stored. */
export type StoredValues = Readonly<Record<string, Json>>;

/** One mod's storage at one moment. A change makes a new one, so a failed call or a snapshot just keeps the old. */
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

  get values(): StoredValues {
    return this.#values ??= Object.fromEntries(this.keys().map((key) => [key, JSON.parse(this.get(key)!)]));
  }

  get(key: string): string | undefined {
    return this.#entries.get(key);
  }

  keys(): string[] {
    return [...this.#entries.keys()].sort();
  }

  /** The storage with the key set to this JSON text, or deleted. */
  with(key: string, text: string | null): StorageState {
    const json = text === null ? undefined : JSON.stringify(parseGuestJson(text));
    if (json === this.get(key)) return this;
    const bytes = this.#bytes - sizeOf(key, this.get(key)) + sizeOf(key, json);
    const entries = new Map(this.#entries);
    if (json === undefined) entries.delete(key);
    else entries.set(key, json);
    if (bytes > this.#bytes && (bytes > LIMITS.storageBytes || entries.size > LIMITS.storageKeys)) {
      const quota = `${LIMITS.storageBytes / 1024} KiB in ${LIMITS.storageKeys} keys`;
      throw new EcsError("limit", `Cannot store ${quote(key)}: the mod's storage would pass its quota of ${quota}`);
    }
    return new StorageState(entries, bytes);
  }
}

function sizeOf(key: string, json: string | undefined): number {
  return json === undefined ? 0 : new TextEncoder().encode(key + json).length;
}
