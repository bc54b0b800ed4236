import { flatMap } from "../../engine/map/mod.ts";
import type { ModDryRun } from "../../engine/protocol/library.ts";
import { listFolder } from "../mods/mod.ts";
import { type AvailableMod, type AvailableMods, withDependencies } from "./catalog.ts";

/** Remembers what trials showed, until a mod or something that it needs changes. */
export class DryRunCache {
  #cache = new Map<string, ModDryRun>();
  #queue: Promise<unknown> = Promise.resolve();

  /** By id. Calls take turns, so that a page that asks twice does not have the work done twice. */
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

/** Loads mods in the sandbox, with what they need, to see their weapons and their faults. They get no storage. */
export async function dryRunMods(available: AvailableMods, ids: readonly string[]): Promise<Map<string, ModDryRun>> {
  const results = await dryRunTogether(available, ids);
  for (const id of ids.length > 1 ? ids : []) {
    // It may only have clashed with a mod that it need never meet.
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

/** Only a mod that was named by its folder can be edited in place. */
function fingerprintOf({ folder, origin }: AvailableMod): string {
  if (origin !== "folder") return folder;
  try {
    const times = Array.from(listFolder(folder).files.values(), ({ path }) => Deno.statSync(path).mtime?.getTime());
    return `${folder} ${times.join(" ")}`;
  } catch {
    return folder;
  }
}
