/** Lists the files in a mod's folder, within the limits on count and depth, and without following links out of it. */
import { join, sep } from "node:path";
import { InputError, quote } from "../../engine/text/mod.ts";
import { describeFileError } from "../files/mod.ts";
import { MAX_ENTRIES, MAX_FOLDER_DEPTH } from "./limits.ts";

export interface ModFile {
  /** Absolute, with links followed. */
  readonly path: string;
  readonly size: number;
}

/**
 * Every file that a mod may use. Imports and assets are looked up here and never on disk, which confines them to the
 * folder, and makes paths case-sensitive on every system.
 */
export interface ModFolder {
  /** By path within the mod, with "/" between its parts, in a fixed order. */
  readonly files: ReadonlyMap<string, ModFile>;
  /** Links that lead out of the folder, or nowhere. They are left out of `files`. */
  readonly strayLinks: readonly string[];
}

/** Whether a name is hidden, or is a folder that package managers or archivers create. */
export function isIgnoredName(name: string): boolean {
  return name.startsWith(".") || name === "node_modules" || name === "__MACOSX";
}

/** Windows takes these names for devices, in any folder and with any extension. */
export function isDeviceName(name: string): boolean {
  return /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(name);
}

/** @throws {InputError} */
export function listFolder(root: string): ModFolder {
  const files = new Map<string, ModFile>();
  const strayLinks: string[] = [];
  let entries = 0;

  function walk(ancestors: readonly string[], prefix: string): void {
    if (ancestors.length > MAX_FOLDER_DEPTH) {
      throw new InputError(`its folders nest more than ${MAX_FOLDER_DEPTH} deep, at ${quote(prefix)}.`);
    }
    const folder = ancestors[ancestors.length - 1];
    const names = listNames(folder, MAX_ENTRIES - entries + 1);
    entries += names.length;
    if (entries > MAX_ENTRIES) throw new InputError(`it holds more than ${MAX_ENTRIES} files and folders.`);
    for (const name of names) {
      const inner = prefix + name.normalize();
      const path = tryRealPath(join(folder, name));
      if (!path?.startsWith(ancestors[0] + sep) || ancestors.includes(path)) {
        strayLinks.push(inner);
        continue;
      }
      const { isDirectory, isFile, size } = Deno.statSync(path);
      if (isDirectory) walk([...ancestors, path], `${inner}/`);
      else if (isFile) files.set(inner, { path, size });
    }
  }

  walk([Deno.realPathSync(root)], "");
  rejectCaseCollisions(files.keys());
  return { files, strayLinks };
}

/** Up to `maxCount` names in a folder, without the ignored ones, sorted independently of the locale. */
export function listNames(folder: string, maxCount = Infinity): string[] {
  const names: string[] = [];
  try {
    for (const { name } of Deno.readDirSync(folder)) {
      if (!isIgnoredName(name) && names.push(name) >= maxCount) break;
    }
  } catch (error) {
    throw new InputError(`Cannot read the folder ${folder}: ${describeFileError(error)}.`);
  }
  return names.sort();
}

function tryRealPath(path: string): string | undefined {
  try {
    return Deno.realPathSync(path);
  } catch {
    return undefined;
  }
}

function rejectCaseCollisions(paths: Iterable<string>): void {
  const seen = new Map<string, string>();
  for (const path of paths) {
    const other = seen.get(path.toLowerCase());
    if (other !== undefined) {
      throw new InputError(`${quote(other)} and ${quote(path)} would be one file on Windows and macOS. Rename one.`);
    }
    seen.set(path.toLowerCase(), path);
  }
}
