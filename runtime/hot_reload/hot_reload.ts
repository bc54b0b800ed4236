import { withBundler } from "../mods/mod.ts";
import type { Room } from "../server/room.ts";
import { isFileMap } from "./map_reload.ts";
import { RoomReloader } from "./room_reloader.ts";
import { FileWatcher } from "./file_watcher.ts";

/** Watches some mods' folders, and the map that was given as a file, and takes what is saved into a server's rooms. */
export class HotReload implements AsyncDisposable {
  readonly #folders: readonly string[];
  readonly #log: (text: string) => void;
  readonly #rooms = new Map<Room, RoomReloader>();
  readonly #pendingPaths = new Set<string>();
  readonly #closing = Promise.withResolvers<void>();
  readonly #bundling: Promise<void> | undefined;
  #watcher: FileWatcher | undefined;
  #reloading: Promise<void> | undefined;
  #closed = false;

  /** Make it before the first room loads, so that nothing saved in the meantime is missed. */
  constructor(folders: readonly string[], log: (text: string) => void) {
    this.#folders = folders;
    this.#log = log;
    if (folders.length === 0) return;
    this.#ensureWatcher();
    // Starting the bundler afresh would be a good part of each reload.
    this.#bundling = withBundler(() => this.#closing.promise);
  }

  /** Keeps a room up to date until it closes. */
  add(room: Room): void {
    this.#rooms.set(room, new RoomReloader(room.controller, room.inspector, this.#folders, this.#log));
    room.controller.once("close", () => this.#rooms.delete(room));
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

  /** An edit may give the map other tilesets and images. */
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

  /** One room at a time, since the matches that are under way share the thread. */
  async #reloadRooms(): Promise<void> {
    const paths = [...this.#pendingPaths];
    this.#pendingPaths.clear();
    for (const reloader of this.#rooms.values()) {
      if (this.#closed) return;
      try {
        await reloader.reload(paths);
      } catch (error) {
        // As when a file goes while it is being read, which is one more change and so brings another try.
        this.#log(`warning: the reload was given up. ${error instanceof Error ? error.message : error}`);
      }
    }
    this.#watchMapFiles();
  }
}
