import { type GameMap, Terrain, type TerrainGrid } from "../../engine/map/mod.ts";
import { cacheFor } from "../cache/mod.ts";
import type { LoadedMap } from "./catalog.ts";
import type { MapImageFile } from "./disk_source.ts";

const cache = cacheFor("engine/map", "engine/math", "engine/text", "runtime/maps");

/** A loaded map as plain data. */
interface Kept extends Omit<LoadedMap, "map" | "images"> {
  readonly map: Omit<GameMap, "terrain"> & { readonly terrain: TerrainGrid };
  readonly images: readonly [string, MapImageFile][];
}

/** Spares the parsing of a map. `key` must stand for every file that `load` could read. */
export function loadCached(key: string, load: () => LoadedMap): LoadedMap {
  const kept = cache().get<Kept>(key);
  if (kept) {
    return { ...kept, map: { ...kept.map, terrain: new Terrain(kept.map.terrain) }, images: new Map(kept.images) };
  }
  const loaded = load();
  const { map, images } = loaded;
  cache().set(key, { ...loaded, map: { ...map, terrain: map.terrain.toGrid() }, images: [...images] } satisfies Kept);
  return loaded;
}
