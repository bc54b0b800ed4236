/** Keeps parsed maps in the disk cache, so that they are not parsed again on each start. */
import { type GameMap, Terrain, type TerrainGrid } from "../../engine/map/mod.ts";
import { cacheFor } from "../cache/mod.ts";
import type { LoadedMap } from "./catalog.ts";
import type { MapImageFile } from "./disk_source.ts";

const cache = cacheFor("engine/map", "engine/math", "engine/text", "runtime/maps");

/** A loaded map as plain data. */
interface CachedMap extends Omit<LoadedMap, "map" | "images"> {
  readonly map: Omit<GameMap, "terrain"> & { readonly terrain: TerrainGrid };
  readonly images: readonly [string, MapImageFile][];
}

/** Returns the cached map, or calls `load` and caches it. `key` must change whenever a file that `load` reads does. */
export function loadCached(key: string, load: () => LoadedMap): LoadedMap {
  const cached = cache().get<CachedMap>(key);
  if (cached) {
    return {
      ...cached,
      map: { ...cached.map, terrain: new Terrain(cached.map.terrain) },
      images: new Map(cached.images),
    };
  }
  const loaded = load();
  const { map, images } = loaded;
  cache().set(
    key,
    { ...loaded, map: { ...map, terrain: map.terrain.toGrid() }, images: [...images] } satisfies CachedMap,
  );
  return loaded;
}
