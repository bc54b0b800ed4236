/** Works out which mods a pack enables, and the dependencies and conflicts involved in enabling or disabling one. */
import type { EnablePlan } from "../../engine/protocol/library.ts";
import { type Manifest, satisfies } from "../mods/mod.ts";
import { type AvailableMods, withDependencies } from "./catalog.ts";
import type { Pack } from "./pack.ts";

/** One pack, resolved against the available mods. */
export class EnabledMods {
  /** The mods that were named by folder, and what they need. */
  readonly pinned: ReadonlySet<string>;
  /** In order of id. Some may not be available. */
  readonly enabled: ReadonlySet<string>;
  readonly #dependencies = new Map<string, ReadonlySet<string>>();

  constructor(readonly available: AvailableMods, readonly pack: Pack) {
    const named = [...available.values()].filter(({ origin }) => origin === "folder").map(({ id }) => id);
    this.pinned = new Set([...withDependencies(available, named)].filter((id) => available.has(id)));
    this.enabled = new Set([...Object.keys(pack.mods), ...this.pinned].sort());
  }

  /** Whether the available version of a mod is outside the range that the pack asks for. */
  isOutOfRange(id: string): boolean {
    const version = this.available.get(id)?.manifest?.version;
    const range = this.pack.mods[id];
    return version !== undefined && range !== undefined && !this.pinned.has(id) && !satisfies(version, range);
  }

  /** The enabled mods that need this one, directly or not. */
  dependantsOf(id: string): string[] {
    return [...this.enabled].filter((other) => other !== id && this.#withDependencies(other).has(id));
  }

  planToEnable(id: string): EnablePlan {
    const group = this.#withDependencies(id);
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
    const needs = [...group].filter((other) => other !== id && this.available.has(other) && isOff(other)).sort();
    return { needs, displaces: [...displaces].sort(), conflicts, obstacles };
  }

  #obstaclesOf(id: string): string[] {
    const { manifest, problem } = this.available.get(id) ?? {};
    if (problem !== undefined) return [`"${id}" cannot be read: ${problem}`];
    return Object.entries(manifest?.dependencies ?? {}).flatMap(([other, range]) => {
      const need = `"${id}" needs "${other}" (${range})`;
      if (!this.available.has(other)) return `${need}, which is not installed. Install it first.`;
      if (this.#withDependencies(other).has(id)) {
        return `${need}, which needs "${id}" in turn. Their authors must break the cycle.`;
      }
      const version = this.available.get(other)!.manifest?.version;
      if (version === undefined || satisfies(version, range)) return [];
      return `${need}, but you have version ${version}. Install a version that fits.`;
    });
  }

  #withDependencies(id: string): ReadonlySet<string> {
    if (!this.#dependencies.has(id)) this.#dependencies.set(id, withDependencies(this.available, [id]));
    return this.#dependencies.get(id)!;
  }

  #manifests(ids: ReadonlySet<string>): Manifest[] {
    return [...ids].flatMap((id) => this.available.get(id)?.manifest ?? []);
  }
}

/** A sentence that says that `author` declares a conflict with this version of `other`, if it does. */
export function describeConflict(author: Manifest, other: Manifest): string | undefined {
  const range = author.conflicts[other.id];
  if (range === undefined || !satisfies(other.version, range)) return undefined;
  const versions = range === "*" ? "" : ` (${range})`;
  return `"${author.id}" says that it does not work with "${other.id}"${versions}.`;
}
