/** What a room plays: a pack's mods, loaded into their sandboxes, and the maps that are available with them. */
import { basename } from "node:path";
import type { AssetId, MapView, ModView } from "../../engine/protocol/mod.ts";
import { InputError } from "../../engine/text/mod.ts";
import { ModHost, type ModHostOptions } from "../bridge/mod.ts";
import type { ModSelection, PackManager } from "../library/mod.ts";
import { listMaps, type LoadedMap, loadMap } from "../maps/mod.ts";

/** Limits on the images that a page is asked to preload. */
const MAX_PRELOAD = { count: 200, bytes: 4 * 1024 * 1024 };

/** The map that `--map` names. */
export interface MapOption {
  readonly map?: string;
  /** The folder that a relative path starts from. */
  readonly from?: string;
}

export class RoomContent {
  readonly mods: ModHost;
  /** The pack's choice of mods and settings. It is replaced without a reload when only the settings change. */
  selection: ModSelection;
  /** Never empty. The first is the default. */
  maps: readonly LoadedMap[] = [];
  /** Why the map that `--map` names could not be read, if it could not. */
  mapError: InputError | undefined;
  readonly #mapOption: MapOption;
  #mapWarnings: readonly string[] = [];

  private constructor(mods: ModHost, selection: ModSelection, mapOption: MapOption) {
    this.mods = mods;
    this.selection = selection;
    this.#mapOption = mapOption;
    this.readMaps();
  }

  /** A mod or map that cannot load does not make this reject. It is listed in `problems`. */
  static async load(packManager: PackManager, mapOption: MapOption, listeners: ModHostOptions): Promise<RoomContent> {
    const selection = packManager.select();
    return new RoomContent(await ModHost.load(selection.folders, listeners), selection, mapOption);
  }

  /** The warnings and errors from loading, as lines for a log. */
  get problems(): string[] {
    const warnings = [...this.selection.warnings, ...this.mods.warnings, ...this.#mapWarnings];
    return [
      ...warnings.map((warning) => `warning: ${warning}`),
      ...this.states().filter(({ state }) => state === "refused").map(({ reason }) => `error: ${reason}`),
    ];
  }

  states(): ModView[] {
    return [...this.mods.states(), ...this.selection.refused];
  }

  /** The mods' images that a page should preload, so that a round's first bullet is not invisible. Smallest first. */
  preloadImages(): AssetId[] {
    let bytes = 0;
    return this.mods.ready
      .flatMap(({ manifest, assets }) => Array.from(assets, ([path, file]) => ({ id: `${manifest.id}:${path}`, file })))
      .filter(({ file }) => file.mediaType.startsWith("image/"))
      .sort((a, b) => a.file.size - b.file.size)
      .filter(({ file }, index) => index < MAX_PRELOAD.count && (bytes += file.size) <= MAX_PRELOAD.bytes)
      .map(({ id }) => id);
  }

  /** Reads the maps from disk, replacing those read before. */
  readMaps(): void {
    const { map, from } = this.#mapOption;
    const providers = this.mods.mapProviders;
    const listed = listMaps(providers);
    let first = listed.maps[0];
    this.mapError = undefined;
    try {
      if (map !== undefined) {
        first = listed.maps.find(({ id }) => id === map) ??
          // Clients receive a map's id, so it must not reveal the host's folders.
          { ...loadMap(map, { from, mods: providers }), id: `file:${basename(map)}` };
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.mapError = error;
    }
    this.maps = [first, ...listed.maps.filter((other) => other !== first)];
    this.#mapWarnings = [
      ...this.mapError ? [this.mapError.message] : [],
      ...listed.warnings,
      ...this.maps.flatMap(({ map }) => map.warnings.map((warning) => `Map "${map.title}": ${warning}`)),
    ];
  }
}

/** The part of a map that is sent to clients. */
export function mapView({ id, map }: LoadedMap): MapView {
  return { id, title: map.title, scenery: map.scenery };
}
