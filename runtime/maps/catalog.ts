/** Lists the bundled maps and the maps in mods, and loads a map by its id or path. */
import { dirname, extname, join, resolve } from "node:path";
import { flatMap, type GameMap } from "../../engine/map/mod.ts";
import { readTiledMap } from "../../engine/map/tiled/mod.ts";
import { didYouMean, InputError, quote } from "../../engine/text/mod.ts";
import { digestAt } from "../cache/mod.ts";
import { isFile, projectPath } from "../files/mod.ts";
import { type AllowedFolder, DiskSource, type MapImageFile } from "./disk_source.ts";
import { loadCached } from "./map_cache.ts";

/** The id of the map that is played when none is chosen. */
export const DEFAULT_MAP = "coral-court";

/** A map, with what a server needs to show it. */
export interface LoadedMap {
  /** The name that it was loaded by: a bundled id, `<mod id>/<name>`, or a path. */
  readonly id: string;
  readonly map: GameMap;
  /** The files behind `map.scenery.images`. A key is a hash of the content. */
  readonly images: ReadonlyMap<string, MapImageFile>;
  /** The paths of all the files that loading it tried to read, including those that are missing. */
  readonly files: readonly string[];
}

/** A mod whose `maps` folder may hold maps. */
export interface MapProvider {
  readonly id: string;
  readonly folder: string;
}

interface CatalogEntry {
  readonly id: string;
  readonly path: string;
  readonly allowed: AllowedFolder;
  /**
   * A hash of everything in the allowed folder, for the cache key. It is set only for a folder small enough to hash.
   */
  readonly digest?: string;
}

/** If several files differ only in extension, the one whose extension comes first here is used. */
const EXTENSIONS = [".tmx", ".tmj", ".json"];
const MAX_MAPS_PER_MOD = 32;

/**
 * Loads `"flat"`, a bundled map, a mod's map, or else the file at a path relative to the folder `from`. This will open
 * any path, so look up a name that comes from a player in {@link listMaps} instead.
 * @throws {InputError} if there is no such map, or it cannot be played.
 */
export function loadMap(
  idOrPath: string,
  { from = ".", mods = [] }: { readonly from?: string; readonly mods?: readonly MapProvider[] } = {},
): LoadedMap {
  if (idOrPath === "flat") return { id: "flat", map: flatMap(), images: new Map(), files: [] };
  const entries = [...bundledEntries(), ...mods.flatMap(modEntries)];
  const entry = entries.find(({ id }) => id === idOrPath);
  if (entry) return loadEntry(entry);

  const path = resolve(from, idOrPath);
  if (extname(idOrPath) === "" && !isFile(path)) {
    const ids = [...entries.map(({ id }) => id), "flat"];
    throw new InputError(
      `There is no map ${quote(idOrPath)}.${didYouMean(idOrPath, ids)} ` +
        `Give the path of a Tiled map, or one of: ${ids.join(", ")}.`,
    );
  }
  // Images are sent to players, so a map that someone else made must not be able to name any picture on the disk.
  const images = { folder: dirname(dirname(path)), name: "the folder above the map's own" };
  return load(idOrPath, path, new DiskSource({ images }));
}

/** The bundled maps with the default first, and then those of `mods`. A mod's broken map is only a warning. */
export function listMaps(mods: readonly MapProvider[] = []): { maps: LoadedMap[]; warnings: string[] } {
  const maps = bundledEntries().map(loadEntry);
  const warnings: string[] = [];
  for (const mod of mods) {
    const entries = modEntries(mod);
    if (entries.length > MAX_MAPS_PER_MOD) {
      warnings.push(`Mod ${quote(mod.id)} has ${entries.length} maps, but only ${MAX_MAPS_PER_MOD} are listed.`);
    }
    for (const entry of entries.slice(0, MAX_MAPS_PER_MOD)) {
      try {
        maps.push(loadEntry(entry));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        warnings.push(`The map ${quote(entry.id)} is left out. ${error.message}`);
      }
    }
  }
  return { maps, warnings };
}

function loadEntry({ id, path, allowed, digest }: CatalogEntry): LoadedMap {
  const read = (): LoadedMap => load(id, path, new DiskSource({ images: allowed, documents: allowed }));
  return digest === undefined ? read() : loadCached(`${digest} ${path}`, read);
}

function load(id: string, path: string, source: DiskSource): LoadedMap {
  const map = readTiledMap(path, source);
  const images = new Map([...source.images].filter(([key]) => map.scenery.images.includes(key)));
  return { id, map, images, files: [...source.files] };
}

function bundledEntries(): CatalogEntry[] {
  const folder = projectPath("maps");
  const digest = digestAt(folder);
  const entries = entriesIn(folder, "", { folder, name: "the bundled maps" }).map((entry) => ({ ...entry, digest }));
  return entries.sort((a, b) => Number(b.id === DEFAULT_MAP) - Number(a.id === DEFAULT_MAP));
}

function modEntries({ id, folder }: MapProvider): CatalogEntry[] {
  return entriesIn(resolve(folder, "maps"), `${id}/`, { folder: resolve(folder), name: "the mod's folder" });
}

function entriesIn(folder: string, prefix: string, allowed: AllowedFolder): CatalogEntry[] {
  const names = fileNames(folder).filter((name) => !name.startsWith(".")).sort();
  const paths = new Map<string, string>();
  for (const extension of EXTENSIONS) {
    for (const name of names.filter((name) => extname(name).toLowerCase() === extension)) {
      const id = prefix + name.slice(0, -extension.length);
      if (!paths.has(id)) paths.set(id, join(folder, name));
    }
  }
  return [...paths.keys()].sort().map((id) => ({ id, path: paths.get(id)!, allowed }));
}

function fileNames(folder: string): string[] {
  try {
    return [...Deno.readDirSync(folder)].filter((entry) => !entry.isDirectory).map((entry) => entry.name);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotADirectory) return [];
    throw error;
  }
}
