/** Watches the mod folders and the `--map` file, and reloads each of a server's rooms when something is saved. */
import { withBundler } from "../mods/mod.ts";
import { FileWatcher } from "./file_watcher.ts";
import { isFileMap } from "./map_reload.ts";
import type { ReloadableRoom } from "./reload_target.ts";
import { RoomReloader } from "./room_reloader.ts";

export class HotReload implements AsyncDisposable {
  readonly #folders: readonly string[];
  readonly #log: (text: string) => void;
  readonly #rooms = new Map<ReloadableRoom, RoomReloader>();
  readonly #pendingPaths = new Set<string>();
  readonly #closing = Promise.withResolvers<void>();
  readonly #bundling: Promise<void> | undefined;
  #watcher: FileWatcher | undefined;
  #reloading: Promise<void> | undefined;
  #closed = false;

  /** Construct it before the first room loads, so that a file saved during that load is not missed. */
  constructor(folders: readonly string[], log: (text: string) => void) {
    this.#folders = folders;
    this.#log = log;
    if (folders.length === 0) return;
    this.#ensureWatcher();
    // Keep the bundler running. Starting it for each reload would take much of the reload's time.
    this.#bundling = withBundler(() => this.#closing.promise);
  }

  /** Keeps a room up to date until it closes. */
  add(room: ReloadableRoom): void {
    this.#rooms.set(room, new RoomReloader(room, this.#folders, this.#log));
    room.controller.on("close", () => this.#rooms.delete(room));
    this.#watchMapFiles();
    this.#enqueue([]);
  }

  /** Releases the watcher, and waits for any reload that is under way. */
  async close(): Promise<void> {
    this.#closed = true;
    this.#watcher?.close();
    await this.#reloading;
    this.#closing.resolve();
    await this.#bundling;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #ensureWatcher(): FileWatcher {
    return this.#watcher ??= new FileWatcher({ folders: this.#folders, files: [] }, (paths) => this.#enqueue(paths));
  }

  /** Updates the list of watched map files, since an edit may give the map other tilesets and images. */
  #watchMapFiles(): void {
    const files = [...this.#rooms.keys()].at(0)?.controller.content.maps.find(isFileMap)?.files;
    if (files && !this.#closed) this.#ensureWatcher().files = files;
  }

  #enqueue(paths: readonly string[]): void {
    for (const path of paths) this.#pendingPaths.add(path);
    if (this.#pendingPaths.size === 0 || this.#rooms.size === 0 || this.#reloading || this.#closed) return;
    this.#reloading = this.#reloadRooms().finally(() => {
      this.#reloading = undefined;
      this.#enqueue([]);
    });
  }

  /** Reloads one room at a time, because reloading shares the thread with the rounds in progress. */
  async #reloadRooms(): Promise<void> {
    const paths = [...this.#pendingPaths];
    this.#pendingPaths.clear();
    for (const reloader of this.#rooms.values()) {
      if (this.#closed) return;
      try {
        await reloader.reload(paths);
      } catch (error) {
        // For example, a file was deleted while it was being read. That is another change, so another reload follows.
        this.#log(`warning: the reload failed. ${error instanceof Error ? error.message : error}`);
      }
    }
    this.#watchMapFiles();
  }
}
