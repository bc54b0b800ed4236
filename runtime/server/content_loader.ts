/** Loads the mods and maps for a room's next round, and loads them again when the room's pack changes. */
import type { ModHostOptions } from "../bridge/mod.ts";
import type { PackManager } from "../library/mod.ts";
import { type MapOption, RoomContent } from "./room_content.ts";

/** Callbacks for the loader's progress, and for the logs and stops of the mods that it loads. */
interface ContentListeners extends ModHostOptions {
  /** A different set of mods has been loaded. */
  onLoaded(): void;
  /** The loaded mods match the pack. The settings or the pack's name may have changed. */
  onUpToDate(): void;
  /** Loading failed. The previous content stays in use. */
  onError(error: unknown): void;
}

export class ContentLoader {
  /** Undefined until {@link load} has finished. */
  content!: RoomContent;
  packName = "";
  readonly #packManager: PackManager;
  readonly #mapOption: MapOption;
  readonly #listeners: ContentListeners;
  #loading: Promise<void> | undefined;
  #closed = false;

  constructor(packManager: PackManager, mapOption: MapOption, listeners: ContentListeners) {
    this.#packManager = packManager;
    this.#mapOption = mapOption;
    this.#listeners = listeners;
  }

  /** Loads the pack, without calling `onLoaded`. */
  async load(): Promise<void> {
    this.content = await RoomContent.load(this.#packManager, this.#mapOption, this.#listeners);
    this.packName = this.#packManager.pack().name;
  }

  /** Applies any changes to the pack. If mods have to be loaded it returns a promise, which never rejects. */
  refresh(): Promise<void> | undefined {
    if (this.#loading) return this.#loading;
    const selection = this.#packManager.select();
    this.packName = this.#packManager.pack().name;
    if (selection.key !== this.content.selection.key) {
      return this.#loading = this.#reload().catch((error) => this.#listeners.onError(error));
    }
    this.content.selection = selection;
    this.#listeners.onUpToDate();
    return undefined;
  }

  /** After this, a load that is in progress does not call `onLoaded`. */
  close(): void {
    this.#closed = true;
  }

  async #reload(): Promise<void> {
    await this.load().finally(() => this.#loading = undefined);
    if (this.#closed) return;
    this.#listeners.onLoaded();
    // The pack may have changed again meanwhile.
    await this.refresh();
  }
}
