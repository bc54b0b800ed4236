import type { EnablePlan } from "../../engine/protocol/library.ts";
import { type Manifest, satisfies } from "../mods/mod.ts";
import { type Offers, withNeeds } from "./catalog.ts";
import type { Pack } from "./pack.ts";

/** Which mods a pack enables, and what would follow from enabling or disabling another. */
export class Standing {
  /** The mods that were named by folder, and what they need. */
  readonly pinned: ReadonlySet<string>;
  /** In order of id. Some may not be on offer. */
  readonly enabled: ReadonlySet<string>;
  readonly #needs = new Map<string, ReadonlySet<string>>();

  constructor(readonly offers: Offers, readonly pack: Pack) {
    const named = [...offers.values()].filter(({ origin }) => origin === "folder").map(({ id }) => id);
    this.pinned = new Set([...withNeeds(offers, named)].filter((id) => offers.has(id)));
    this.enabled = new Set([...Object.keys(pack.mods), ...this.pinned].sort());
  }

  /** Whether the pack asks for another version than the one on offer. */
  isOutOfRange(id: string): boolean {
    const version = this.offers.get(id)?.manifest?.version;
    const range = this.pack.mods[id];
    return version !== undefined && range !== undefined && !this.pinned.has(id) && !satisfies(version, range);
  }

  /** The enabled mods that need this one, directly or not. */
  dependantsOf(id: string): string[] {
    return [...this.enabled].filter((other) => other !== id && this.#needsOf(other).has(id));
  }

  planToEnable(id: string): EnablePlan {
    const group = this.#needsOf(id);
    const obstacles = [...group].flatMap((member) => this.#obstaclesOf(member));
    const conflicts: string[] = [];
    const displaces = new Set<string>();
    for (const own of this.#manifests(group)) {
      for (const other of this.#manifests(new Set([...this.enabled, ...group]))) {
        const conflict = describeConflict(own, other) ??
          (group.has(other.id) ? undefined : describeConflict(other, own));
        if (conflict === undefined) continue;
        if (group.has(other.id)) obstacles.push(`${conflict} Both would be needed.`);
        else if (this.pinned.has(other.id)) obstacles.push(`${conflict} --mods keeps "${other.id}" enabled.`);
        else {
          conflicts.push(conflict);
          for (const displaced of [other.id, ...this.dependantsOf(other.id)]) displaces.add(displaced);
        }
      }
    }
    const isOff = (other: string): boolean => !this.enabled.has(other) || this.isOutOfRange(other);
    const needs = [...group].filter((other) => other !== id && this.offers.has(other) && isOff(other)).sort();
    return { needs, displaces: [...displaces].sort(), conflicts, obstacles };
  }

  #obstaclesOf(id: string): string[] {
    const { manifest, problem } = this.offers.get(id) ?? {};
    if (problem !== undefined) return [`"${id}" cannot be read: ${problem}`];
    return Object.entries(manifest?.dependencies ?? {}).flatMap(([other, range]) => {
      const need = `"${id}" needs "${other}" (${range})`;
      if (!this.offers.has(other)) return `${need}, which is not installed. Install it first.`;
      if (this.#needsOf(other).has(id)) {
        return `${need}, which needs "${id}" in turn. Their authors must break the cycle.`;
      }
      const version = this.offers.get(other)!.manifest?.version;
      if (version === undefined || satisfies(version, range)) return [];
      return `${need}, but you have version ${version}. Install a version that fits.`;
    });
  }

  #needsOf(id: string): ReadonlySet<string> {
    if (!this.#needs.has(id)) this.#needs.set(id, withNeeds(this.offers, [id]));
    return this.#needs.get(id)!;
  }

  #manifests(ids: ReadonlySet<string>): Manifest[] {
    return [...ids].flatMap((id) => this.offers.get(id)?.manifest ?? []);
  }
}

function describeConflict(author: Manifest, other: Manifest): string | undefined {
  const range = author.conflicts[other.id];
  if (range === undefined || !satisfies(other.version, range)) return undefined;
  const versions = range === "*" ? "" : ` (${range})`;
  return `"${author.id}" says that it does not work with "${other.id}"${versions}.`;
}
