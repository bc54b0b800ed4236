import { existsSync } from "node:fs";
import { didYouMean, InputError, quote } from "../../engine/text/mod.ts";
import { type AssetFile, bundledMods, findMods, type Manifest, readMod } from "../mods/mod.ts";
import type { Installed } from "./installed.ts";

/** A mod that could be enabled. */
export interface Offer {
  readonly id: string;
  readonly origin: "bundled" | "installed" | "folder";
  readonly folder: string;
  /** If it cannot be read, there is a `problem` instead. */
  readonly manifest?: Manifest;
  readonly problem?: string;
  readonly assets: ReadonlyMap<string, AssetFile>;
}

/** By id, in order of id. */
export type Offers = ReadonlyMap<string, Offer>;

/** Finds the mods on offer. One from a folder hides an installed one of its id, which hides a bundled one. */
export class Catalog {
  readonly #installed: Installed;
  readonly #bundled = bundledMods().map((folder) => offerAt(folder, "bundled"));
  /** The mods that the host named by folder, which are enabled whatever the pack. */
  readonly folders: readonly string[];
  /** Installed files never change, so each mod is read once. */
  #known = new Map<string, Offer>();

  /** @throws {InputError} if one of the `places` cannot be read. */
  constructor(installed: Installed, places: readonly string[]) {
    this.#installed = installed;
    this.folders = [...new Set(places.flatMap(findMods))];
  }

  /** As they are on the disk now. */
  offers(): Offers {
    const all = [...this.stock().values(), ...this.folders.map((folder) => offerAt(folder, "folder"))];
    return byId(all);
  }

  /** Like `offers`, without the mods that were named by folder. */
  stock(): Offers {
    const installed = Array.from(this.#installed.list(), ([id, folder]) => {
      const known = this.#known.get(folder);
      return known?.manifest && existsSync(folder) ? known : { ...offerAt(folder, "installed"), id };
    });
    this.#known = new Map(installed.map((offer) => [offer.folder, offer]));
    return byId([...this.#bundled, ...installed]);
  }
}

export function offerAt(folder: string, origin: Offer["origin"]): Offer {
  const mod = readMod(folder);
  if ("problem" in mod) return { ...mod, origin, folder, assets: new Map() };
  return { id: mod.manifest.id, origin, folder, manifest: mod.manifest, assets: mod.assets };
}

/** @throws {InputError} */
export function offerOf(offers: Offers, id: string): Offer {
  const offer = offers.get(id);
  if (offer) return offer;
  throw new InputError(`There is no mod ${quote(id)}.${didYouMean(id, offers.keys()) || " Install it first."}`);
}

/** These mods and all that they require, directly or not, whether it is on offer or not. */
export function withNeeds(offers: Offers, ids: Iterable<string>): Set<string> {
  const found = new Set(ids);
  for (const id of found) {
    for (const other of Object.keys(offers.get(id)?.manifest?.dependencies ?? {})) found.add(other);
  }
  return found;
}

function byId(offers: readonly Offer[]): Offers {
  // The sort is stable, so of two with one id the later still wins.
  return new Map(offers.toSorted((a, b) => a.id < b.id ? -1 : a.id > b.id ? 1 : 0).map((offer) => [offer.id, offer]));
}
