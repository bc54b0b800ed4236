import { crc32 } from "node:zlib";
import { dirname, extname, join } from "node:path";
import { readBytes } from "../files/mod.ts";
import { isClutter } from "../mods/mod.ts";

/** A save is often several events. It is taken to be over after this long without one. */
const QUIET_MS = 25;
/** A tool that never stops writing is not waited for longer than this. */
const PATIENCE_MS = 200;
/** No event tells of a folder that comes back, and some network and container mounts give none at all. */
const POLL_MS = 300;
/** Polling is spaced out so as to take no more than this share of the time. */
const POLL_SHARE = 0.005;
/** Of one folder. Both are past what a mod may hold. */
const MAX_ENTRIES = 5_000;
const MAX_DEPTH = 17;
/** Some disks keep times to two seconds, so a file newer than this could change again and look the same. */
const RECENT = { ms: 2_500, bytes: 256 * 1024 };

/** What a mod or a map can be made of. Editors' backups, swap files and half-written copies all end otherwise. */
const MATERIAL = /^\.([mc]?[jt]s|json|svg|png|jpe?g|gif|webp|ogg|wav|mp3|t[ms][xj]|t[xj])$/i;

/** What to watch: all the material under some folders, and some single files. They need not exist. */
export interface Places {
  readonly folders: readonly string[];
  readonly files: readonly string[];
}

/** By path, a text that changes whenever that file does, or whenever that folder is replaced. */
interface Survey {
  readonly files: Map<string, string>;
  readonly folders: Map<string, string>;
  /** Of small files that changed a moment ago. */
  readonly checksums: Map<string, number | undefined>;
}

/**
 * Tells of files that are changed, added or removed. Events only prompt a look at the disk, which is compared with the
 * last, so it does not matter how an editor saves or how a system reports it.
 */
export class Watcher implements Disposable {
  readonly #onChange: (paths: readonly string[]) => void;
  #places: Places;
  #known: Survey;
  #events: Deno.FsWatcher | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** When the first event that has not been looked into came. */
  #stirred: number | undefined;
  #closed = false;

  constructor(places: Places, onChange: (paths: readonly string[]) => void) {
    this.#onChange = onChange;
    this.#places = places;
    this.#known = survey(places);
    this.#listen();
    this.#lookIn(POLL_MS);
  }

  /** Changes the single files. One that is new to the list does not count as changed. */
  set files(files: readonly string[]) {
    const added = survey({ folders: [], files: files.filter((path) => !this.#known.files.has(path)) });
    const dropped = this.#places.files.filter((path) => !files.includes(path));
    this.#places = { ...this.#places, files };
    const kept = dropped.length > 0 ? survey(this.#places).files : undefined;
    for (const path of dropped) {
      if (kept!.has(path)) continue;
      this.#known.files.delete(path);
      this.#known.checksums.delete(path);
    }
    for (const [path, stamp] of added.files) this.#known.files.set(path, stamp);
  }

  close(): void {
    this.#closed = true;
    clearTimeout(this.#timer);
    this.#stopListening();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #lookIn(milliseconds: number): void {
    clearTimeout(this.#timer);
    if (!this.#closed) this.#timer = setTimeout(() => this.#look(), milliseconds);
  }

  #look(): void {
    const started = performance.now();
    const before = this.#known;
    const now = this.#known = survey(this.#places);
    this.#stirred = undefined;
    this.#lookIn(Math.max(POLL_MS, (performance.now() - started) / POLL_SHARE));
    if (differences(before.folders, now.folders).length > 0) {
      this.#listen();
      // A new folder may have been filled further before it was listened to.
      this.#lookIn(QUIET_MS);
    }
    const changed = new Set(differences(before.files, now.files));
    for (const [path, sum] of before.checksums) {
      if (sum !== (now.checksums.get(path) ?? checksum(path))) changed.add(path);
    }
    if (changed.size > 0) this.#onChange([...changed]);
  }

  /** Each folder is listened to by itself, since a recursive watch would take in all of `node_modules` and `.git`. */
  async #listen(): Promise<void> {
    this.#stopListening();
    if (this.#known.folders.size === 0) return;
    try {
      for await (const { kind, paths } of this.#events = Deno.watchFs([...this.#known.folders.keys()], SHALLOW)) {
        if (kind === "access" || !paths.some((path) => this.#concerns(path))) continue;
        this.#stirred ??= performance.now();
        this.#lookIn(Math.min(QUIET_MS, this.#stirred + PATIENCE_MS - performance.now()));
      }
    } catch {
      // A folder has just gone, or the system has no watches left. Polling still finds every change.
    }
  }

  #concerns(path: string): boolean {
    return extname(path) === "" || MATERIAL.test(extname(path)) || this.#places.files.includes(path);
  }

  #stopListening(): void {
    try {
      this.#events?.close();
    } catch {
      // It closes itself after an error.
    }
    this.#events = undefined;
  }
}

const SHALLOW = { recursive: false };

function survey(places: Places): Survey {
  const found: Survey = { files: new Map(), folders: new Map(), checksums: new Map() };
  for (const root of places.folders) {
    let entries = 0;
    const walk = (folder: string, depth: number): void => {
      if (!noteFolder(found, folder) || depth > MAX_DEPTH) return;
      for (const { name, isDirectory } of attempt(() => [...Deno.readDirSync(folder)]) ?? []) {
        if (isClutter(name) || ++entries > MAX_ENTRIES) continue;
        // A mod may use a link only if it leads to somewhere inside the mod, which is walked anyway.
        if (isDirectory) walk(join(folder, name), depth + 1);
        else if (MATERIAL.test(extname(name))) noteFile(found, join(folder, name));
      }
    };
    walk(root, 0);
  }
  for (const path of places.files) {
    noteFile(found, path);
    noteFolder(found, dirname(attempt(() => Deno.realPathSync(path)) ?? path));
  }
  return found;
}

function noteFile({ files, checksums }: Survey, path: string): void {
  const info = attempt(() => Deno.statSync(path));
  if (!info?.isFile) return;
  const times = [info.mtime, info.ctime].map((time) => time?.getTime() ?? 0);
  files.set(path, `${info.ino} ${info.size} ${times}`);
  const recent = times.some((time) => Math.abs(Date.now() - time) < RECENT.ms);
  if (recent && info.size <= RECENT.bytes) checksums.set(path, checksum(path));
}

function checksum(path: string): number | undefined {
  return attempt(() => crc32(readBytes(path, RECENT.bytes)));
}

function noteFolder({ folders }: Survey, path: string): boolean {
  const info = attempt(() => Deno.statSync(path));
  if (info?.isDirectory) folders.set(path, `${info.ino} ${info.birthtime?.getTime()}`);
  return folders.has(path);
}

function differences(before: ReadonlyMap<string, string>, now: ReadonlyMap<string, string>): string[] {
  return [...new Set([...before.keys(), ...now.keys()])].filter((path) => before.get(path) !== now.get(path)).sort();
}

/** Anything may vanish between being listed and being looked at. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
