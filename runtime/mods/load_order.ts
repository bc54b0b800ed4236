/** Orders mods by their dependencies, and finds unmet dependencies, cycles and conflicts. */
import inRange from "semver/functions/satisfies.js";
import { didYouMean } from "../../engine/text/mod.ts";
import type { Manifest } from "./manifest.ts";

export interface LoadOrder {
  /**
   * Each mod that can load, with its dependencies. A mod comes after its dependencies, and otherwise in order of id.
   */
  readonly links: ReadonlyMap<string, readonly string[]>;
  /** Why each of the others cannot load. */
  readonly problems: ReadonlyMap<string, string>;
  readonly warnings: readonly string[];
}

type Manifests = ReadonlyMap<string, Manifest>;

/** Orders mods by their dependencies. `refused` names the mods that are known not to load. */
export function planLoadOrder(manifests: Manifests, refused: ReadonlySet<string>): LoadOrder {
  const problems = new Map<string, string>();
  const required = new Map<string, string[]>();

  function check(id: string, path: readonly string[]): void {
    if (required.has(id) || problems.has(id) || refused.has(id) || !manifests.has(id)) return;
    if (path.includes(id)) return refuseCycle(path.slice(path.indexOf(id)), problems);
    const needs = sortedEntries(manifests.get(id)!.dependencies);
    for (const [other] of needs) check(other, [...path, id]);
    if (problems.has(id)) return;
    const unmet = needs.flatMap(([other, range]) => explainUnmet(other, range) ?? []);
    if (unmet.length > 0) problems.set(id, unmet.join(" Also, "));
    else required.set(id, needs.map(([other]) => other));
  }

  function explainUnmet(id: string, range: string): string | undefined {
    const need = `it needs the mod "${id}" (${range})`;
    if (refused.has(id) || problems.has(id)) return `${need}, which was refused. Mend that one first.`;
    const version = manifests.get(id)?.version;
    if (version === undefined) {
      return `${need}, which is not among the mods being loaded. Add it.${
        didYouMean(id, [...manifests.keys()].sort())
      }`;
    }
    return satisfies(version, range) ? undefined : `${need}, but that is version ${version}. Get a version that fits.`;
  }

  for (const id of [...manifests.keys()].sort()) check(id, []);
  const warnings = linkOptional(manifests, required);
  return { links: dependenciesFirst(required), problems, warnings };
}

/** The first conflict among mods that could otherwise load. If two name each other, the later id is refused. */
export function findConflict(manifests: readonly Manifest[]): { id: string; problem: string } | undefined {
  for (const { id, conflicts } of manifests.toSorted((a, b) => a.id < b.id ? 1 : -1)) {
    for (const [otherId, range] of sortedEntries(conflicts)) {
      const other = manifests.find((manifest) => manifest.id === otherId);
      if (!other || !satisfies(other.version, range)) continue;
      return { id, problem: `it conflicts with the mod "${otherId}" (${range}). Leave one of the two out.` };
    }
  }
  return undefined;
}

function refuseCycle(cycle: readonly string[], problems: Map<string, string>): void {
  const path = [...cycle, cycle[0]].join(" → ");
  const problem = `it is in a cycle of dependencies: ${path}. Move what they share into a mod of its own.`;
  for (const id of cycle) problems.set(id, problem);
}

/** Adds the optional dependencies that can be met. One that cannot is treated as absent. */
function linkOptional(manifests: Manifests, links: Map<string, string[]>): string[] {
  const warnings: string[] = [];
  for (const id of [...links.keys()].sort()) {
    const own = links.get(id)!;
    for (const [other, range] of sortedEntries(manifests.get(id)!.optionalDependencies)) {
      if (!links.has(other) || own.includes(other)) continue;
      const { version } = manifests.get(other)!;
      const without = `Mod "${id}" loads without its optional dependency "${other}" (${range}), because that`;
      if (!satisfies(version, range)) warnings.push(`${without} is version ${version}.`);
      else if (reachable(other, links).has(id)) warnings.push(`${without} depends on "${id}".`);
      else own.push(other);
    }
  }
  return warnings;
}

/** The ids of a mod and of all its direct and indirect dependencies. */
export function reachable(id: string, links: LoadOrder["links"]): Set<string> {
  const found = new Set([id]);
  for (const next of found) links.get(next)!.forEach((other) => found.add(other));
  return found;
}

function dependenciesFirst(links: LoadOrder["links"]): LoadOrder["links"] {
  const ordered = new Map<string, readonly string[]>();
  function place(id: string): void {
    if (ordered.has(id)) return;
    const own = links.get(id)!.toSorted();
    own.forEach(place);
    ordered.set(id, own);
  }
  [...links.keys()].sort().forEach(place);
  return ordered;
}

/** Pre-releases match too: only one version of a mod is ever installed, so there is no stable one to prefer. */
export function satisfies(version: string, range: string): boolean {
  return inRange(version, range, { includePrerelease: true });
}

function sortedEntries(ranges: Readonly<Record<string, string>>): [string, string][] {
  return Object.keys(ranges).sort().map((id) => [id, ranges[id]]);
}
