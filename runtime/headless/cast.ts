import { existsSync } from "node:fs";
import { basename, resolve } from "node:path";
import type { Json } from "../../engine/ecs/mod.ts";
import { didYouMean, InputError, quote } from "../../engine/text/mod.ts";
import type { ModHost } from "../bridge/mod.ts";
import { LIMITS } from "../bridge/limits.ts";
import { openZip } from "../library/mod.ts";
import { bundledMods, checkSetting, findMods } from "../mods/mod.ts";
import type { CheckedScenario } from "./scenario.ts";

type Settings = CheckedScenario["settings"];

/** The mods that one name or several stand for. */
export interface Cast {
  readonly folders: string[];
  /** Those of the packs among them. */
  readonly settings: Settings;
  readonly warnings: string[];
}

/**
 * Finds mods by bundled id, or by the path of a mod, a folder of mods or a zip. Zips stay unpacked until `cleanUp` is
 * disposed of.
 * @throws {InputError}
 */
export async function findCast(
  names: readonly string[],
  from: string,
  label: string,
  cleanUp: DisposableStack,
): Promise<Cast> {
  const bundled = new Map(bundledMods().map((folder) => [basename(folder), folder]));
  const cast: Cast = { folders: [], settings: {}, warnings: [] };
  for (const name of new Set(names)) {
    // A scenario that was written on Windows must run anywhere.
    const path = bundled.get(name) ?? resolve(from, name.replaceAll("\\", "/"));
    const exists = existsSync(path);
    if (exists && /\.zip$/i.test(path) && !Deno.statSync(path).isDirectory) {
      const zip = cleanUp.use(await openZip(path));
      cast.folders.push(...zip.folders);
      cast.warnings.push(...zip.warnings);
      Object.assign(cast.settings, zip.settings);
      continue;
    }
    const found = exists ? findMods(path) : [];
    if (found.length === 0) {
      const state = exists ? `${path} has no mod.json` : `there is nothing at ${path}`;
      const hint = didYouMean(name, [...bundled.keys()]);
      throw new InputError(`${label}: ${quote(name)} is not a bundled mod, and ${state}.${hint}`);
    }
    cast.folders.push(...found);
  }
  return cast;
}

/**
 * What the mods start with: the scenario's settings over those of its packs, and its storage.
 * @throws {InputError} if a value is for no mod, or is one that the game itself would never give to it.
 */
export function startingState(
  { settings, storage }: CheckedScenario,
  cast: Cast,
  host: ModHost,
  label: string,
): { settings: Settings; storage: Record<string, Record<string, Json>> } {
  const ids = host.states().map(({ id }) => id);
  for (const [key, values] of Object.entries({ settings, storage })) {
    const stranger = Object.keys(values).find((id) => !ids.includes(id));
    if (stranger === undefined) continue;
    throw new InputError(
      `${label}: ${key} names ${quote(stranger)}, which is not in mods.${didYouMean(stranger, ids)}`,
    );
  }
  for (const { manifest: { id, settings: declared } } of host.ready) {
    for (const [name, value] of Object.entries(settings[id] ?? {})) {
      const problem = Object.hasOwn(declared, name)
        ? checkSetting(declared[name], value)?.concat(`, but is ${JSON.stringify(value)}.`)
        : `is not declared in its mod.json.${didYouMean(name, Object.keys(declared))}`;
      if (problem) throw new InputError(`${label}: the setting ${quote(name)} of ${quote(id)} ${problem}`);
    }
  }
  for (const [id, values] of Object.entries(storage)) {
    const texts = Object.entries(values).map(([key, value]) => key + JSON.stringify(value));
    if (texts.length <= LIMITS.storageKeys && new Blob(texts).size <= LIMITS.storageBytes) continue;
    const quota = `${LIMITS.storageBytes / 1024} KiB in ${LIMITS.storageKeys} keys`;
    throw new InputError(`${label}: the storage of ${quote(id)} is past its quota of ${quota}.`);
  }
  return {
    settings: Object.fromEntries(ids.map((id) => [id, { ...cast.settings[id], ...settings[id] }])),
    storage: storage as Record<string, Record<string, Json>>,
  };
}
