/** Loads mods in a match that is never played, to list their weapons and find their load failures. */
import { flatMap } from "../../engine/map/mod.ts";
import type { ModDryRun } from "../../engine/protocol/library.ts";
import { listFolder } from "../mods/mod.ts";
import { type AvailableMod, type AvailableMods, withDependencies } from "./catalog.ts";

/** Caches each mod's dry-run result until the mod or one of its dependencies changes. */
export class DryRunCache {
  #cache = new Map<string, ModDryRun>();
  #queue: Promise<unknown> = Promise.resolve();

  /** The results by mod id. Calls run one at a time, so that a second request reuses the work of the first. */
  results(available: AvailableMods): Promise<Map<string, ModDryRun>> {
    const result = this.#queue.then(() => this.#update(available));
    this.#queue = result.catch(() => {});
    return result;
  }

  async #update(available: AvailableMods): Promise<Map<string, ModDryRun>> {
    const fingerprints = new Map(Array.from(available, ([id, mod]) => [id, fingerprintOf(mod)]));
    const keys = Array.from(
      available.keys(),
      (id) => [id, [...withDependencies(available, [id])].map((it) => fingerprints.get(it)).join()],
    );
    const fresh = await dryRunMods(available, keys.filter(([, key]) => !this.#cache.has(key)).map(([id]) => id));
    const results = new Map(keys.map(([id, key]) => [id, fresh.get(id) ?? this.#cache.get(key)!]));
    this.#cache = new Map(keys.map(([id, key]) => [key, results.get(id)!]));
    return results;
  }
}

/** Loads mods and their dependencies in the sandbox, with empty storage, and returns each one's weapons or failure. */
export async function dryRunMods(available: AvailableMods, ids: readonly string[]): Promise<Map<string, ModDryRun>> {
  const results = await dryRunTogether(available, ids);
  for (const id of ids.length > 1 ? ids : []) {
    // Retry a failed mod alone, since it may only have conflicted with another mod in this batch.
    if (results.get(id)!.problem !== null) results.set(id, (await dryRunTogether(available, [id])).get(id)!);
  }
  return results;
}

async function dryRunTogether(available: AvailableMods, ids: readonly string[]): Promise<Map<string, ModDryRun>> {
  if (ids.length === 0) return new Map();
  // Commands that only list or enable should not wait for the engine to load.
  const { ModHost } = await import("../bridge/mod.ts");
  const host = await ModHost.load(
    [...withDependencies(available, ids)].flatMap((id) => available.get(id)?.folder ?? []),
  );
  const items = host.startMatch({ map: flatMap(), seed: 0, players: [] }).items();
  const states = host.states();
  return new Map(ids.map((id) => [id, {
    weapons: items.filter((item) => item.id.startsWith(`${id}/`)).map(({ title, icon }) => ({ title, icon })),
    problem: states.find((state) => state.id === id)?.reason ?? null,
  }]));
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
