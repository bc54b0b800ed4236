import { extname } from "node:path";
import { changedFiles, differences, isMaterial, type Places, type Survey, survey } from "./survey.ts";

/** A save is often several events. It is taken to be over after this long without one. */
const QUIET_MS = 25;
/** A tool that never stops writing is not waited for longer than this. */
const PATIENCE_MS = 200;
/** No event tells of a folder that comes back, and some network and container mounts give none at all. */
const POLL_MS = 300;
/** Polling is spaced out so as to take no more than this share of the time. */
const POLL_SHARE = 0.005;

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
    const changed = changedFiles(before, now);
    if (changed.length > 0) this.#onChange(changed);
  }

  /** Each folder is listened to by itself, since a recursive watch would take in all of `node_modules` and `.git`. */
  async #listen(): Promise<void> {
    this.#stopListening();
    if (this.#known.folders.size === 0) return;
    try {
      this.#events = Deno.watchFs([...this.#known.folders.keys()], { recursive: false });
      for await (const { kind, paths } of this.#events) {
        if (kind === "access" || !paths.some((path) => this.#concerns(path))) continue;
        this.#stirred ??= performance.now();
        this.#lookIn(Math.min(QUIET_MS, this.#stirred + PATIENCE_MS - performance.now()));
      }
    } catch {
      // A folder has just gone, or the system has no watches left. Polling still finds every change.
    }
  }

  #concerns(path: string): boolean {
    return extname(path) === "" || isMaterial(path) || this.#places.files.includes(path);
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
