import { basename } from "node:path";
import type { AssetId, MapView, ModView } from "../../engine/protocol/mod.ts";
import { InputError } from "../../engine/text/mod.ts";
import { ModHost, type ModHostOptions } from "../bridge/mod.ts";
import type { ModSelection, PackManager } from "../library/mod.ts";
import { listMaps, type LoadedMap, loadMap } from "../maps/mod.ts";

/** How much a page is asked to fetch before it needs it. */
const MAX_PRELOAD = { count: 200, bytes: 4 * 1024 * 1024 };

/** The map that `--map` names. */
export interface MapOption {
  readonly map?: string;
  /** The folder that a relative path starts from. */
  readonly from?: string;
}

/** What a room plays: a pack's mods in their sandboxes, and the maps that go with them. */
export class RoomContent {
  readonly mods: ModHost;
  /** Its settings may change while the mods stay the same. */
  selection: ModSelection;
  /** Never empty. The first is the default. */
  maps: readonly LoadedMap[] = [];
  /** Why the map that was asked for is not the first, if it is not. */
  mapError: InputError | undefined;
  readonly #mapOption: MapOption;
  #mapWarnings: readonly string[] = [];

  private constructor(mods: ModHost, selection: ModSelection, first: MapOption) {
    this.mods = mods;
    this.selection = selection;
    this.#mapOption = first;
    this.readMaps();
  }

  /** A faulty mod or map is only one of the `problems`. */
  static async load(lineup: PackManager, first: MapOption, listeners: ModHostOptions): Promise<RoomContent> {
    const selection = lineup.select();
    return new RoomContent(await ModHost.load(selection.folders, listeners), selection, first);
  }

  /** What was found amiss in loading, as lines for a log. */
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

  /** The mods' images that are worth fetching ahead, so that a round's first bullet is not invisible. Smallest first. */
  preloadImages(): AssetId[] {
    let bytes = 0;
    return this.mods.ready
      .flatMap(({ manifest, assets }) => Array.from(assets, ([path, file]) => ({ id: `${manifest.id}:${path}`, file })))
      .filter(({ file }) => file.mediaType.startsWith("image/"))
      .sort((a, b) => a.file.size - b.file.size)
      .filter(({ file }, index) => index < MAX_PRELOAD.count && (bytes += file.size) <= MAX_PRELOAD.bytes)
      .map(({ id }) => id);
  }

  /** Reads the maps from the disk, anew. */
  readMaps(): void {
    const { map, from } = this.#mapOption;
    const providers = this.mods.mapProviders;
    const listed = listMaps(providers);
    let first = listed.maps[0];
    this.mapError = undefined;
    try {
      if (map !== undefined) {
        first = listed.maps.find(({ id }) => id === map) ??
          // Clients are told a map's id, and have no business knowing the host's folders.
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

/** What a client is told of a map. */
export function mapView({ id, map }: LoadedMap): MapView {
  return { id, title: map.title, scenery: map.scenery };
}
