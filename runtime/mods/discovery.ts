/** Finds mod folders on disk, including those of the bundled mods. */
import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "../../engine/text/mod.ts";
import { isFolder, projectPath } from "../files/mod.ts";
import { listNames } from "./folder.ts";
import { MANIFEST_FILE } from "./manifest.ts";

/**
 * Returns `path` itself if it is a mod's folder, and otherwise the mod folders directly inside it.
 * @throws {InputError} if it cannot be read.
 */
export function findMods(path: string): string[] {
  const folder = resolve(basename(path) === MANIFEST_FILE ? dirname(path) : path);
  if (existsSync(folder) && !isFolder(folder)) {
    throw new InputError(`${folder} is a file. Name a mod's folder, or a folder of mods.`);
  }
  const names = listNames(folder);
  if (names.some(isManifest)) return [folder];
  const mods = names.map((name) => join(folder, name)).filter(looksLikeMod);
  // A folder with a main file but no manifest counts as a mod, so that it is refused with a reason and not ignored.
  return mods.length === 0 && names.some(isMain) ? [folder] : mods;
}

/** The folders of the mods that come with Rockpool. Each is named for its mod's id. */
export function bundledMods(): string[] {
  return findMods(projectPath("mods"));
}

function looksLikeMod(path: string): boolean {
  if (!isFolder(path)) return false;
  try {
    return listNames(path).some((name) => isManifest(name) || isMain(name));
  } catch {
    return true;
  }
}

function isManifest(name: string): boolean {
  return name.toLowerCase() === MANIFEST_FILE;
}

function isMain(name: string): boolean {
  return /^main\.[jt]s$/.test(name);
}
