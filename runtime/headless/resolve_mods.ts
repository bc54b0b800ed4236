/** Resolves the mod names in a scenario or on the command line (bundled ids, paths and zips) to folders. */
import { existsSync } from "node:fs";
import { basename, resolve } from "node:path";
import { didYouMean, InputError, quote } from "../../engine/text/mod.ts";
import { openZip } from "../library/mod.ts";
import { bundledMods, findMods } from "../mods/mod.ts";
import type { CheckedScenario } from "./scenario.ts";

/** The mods that a list of names refers to. */
export interface ResolvedMods {
  readonly folders: string[];
  /** The settings of any zipped packs among the names. */
  readonly settings: CheckedScenario["settings"];
  readonly warnings: string[];
}

/**
 * Finds mods by bundled id, or by the path of a mod, a folder of mods or a zip. Zips stay unpacked until `cleanUp` is
 * disposed of.
 * @throws {InputError}
 */
export async function resolveMods(
  names: readonly string[],
  from: string,
  label: string,
  cleanUp: DisposableStack,
): Promise<ResolvedMods> {
  const bundled = new Map(bundledMods().map((folder) => [basename(folder), folder]));
  const resolved: ResolvedMods = { folders: [], settings: {}, warnings: [] };
  for (const name of new Set(names)) {
    // A scenario that was written on Windows must run anywhere.
    const path = bundled.get(name) ?? resolve(from, name.replaceAll("\\", "/"));
    const exists = existsSync(path);
    if (exists && /\.zip$/i.test(path) && !Deno.statSync(path).isDirectory) {
      const zip = cleanUp.use(await openZip(path));
      resolved.folders.push(...zip.folders);
      resolved.warnings.push(...zip.warnings);
      Object.assign(resolved.settings, zip.settings);
      continue;
    }
    const found = exists ? findMods(path) : [];
    if (found.length === 0) {
      const state = exists ? `${path} has no mod.json` : `there is nothing at ${path}`;
      const hint = didYouMean(name, [...bundled.keys()]);
      throw new InputError(`${label}: ${quote(name)} is not a bundled mod, and ${state}.${hint}`);
    }
    resolved.folders.push(...found);
  }
  return resolved;
}
