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
 * Values on the disk, or in memory where the disk will not take them. It only saves time: whatever goes wrong in it is
 * a miss. Those used longest ago make room for new ones.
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

  /** `recipe` stands for the code that makes the values. */
  constructor(folder: string | undefined, codeVersion: string) {
    this.#folder = folder;
    this.#codeVersion = codeVersion;
    // Asking first keeps Deno from prompting for a permission that nothing needs.
    const isAllowed = (name: "read" | "write"): boolean =>
      folder !== undefined && Deno.permissions.querySync({ name, path: folder }).state === "granted";
    this.#readable = isAllowed("read");
    this.#writable = this.#readable && isAllowed("write");
  }

  /** `key` must stand for all that went into the value, apart from the recipe. Its arrays must not be written to. */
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
 * Gives the cache, in the user's cache folder, for what these files and folders of Rockpool make. A change to any of
 * them starts it afresh. The same inputs give the same value in every match, so one cache serves the process.
 */
export function cacheFor(...sources: string[]): () => Cache {
  let cache: Cache | undefined;
  return () => cache ??= new Cache(cacheFolder("builds"), codeVersionOf(sources));
}

/** Deletes the entries that were used longest ago. One that is still wanted is made again. */
function prune(folder: string): void {
  const entries = [...Deno.readDirSync(folder)].filter(({ name }) => ENTRY_NAME.test(name))
    .map(({ name }) => ({ path: join(folder, name), ...Deno.statSync(join(folder, name)) }))
    .sort((a, b) => Number(b.mtime) - Number(a.mtime));
  let total = 0;
  for (const { path, size } of entries) if ((total += size) > MAX_DISK_BYTES) Deno.removeSync(path);
}
