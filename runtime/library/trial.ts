import { flatMap } from "../../engine/map/mod.ts";
import type { ModTrial } from "../../engine/protocol/library.ts";
import { listFolder } from "../mods/mod.ts";
import { type Offer, type Offers, withNeeds } from "./catalog.ts";

/** Remembers what trials showed, until a mod or something that it needs changes. */
export class Trials {
  #known = new Map<string, ModTrial>();
  #queue: Promise<unknown> = Promise.resolve();

  /** By id. Calls take turns, so that a page that asks twice does not have the work done twice. */
  of(offers: Offers): Promise<Map<string, ModTrial>> {
    const result = this.#queue.then(() => this.#update(offers));
    this.#queue = result.catch(() => {});
    return result;
  }

  async #update(offers: Offers): Promise<Map<string, ModTrial>> {
    const stamps = new Map(Array.from(offers, ([id, offer]) => [id, stampOf(offer)]));
    const keys = Array.from(
      offers.keys(),
      (id) => [id, [...withNeeds(offers, [id])].map((it) => stamps.get(it)).join()],
    );
    const fresh = await tryMods(offers, keys.filter(([, key]) => !this.#known.has(key)).map(([id]) => id));
    const trials = new Map(keys.map(([id, key]) => [id, fresh.get(id) ?? this.#known.get(key)!]));
    this.#known = new Map(keys.map(([id, key]) => [key, trials.get(id)!]));
    return trials;
  }
}

/** Loads mods in the sandbox, with what they need, to see their weapons and their faults. They get no storage. */
export async function tryMods(offers: Offers, ids: readonly string[]): Promise<Map<string, ModTrial>> {
  const trials = await tryTogether(offers, ids);
  for (const id of ids.length > 1 ? ids : []) {
    // It may only have clashed with a mod that it need never meet.
    if (trials.get(id)!.problem !== null) trials.set(id, (await tryTogether(offers, [id])).get(id)!);
  }
  return trials;
}

async function tryTogether(offers: Offers, ids: readonly string[]): Promise<Map<string, ModTrial>> {
  if (ids.length === 0) return new Map();
  // Commands that only list or enable should not wait for the engine to load.
  const { ModHost } = await import("../bridge/mod.ts");
  const host = await ModHost.load([...withNeeds(offers, ids)].flatMap((id) => offers.get(id)?.folder ?? []));
  const items = host.startMatch({ map: flatMap(), seed: 0, players: [] }).items();
  const states = host.states();
  return new Map(ids.map((id) => [id, {
    weapons: items.filter((item) => item.id.startsWith(`${id}/`)).map(({ title, icon }) => ({ title, icon })),
    problem: states.find((state) => state.id === id)?.reason ?? null,
  }]));
}

/** Only a mod that was named by its folder can be edited in place. */
function stampOf({ folder, origin }: Offer): string {
  if (origin !== "folder") return folder;
  try {
    const times = Array.from(listFolder(folder).files.values(), ({ path }) => Deno.statSync(path).mtime?.getTime());
    return `${folder} ${times.join(" ")}`;
  } catch {
    return folder;
  }
}
