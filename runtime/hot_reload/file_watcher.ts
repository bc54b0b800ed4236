/** Reports files that are changed, added or removed, using file-system events with polling as a fallback. */
import { extname } from "node:path";
import {
  changedFiles,
  differingPaths,
  type FileScan,
  hasWatchedExtension,
  scanFiles,
  type WatchedPaths,
} from "./file_scan.ts";

/** One save often causes several events, so a scan waits until there has been none for this long. */
const DEBOUNCE_MS = 25;
/** The longest that a continuous stream of events can delay a scan. */
const MAX_DEBOUNCE_MS = 200;
/**
 * Polling is needed because a deleted folder gives no event when it returns, and some network and container mounts give
 * no events at all.
 */
const POLL_MS = 300;
/** Polling slows down so that it takes no more than this share of the time. */
const MAX_POLL_TIME_SHARE = 0.005;

/**
 * An event only triggers a scan, which is compared with the previous scan. So it does not matter how an editor saves a
 * file, or how the operating system reports that.
 *
 * The chokidar package (6.0.1, under Deno on Linux) cannot replace this class, because each of its modes misses a kind
 * of save. With native events, it reports no more saves once the watched folder has been replaced by renaming another
 * into its place. With polling, it misses a save that leaves the size and modification time unchanged, as on a file
 * system with coarse times. Native add-ons such as @parcel/watcher would need `--allow-ffi`, which the server does not
 * have.
 */
export class FileWatcher implements Disposable {
  readonly #onChange: (paths: readonly string[]) => void;
  #watched: WatchedPaths;
  #lastScan: FileScan;
  #events: Deno.FsWatcher | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** When the first event since the last scan arrived. */
  #firstEventAt: number | undefined;
  #closed = false;

  constructor(watched: WatchedPaths, onChange: (paths: readonly string[]) => void) {
    this.#onChange = onChange;
    this.#watched = watched;
    this.#lastScan = scanFiles(watched);
    this.#listen();
    this.#scheduleScan(POLL_MS);
  }

  /** Replaces the list of single files. A file that is new to the list does not count as changed. */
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
      // Scan again soon: files may have been added to a new folder before its watch was set up.
      this.#scheduleScan(DEBOUNCE_MS);
    }
    const changed = changedFiles(before, now);
    if (changed.length > 0) this.#onChange(changed);
  }

  /** Each folder is watched separately, because a recursive watch would include all of `node_modules` and `.git`. */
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
      // The `Deno.FsWatcher` has already closed itself after an error.
    }
    this.#events = undefined;
  }
}
