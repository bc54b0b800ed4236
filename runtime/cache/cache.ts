/**
 * A key-value cache for build results, on disk with a fallback in memory, which evicts the least recently used entries.
 */
import { join } from "node:path";
import { cacheFolder } from "../files/mod.ts";
import { digest } from "./digest.ts";
import { decodeEntry, encodeEntry } from "./entry_format.ts";
import { codeVersionOf } from "./source_digest.ts";

const MAX_MEMORY_BYTES = 24 * 1024 * 1024;
const MAX_DISK_BYTES = 96 * 1024 * 1024;
const WRITES_BETWEEN_PRUNES = 32;
const ENTRY_NAME = /^[0-9a-f]{64}(\.[0-9a-f-]{36})?$/;

/**
 * The cache only saves time, so any failure in it counts as a miss. Entries stay in memory if they cannot be written.
 */
export class Cache {
  readonly #folder: string | undefined;
  readonly #codeVersion: string;
  readonly #readable: boolean;
  readonly #writable: boolean;
  /** By name, with the least recently used first. */
  readonly #memory = new Map<string, Uint8Array>();
  #memoryBytes = 0;
  #writes = 0;

  /** `codeVersion` is a digest of the code that produces the values. It is part of every key. */
  constructor(folder: string | undefined, codeVersion: string) {
    this.#folder = folder;
    this.#codeVersion = codeVersion;
    // Asking first keeps Deno from prompting for a permission that nothing needs.
    const isAllowed = (name: "read" | "write"): boolean =>
      folder !== undefined && Deno.permissions.querySync({ name, path: folder }).state === "granted";
    this.#readable = isAllowed("read");
    this.#writable = this.#readable && isAllowed("write");
  }

  /** `key` must cover every input of the value except the code version. Do not write to the value's byte arrays. */
  get<T>(key: string): T | undefined {
    const name = digest([this.#codeVersion, key]);
    const inMemory = this.#memory.get(name);
    if (inMemory) this.#keepInMemory(name, inMemory);
    const entry = inMemory ?? this.#load(name);
    return entry && decodeEntry(entry) as T | undefined;
  }

  /** `value` is anything that JSON can hold, and `Uint8Array`s. */
  set(key: string, value: unknown): void {
    const name = digest([this.#codeVersion, key]);
    const entry = encodeEntry(value);
    if (!this.#store(name, entry) || this.#memory.has(name)) this.#keepInMemory(name, entry);
  }

  #keepInMemory(name: string, entry: Uint8Array): void {
    this.#memoryBytes += entry.length - (this.#memory.get(name)?.length ?? 0);
    this.#memory.delete(name);
    this.#memory.set(name, entry);
    for (const [oldest, { length }] of this.#memory) {
      if (this.#memoryBytes <= MAX_MEMORY_BYTES) break;
      this.#memory.delete(oldest);
      this.#memoryBytes -= length;
    }
  }

  #load(name: string): Uint8Array | undefined {
    if (!this.#readable) return undefined;
    const path = join(this.#folder!, name);
    let entry;
    try {
      entry = Deno.readFileSync(path);
      if (this.#writable) Deno.utimeSync(path, new Date(), new Date());
    } catch {
      // It is not there, or the disk is read-only.
    }
    return entry;
  }

  #store(name: string, entry: Uint8Array): boolean {
    if (!this.#writable) return false;
    const path = join(this.#folder!, name);
    const temporary = `${path}.${crypto.randomUUID()}`;
    try {
      Deno.mkdirSync(this.#folder!, { recursive: true, mode: 0o700 });
      Deno.writeFileSync(temporary, entry);
      Deno.renameSync(temporary, path);
      if (this.#writes++ % WRITES_BETWEEN_PRUNES === 0) prune(this.#folder!);
      return true;
    } catch {
      // The disk is full or read-only, or another process is pruning.
      return false;
    }
  }
}

/**
 * Returns a getter for a cache in the user's cache folder. `sources` are the Rockpool files and folders whose code
 * produces the values, and a change to any of them invalidates the entries. The same inputs give the same value in
 * every match, so one cache serves the whole process.
 */
export function cacheFor(...sources: string[]): () => Cache {
  let cache: Cache | undefined;
  return () => cache ??= new Cache(cacheFolder("builds"), codeVersionOf(sources));
}

/** Deletes the least recently used entries until the folder is within its size limit. */
function prune(folder: string): void {
  const entries = [...Deno.readDirSync(folder)].filter(({ name }) => ENTRY_NAME.test(name))
    .map(({ name }) => ({ path: join(folder, name), ...Deno.statSync(join(folder, name)) }))
    .sort((a, b) => Number(b.mtime) - Number(a.mtime));
  let total = 0;
  for (const { path, size } of entries) if ((total += size) > MAX_DISK_BYTES) Deno.removeSync(path);
}
