/** Reads a room's maps again after their files change, and keeps the last good version of any that no longer loads. */
import { existsSync } from "node:fs";
import { basename, sep } from "node:path";
import type { Fault } from "../../engine/protocol/inspector.ts";
import { InputError, plainText, quote } from "../../engine/text/mod.ts";
import { excerptInFiles } from "../inspector/mod.ts";
import { type LoadedMap, loadMap } from "../maps/mod.ts";
import type { ReloadableContent } from "./reload_target.ts";

/** Whether the map is the file that `--map` names. */
export function isFileMap({ id }: LoadedMap): boolean {
  return id.startsWith("file:");
}

/** Whether changes to these files could have changed, added or removed a map. */
export function affectsMaps(content: ReloadableContent, paths: readonly string[]): boolean {
  // Files are compared by name, because one folder can be reached by several paths.
  const names = new Set(content.maps.flatMap(({ files }) => files.map((path) => basename(path))));
  return paths.some((path) => names.has(basename(path)) || path.includes(`${sep}maps${sep}`));
}

/**
 * Reads the maps again, and returns a fault for each that no longer loads. Such a map keeps its previous version. A
 * deleted map is dropped, unless it is being played or is the `--map` file.
 */
export function reloadMaps(content: ReloadableContent, currentMapId: string | undefined): Fault[] {
  const before = content.maps;
  content.readMaps();
  const maps = [...content.maps];
  const faults: Fault[] = [];
  for (const [index, old] of before.entries()) {
    const wanted = isFileMap(old) || old.id === currentMapId || existsSync(old.files[0] ?? "");
    if (!wanted || maps.some(({ id }) => id === old.id)) continue;
    maps.splice(index, 0, old);
    const message = plainText(isFileMap(old) ? content.mapError!.message : whyUnreadable(content, old));
    const excerpt = excerptInFiles(message, old.files);
    faults.push({ title: `The map ${quote(old.map.title)} cannot load`, message, replaced: true, excerpt });
  }
  content.maps = maps;
  return faults;
}

/** Whether two versions of a map would look and play the same. */
export function isSameMap(a: LoadedMap, b: LoadedMap): boolean {
  const serialize = ({ map }: LoadedMap): string =>
    JSON.stringify({ ...map, terrain: map.terrain.toGrid(), warnings: [] });
  return serialize(a) === serialize(b);
}

function whyUnreadable({ mods }: ReloadableContent, { id, files }: LoadedMap): string {
  try {
    if (!existsSync(files[0])) return `${basename(files[0])} is gone.`;
    loadMap(id, { mods: mods.mapProviders });
    return "Its mod has more maps than can be listed.";
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}
