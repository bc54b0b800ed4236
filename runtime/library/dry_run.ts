/** Loads mods in a match that is never played, to list their weapons and types, and find their load failures. */
import { flatMap } from "../../engine/map/mod.ts";
import type { ModDryRun } from "../../engine/protocol/library.ts";
import type { ModHost, ModHostOptions } from "../bridge/mod.ts";
import { listFolder } from "../mods/mod.ts";
import { type AvailableMod, type AvailableMods, withDependencies } from "./catalog.ts";

/** A component, resource or event that a mod defines. */
export interface DefinedType {
  /** Its ULID. */
  readonly id: string;
  readonly kind: string;
  readonly name: string;
}

/** What a dry run shows of one mod. */
export interface DryRunResult extends ModDryRun {
  readonly types: readonly DefinedType[];
}

type Results = Map<string, DryRunResult>;

/** Caches each mod's dry-run result until the mod or one of its dependencies changes. */
export class DryRunCache {
  #cache: Results = new Map();
  #queue: Promise<unknown> = Promise.resolve();

  /** The results by mod id. Calls run one at a time, so that a second request reuses the work of the first. */
  results(available: AvailableMods, ids: readonly string[] = [...available.keys()]): Promise<Results> {
    const result = this.#queue.then(() => this.#update(available, ids));
    this.#queue = result.catch(() => {});
    return result;
  }

  async #update(available: AvailableMods, ids: readonly string[]): Promise<Results> {
    const fingerprints = new Map(Array.from(available, ([id, mod]) => [id, fingerprintOf(mod)]));
    const keyOf = (id: string): string =>
      [...withDependencies(available, [id])].map((it) => fingerprints.get(it)).join();
    const currentKeys = new Set([...available.keys()].map(keyOf));
    this.#cache = new Map([...this.#cache].filter(([key]) => currentKeys.has(key)));
    const fresh = await dryRunMods(available, ids.filter((id) => !this.#cache.has(keyOf(id))));
    for (const [id, result] of fresh) this.#cache.set(keyOf(id), result);
    return new Map(ids.map((id) => [id, this.#cache.get(keyOf(id))!]));
  }
}

/** Loads mods and their dependencies in the sandbox, with empty storage. No mod's result depends on the other `ids`. */
export async function dryRunMods(available: AvailableMods, ids: readonly string[]): Promise<Results> {
  const results = await dryRunTogether(available, ids);
  for (const id of ids.length > 1 ? ids : []) {
    // Retry a failed mod alone, since it may only have conflicted with another mod in this batch.
    if (results.get(id)!.problem !== null) results.set(id, (await dryRunTogether(available, [id])).get(id)!);
  }
  return results;
}

/** Like `dryRunMods`, but all in one match, so that a mod may fail because of another. */
export async function dryRunTogether(available: AvailableMods, ids: readonly string[]): Promise<Results> {
  if (ids.length === 0) return new Map();
  const host = await loadWithDependencies(available, ids);
  const match = host.startMatch({ map: flatMap(), seed: 0, players: [] });
  const [items, states] = [match.items(), host.states()];
  const { coreOf } = await import("../../engine/ecs/internal.ts");
  return new Map(ids.map((id) => [id, {
    weapons: items.filter((item) => item.id.startsWith(`${id}/`)).map(({ title, icon }) => ({ title, icon })),
    problem: states.find((state) => state.id === id)?.reason ?? null,
    types: coreOf(match.world).types.all.filter(({ author }) => author.name === id)
      .map(({ schema: { id, kind, name } }) => ({ id, kind, name })),
  }]));
}

/** Loads these mods, and those that they need, each into a sandbox. */
export async function loadWithDependencies(
  available: AvailableMods,
  ids: readonly string[],
  options?: ModHostOptions,
): Promise<ModHost> {
  // Commands that only list or edit packs should not wait for the engine to load.
  const { ModHost } = await import("../bridge/mod.ts");
  return ModHost.load([...withDependencies(available, ids)].flatMap((id) => available.get(id)?.folder ?? []), options);
}

/**
 * A cache key for a mod's files. Only a `--mods` folder can be edited in place, so only its file times are included.
 */
function fingerprintOf({ folder, origin }: AvailableMod): string {
  if (origin !== "folder") return folder;
  try {
    const times = Array.from(listFolder(folder).files.values(), ({ path }) => Deno.statSync(path).mtime?.getTime());
    return `${folder} ${times.join(" ")}`;
  } catch {
    return folder;
  }
}
