import { withBundler } from "../mods/mod.ts";
import type { Room } from "../server/room.ts";
import { isLooseMap } from "./map_reload.ts";
import { Reloader } from "./reloader.ts";
import { Watcher } from "./watcher.ts";

/** Watches some mods' folders, and the map that was given as a file, and takes what is saved into a server's rooms. */
export class HotReload implements AsyncDisposable {
  readonly #folders: readonly string[];
  readonly #say: (text: string) => void;
  readonly #rooms = new Map<Room, Reloader>();
  readonly #waiting = new Set<string>();
  readonly #closing = Promise.withResolvers<void>();
  readonly #bundling: Promise<void> | undefined;
  #watcher: Watcher | undefined;
  #working: Promise<void> | undefined;
  #closed = false;

  /** Make it before the first room loads, so that nothing saved in the meantime is missed. */
  constructor(folders: readonly string[], say: (text: string) => void) {
    this.#folders = folders;
    this.#say = say;
    if (folders.length === 0) return;
    this.#watch();
    // Starting the bundler afresh would be a good part of each reload.
    this.#bundling = withBundler(() => this.#closing.promise);
  }

  /** Keeps a room up to date until it closes. */
  add(room: Room): void {
    this.#rooms.set(room, new Reloader(room.director, room.inspector, this.#folders, this.#say));
    room.director.once("close", () => this.#rooms.delete(room));
    this.#followMap();
    this.#take([]);
  }

  /** Releases the watcher, and waits for any reload that is under way. */
  async close(): Promise<void> {
    this.#closed = true;
    this.#watcher?.close();
    await this.#working;
    this.#closing.resolve();
    await this.#bundling;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #watch(): Watcher {
    return this.#watcher ??= new Watcher({ folders: this.#folders, files: [] }, (paths) => this.#take(paths));
  }

  /** An edit may give the map other tilesets and images. */
  #followMap(): void {
    const files = [...this.#rooms.keys()].at(0)?.director.content.maps.find(isLooseMap)?.files;
    if (files && !this.#closed) this.#watch().files = files;
  }

  #take(paths: readonly string[]): void {
    for (const path of paths) this.#waiting.add(path);
    if (this.#waiting.size === 0 || this.#rooms.size === 0 || this.#working || this.#closed) return;
    this.#working = this.#work().finally(() => {
      this.#working = undefined;
      this.#take([]);
    });
  }

  /** One room at a time, since the matches that are under way share the thread. */
  async #work(): Promise<void> {
    const paths = [...this.#waiting];
    this.#waiting.clear();
    for (const reloader of this.#rooms.values()) {
      if (this.#closed) return;
      try {
        await reloader.reload(paths);
      } catch (error) {
        // As when a file goes while it is being read, which is one more change and so brings another try.
        this.#say(`warning: the reload was given up. ${error instanceof Error ? error.message : error}`);
      }
    }
    this.#followMap();
  }
}
