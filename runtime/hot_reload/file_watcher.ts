import { extname } from "node:path";
import {
  changedFiles,
  differingPaths,
  type FileScan,
  hasWatchedExtension,
  scanFiles,
  type WatchedPaths,
} from "./file_scan.ts";

/** A save is often several events. It is taken to be over after this long without one. */
const DEBOUNCE_MS = 25;
/** A tool that never stops writing is not waited for longer than this. */
const MAX_DEBOUNCE_MS = 200;
/** No event tells of a folder that comes back, and some network and container mounts give none at all. */
const POLL_MS = 300;
/** Polling is spaced out so as to take no more than this share of the time. */
const MAX_POLL_TIME_SHARE = 0.005;

/**
 * Tells of files that are changed, added or removed. Events only prompt a look at the disk, which is compared with the
 * last, so it does not matter how an editor saves or how a system reports it.
 */
export class FileWatcher implements Disposable {
  readonly #onChange: (paths: readonly string[]) => void;
  #watched: WatchedPaths;
  #lastScan: FileScan;
  #events: Deno.FsWatcher | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** When the first event that has not been looked into came. */
  #firstEventAt: number | undefined;
  #closed = false;

  constructor(watched: WatchedPaths, onChange: (paths: readonly string[]) => void) {
    this.#onChange = onChange;
    this.#watched = watched;
    this.#lastScan = scanFiles(watched);
    this.#listen();
    this.#scheduleScan(POLL_MS);
  }

  /** Changes the single files. One that is new to the list does not count as changed. */
  set files(files: readonly string[]) {
    const added = scanFiles({ folders: [], files: files.filter((path) => !this.#lastScan.files.has(path)) });
    const dropped = this.#watched.files.filter((path) => !files.includes(path));
    this.#watched = { ...this.#watched, files };
    const kept = dropped.length > 0 ? scanFiles(this.#watched).files : undefined;
    for (const path of dropped) {
      if (kept!.has(path)) continue;
      this.#lastScan.files.delete(path);
      this.#lastScan.checksums.delete(path);
    }
    for (const [path, stamp] of added.files) this.#lastScan.files.set(path, stamp);
  }

  close(): void {
    this.#closed = true;
    clearTimeout(this.#timer);
    this.#stopListening();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #scheduleScan(milliseconds: number): void {
    clearTimeout(this.#timer);
    if (!this.#closed) this.#timer = setTimeout(() => this.#scan(), milliseconds);
  }

  #scan(): void {
    const started = performance.now();
    const before = this.#lastScan;
    const now = this.#lastScan = scanFiles(this.#watched);
    this.#firstEventAt = undefined;
    this.#scheduleScan(Math.max(POLL_MS, (performance.now() - started) / MAX_POLL_TIME_SHARE));
    if (differingPaths(before.folders, now.folders).length > 0) {
      this.#listen();
      // A new folder may have been filled further before it was listened to.
      this.#scheduleScan(DEBOUNCE_MS);
    }
    const changed = changedFiles(before, now);
    if (changed.length > 0) this.#onChange(changed);
  }

  /** Each folder is listened to by itself, since a recursive watch would take in all of `node_modules` and `.git`. */
  async #listen(): Promise<void> {
    this.#stopListening();
    if (this.#lastScan.folders.size === 0) return;
    try {
      this.#events = Deno.watchFs([...this.#lastScan.folders.keys()], { recursive: false });
      for await (const { kind, paths } of this.#events) {
        if (kind === "access" || !paths.some((path) => this.#isRelevant(path))) continue;
        this.#firstEventAt ??= performance.now();
        this.#scheduleScan(Math.min(DEBOUNCE_MS, this.#firstEventAt + MAX_DEBOUNCE_MS - performance.now()));
      }
    } catch {
      // A folder has just gone, or the system has no watches left. Polling still finds every change.
    }
  }

  #isRelevant(path: string): boolean {
    return extname(path) === "" || hasWatchedExtension(path) || this.#watched.files.includes(path);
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
