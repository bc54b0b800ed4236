import { createHash } from "node:crypto";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { version as esbuildVersion } from "esbuild";
import { cacheFolder, projectPath } from "../files/mod.ts";

const FORMAT = 1;
const MAX_MEMORY_CHARACTERS = 24 * 1024 * 1024;
const MAX_DISK_BYTES = 96 * 1024 * 1024;
const WRITES_BETWEEN_PRUNES = 32;
const ENTRY_NAME = /^[0-9a-f]{64}(\.[0-9a-f-]{36})?$/;
/** File systems take their times from a coarser clock than ours. */
const CLOCK_SLACK_MS = 50;

/** The results of builds, in memory and on the disk. It only saves time: whatever goes wrong in it is a miss. */
export class BuildCache {
  readonly #folder: string | undefined;
  /** JSON by key, with the least recently used first. */
  readonly #memory = new Map<string, string>();
  readonly #recipe = recipeDigest();
  readonly #memoryCharacters: number;
  #characters = 0;
  #writes = 0;

  constructor(folder: string | undefined, memoryCharacters: number = MAX_MEMORY_CHARACTERS) {
    this.#folder = folder;
    this.#memoryCharacters = memoryCharacters;
  }

  /** `key` must stand for all that went into the value, apart from the code that builds. */
  get<T>(key: string): T | undefined {
    const name = digest([this.#recipe, key]);
    const json = this.#memory.get(name) ?? this.#load(name);
    if (json === undefined) return undefined;
    this.#remember(name, json);
    return JSON.parse(json);
  }

  set(key: string, value: unknown): void {
    const name = digest([this.#recipe, key]);
    const json = JSON.stringify(value);
    this.#remember(name, json);
    this.#store(name, json);
  }

  /** For a build that finds out which files it reads. Its value stands until one of them is touched. */
  async untilTouched<T>(key: string, build: () => Promise<{ value: T; inputs: readonly string[] }>): Promise<T> {
    const known = this.get<{ value: T; stamps: [path: string, stamp: string][] }>(key);
    if (known?.stamps.every(([path, stamp]) => stampOf(path)?.stamp === stamp)) return known.value;
    const started = Date.now() - CLOCK_SLACK_MS;
    const { value, inputs } = await build();
    const stamps = inputs.map(stampOf);
    // A file that was saved during the build may have been read before that.
    if (stamps.every((it) => it && it.changed < started)) {
      this.set(key, { value, stamps: inputs.map((path, index) => [path, stamps[index]!.stamp]) });
    }
    return value;
  }

  #remember(name: string, json: string): void {
    this.#characters += json.length - (this.#memory.get(name)?.length ?? 0);
    this.#memory.delete(name);
    this.#memory.set(name, json);
    for (const [oldest, { length }] of this.#memory) {
      if (this.#characters <= this.#memoryCharacters) break;
      this.#memory.delete(oldest);
      this.#characters -= length;
    }
  }

  #load(name: string): string | undefined {
    if (!this.#may("read")) return undefined;
    try {
      const text = Deno.readTextFileSync(join(this.#folder!, name));
      const json = text.slice(text.indexOf("\n") + 1);
      return text.startsWith(headerOf(json)) ? json : undefined;
    } catch {
      return undefined;
    }
  }

  /** The checksum spares an fsync: an entry that a power cut has torn is only a miss. */
  #store(name: string, json: string): void {
    if (!this.#may("write")) return;
    const path = join(this.#folder!, name);
    const temporary = `${path}.${crypto.randomUUID()}`;
    try {
      Deno.mkdirSync(this.#folder!, { recursive: true, mode: 0o700 });
      Deno.writeTextFileSync(temporary, headerOf(json) + json);
      Deno.renameSync(temporary, path);
      if (this.#writes++ % WRITES_BETWEEN_PRUNES === 0) prune(this.#folder!);
    } catch {
      // The disk is full or read-only, or another process is pruning.
    }
  }

  /** Asking first keeps Deno from prompting for a permission that nothing needs. */
  #may(name: "read" | "write"): boolean {
    return this.#folder !== undefined && Deno.permissions.querySync({ name, path: this.#folder }).state === "granted";
  }
}

// What is built from the same inputs is the same for every match, so one cache serves the process.
let shared: BuildCache | undefined;

/** The process's cache, which is kept in the user's cache folder. */
export function buildCache(): BuildCache {
  return shared ??= new BuildCache(cacheFolder("builds"));
}

/** A hash in which the borders between the parts count. */
export function digest(parts: Iterable<string | Uint8Array>): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest("hex");
}

function headerOf(json: string): string {
  return `rockpool build ${FORMAT} ${digest([json])}\n`;
}

function stampOf(path: string): { stamp: string; changed: number } | undefined {
  try {
    const { size, ino, mtime, ctime } = Deno.statSync(path);
    // Deno gives ctime in whole seconds, so it only backs up an mtime that has been put back.
    return {
      stamp: `${size} ${ino} ${Number(mtime)} ${Number(ctime)}`,
      changed: Math.max(Number(mtime), Number(ctime)),
    };
  } catch {
    return undefined;
  }
}

/** Covers the code that builds, and the versions of the packages that builds take in. */
function recipeDigest(): string {
  const folders = [".", "../../engine/text"].map((path) => fileURLToPath(new URL(path, import.meta.url)));
  const sources = folders.flatMap((folder) =>
    [...Deno.readDirSync(folder)].filter(({ isFile }) => isFile).map(({ name }) => join(folder, name)).sort()
  );
  const pins = ["deno.json", "deno.lock", "package.json"].map((name) => projectPath(name)).filter(stampOf);
  return digest([esbuildVersion, ...[...sources, ...pins].map((path) => Deno.readFileSync(path))]);
}

/** Deletes the oldest entries. One that is still wanted is built again. */
function prune(folder: string): void {
  const entries = [...Deno.readDirSync(folder)].filter(({ name }) => ENTRY_NAME.test(name))
    .map(({ name }) => ({ path: join(folder, name), ...Deno.statSync(join(folder, name)) }))
    .sort((a, b) => Number(b.mtime) - Number(a.mtime));
  let total = 0;
  for (const { path, size } of entries) if ((total += size) > MAX_DISK_BYTES) Deno.removeSync(path);
}
