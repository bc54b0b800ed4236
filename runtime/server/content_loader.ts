import type { ModHostOptions } from "../bridge/mod.ts";
import type { PackManager } from "../library/mod.ts";
import { type MapOption, RoomContent } from "./room_content.ts";

/** Who hears of a loader's work, and of what the mods that it has loaded say and suffer. */
interface ContentListeners extends ModHostOptions {
  /** Another set of mods has taken the place of the last. */
  onLoaded(): void;
  /** The content is as the pack wants it. Its settings or the pack's name may be new. */
  onUpToDate(): void;
  /** The last content stays. */
  onError(error: unknown): void;
}

/** Keeps the mods and maps for a room's next round in step with its pack. */
export class ContentLoader {
  /** It is there once {@link load} is done. */
  content!: RoomContent;
  packName = "";
  readonly #lineup: PackManager;
  readonly #mapOption: MapOption;
  readonly #listeners: ContentListeners;
  #loading: Promise<void> | undefined;
  #closed = false;

  constructor(lineup: PackManager, mapOption: MapOption, listeners: ContentListeners) {
    this.#lineup = lineup;
    this.#mapOption = mapOption;
    this.#listeners = listeners;
  }

  /** Loads the pack, and tells nobody. */
  async load(): Promise<void> {
    this.content = await RoomContent.load(this.#lineup, this.#mapOption, this.#listeners);
    this.packName = this.#lineup.pack().name;
  }

  /** Catches up with changes to the pack. It returns a promise, which never rejects, only if that means loading mods. */
  refresh(): Promise<void> | undefined {
    if (this.#loading) return this.#loading;
    const selection = this.#lineup.select();
    this.packName = this.#lineup.pack().name;
    if (selection.key !== this.content.selection.key) {
      return this.#loading = this.#reload().catch((error) => this.#listeners.onError(error));
    }
    this.content.selection = selection;
    this.#listeners.onUpToDate();
    return undefined;
  }

  /** Nobody will be told of a load that is under way. */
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
