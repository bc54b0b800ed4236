/** Lists the mods that are available to enable: bundled, installed, or named with `--mods`. */
import { existsSync } from "node:fs";
import { didYouMean, InputError, quote } from "../../engine/text/mod.ts";
import { type AssetFile, bundledMods, findMods, type Manifest, readMod } from "../mods/mod.ts";
import type { InstalledMods } from "./installed_mods.ts";

/** A mod that could be enabled. */
export interface AvailableMod {
  readonly id: string;
  readonly origin: "bundled" | "installed" | "folder";
  readonly folder: string;
  /** Undefined if the mod cannot be read. `problem` then says why. */
  readonly manifest?: Manifest;
  readonly problem?: string;
  readonly assets: ReadonlyMap<string, AssetFile>;
}

/** By id, in order of id. */
export type AvailableMods = ReadonlyMap<string, AvailableMod>;

/**
 * Finds the available mods. Where ids clash, a `--mods` folder overrides an installed mod, which overrides a bundled
 * one.
 */
export class Catalog {
  readonly #installed: InstalledMods;
  readonly #bundled = bundledMods().map((folder) => readAvailableMod(folder, "bundled"));
  /** The mods that the host named by folder, which are enabled whatever the pack. */
  readonly folders: readonly string[];
  /** Installed files never change, so each mod is read once. */
  #cache = new Map<string, AvailableMod>();

  /** @throws {InputError} if one of the `paths` cannot be read. */
  constructor(installed: InstalledMods, paths: readonly string[]) {
    this.#installed = installed;
    this.folders = [...new Set(paths.flatMap(findMods))];
  }

  /** All the available mods, as they are on the disk now. */
  available(): AvailableMods {
    const all = [
      ...this.bundledAndInstalled().values(),
      ...this.folders.map((folder) => readAvailableMod(folder, "folder")),
    ];
    return byId(all);
  }

  /** The mod of this id that comes with Rockpool, even if another overrides it. */
  bundled(id: string): AvailableMod | undefined {
    return this.#bundled.find((mod) => mod.id === id);
  }

  /** Like `available`, without the mods that were named by folder. */
  bundledAndInstalled(): AvailableMods {
    const installed = Array.from(this.#installed.list(), ([id, folder]) => {
      const cached = this.#cache.get(folder);
      return cached?.manifest && existsSync(folder) ? cached : { ...readAvailableMod(folder, "installed"), id };
    });
    this.#cache = new Map(installed.map((mod) => [mod.folder, mod]));
    return byId([...this.#bundled, ...installed]);
  }
}

export function readAvailableMod(folder: string, origin: AvailableMod["origin"]): AvailableMod {
  const mod = readMod(folder);
  if ("problem" in mod) return { ...mod, origin, folder, assets: new Map() };
  return { id: mod.manifest.id, origin, folder, manifest: mod.manifest, assets: mod.assets };
}

/** @throws {InputError} */
export function requireMod(available: AvailableMods, id: string): AvailableMod {
  const mod = available.get(id);
  if (mod) return mod;
  throw new InputError(`There is no mod ${quote(id)}.${didYouMean(id, available.keys()) || " Install it first."}`);
}

/** These ids, and those of all their direct and indirect dependencies, whether available or not. */
export function withDependencies(available: AvailableMods, ids: Iterable<string>): Set<string> {
  const found = new Set(ids);
  for (const id of found) {
    for (const other of Object.keys(available.get(id)?.manifest?.dependencies ?? {})) found.add(other);
  }
  return found;
}

function byId(mods: readonly AvailableMod[]): AvailableMods {
  // The sort is stable, so if two mods share an id, the later one still wins.
  return new Map(mods.toSorted((a, b) => a.id < b.id ? -1 : a.id > b.id ? 1 : 0).map((mod) => [mod.id, mod]));
}
