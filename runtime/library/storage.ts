/** Loads and saves the values that mods keep in `mod.storage`, in one file for each mod. */
import * as v from "valibot";
import type { Json } from "../../engine/ecs/mod.ts";
import { InputError, MAX_STORED_JSON_DEPTH, parseJson, validate, valuesByName } from "../../engine/text/mod.ts";
// The bridge's mod.ts would also load the game and the sandbox, which commands that only list or enable mods never use.
import { LIMITS } from "../bridge/limits.ts";
import type { StoredValues } from "../bridge/mod_storage.ts";
import { fitsStorageQuota } from "../bridge/storage_quota.ts";
import type { DataFolder, FileKind } from "./data_folder.ts";
import { FORMAT, refuseNewerFormat } from "./format.ts";

type ByMod = Readonly<Record<string, StoredValues>>;

const StorageSchema = v.object({
  format: v.literal(FORMAT),
  values: valuesByName(v.unknown() as v.GenericSchema<Json>),
});
const STORAGE: FileKind<{ values: StoredValues }> = {
  maxBytes: 16 * LIMITS.storageBytes,
  parse(text, label) {
    const json = parseJson(text, label, MAX_STORED_JSON_DEPTH);
    refuseNewerFormat(json, label);
    return validate(StorageSchema, json, label);
  },
};

/** The storage of one round's mods. It reads their values at the start, and saves their changes. */
export class RoundStorage {
  /** By mod. */
  readonly initial: ByMod;
  readonly #data: DataFolder;
  readonly #saved = new Map<string, StoredValues>();
  /**
   * The mods whose file could not be read, with the reason. They play with empty storage, so what they store is not
   * saved: it would replace values that they have never seen.
   */
  readonly #unread = new Map<string, string>();

  constructor(data: DataFolder, ids: readonly string[]) {
    this.#data = data;
    for (const id of ids) {
      this.#saved.set(id, data.read(storageFileOf(id), STORAGE)?.values ?? {});
      const reason = data.whyUnreadable(storageFileOf(id));
      if (reason) this.#unread.set(id, reason);
    }
    this.initial = Object.fromEntries(this.#saved);
  }

  /**
   * Writes only the keys that have changed since the last save, so that changes by other rooms and processes are kept.
   * It never throws: a failure is logged, and the save is retried at the next call.
   */
  save(current: ByMod): void {
    if (this.#data.path === undefined) return;
    for (const [id, before] of this.#saved) {
      const after = current[id];
      if (after === undefined || after === before) continue;
      try {
        const changed = changedKeys(before, after);
        if (changed.length > 0) this.#data.change(() => this.#merge(id, after, changed));
        this.#saved.set(id, after);
        this.#data.report(`saving ${id}`, []);
      } catch (error) {
        this.#data.report(`saving ${id}`, [`The storage of mod "${id}" was not saved. ${(error as Error).message}`]);
      }
    }
  }

  #merge(id: string, after: StoredValues, changed: readonly string[]): void {
    if (this.#unread.has(id)) {
      throw new InputError(`The round began without the stored values, so they are kept. ${this.#unread.get(id)}`);
    }
    const stored = this.#data.read(storageFileOf(id), STORAGE);
    const merged = new Map(Object.entries(stored?.values ?? after));
    for (const key of changed) {
      if (Object.hasOwn(after, key)) merged.set(key, after[key]);
      else merged.delete(key);
    }
    // Two rooms that are each within the quota may exceed it once merged. The last room to save then overwrites the
    // other's values.
    const together = Object.fromEntries(merged);
    const values = fitsStorageQuota(together) ? together : after;
    this.#data.write(storageFileOf(id), STORAGE, `${JSON.stringify({ format: FORMAT, values })}\n`);
  }
}

/** The path of a mod's storage within the data folder. */
export function storageFileOf(id: string): string {
  return `storage/${id}.json`;
}

function changedKeys(before: StoredValues, after: StoredValues): string[] {
  const textOf = (values: StoredValues, key: string): string =>
    Object.hasOwn(values, key) ? JSON.stringify(values[key]) : "";
  return [...new Set([...Object.keys(before), ...Object.keys(after)])].filter((key) =>
    textOf(before, key) !== textOf(after, key)
  );
}
