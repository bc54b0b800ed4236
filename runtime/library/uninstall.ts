import { InputError, quoteAll } from "../../engine/text/mod.ts";
import { satisfies } from "../mods/mod.ts";
import { offerOf } from "./catalog.ts";
import { without } from "./edits.ts";
import { Standing } from "./standing.ts";
import type { Stores } from "./stores.ts";

/** Removes an installed mod, and takes it and the mods that need it out of the user's packs. Its storage stays. */
export async function uninstall({ catalog, installed, packs, data }: Stores, id: string): Promise<string[]> {
  if (catalog.stock().get(id)?.origin !== "installed") {
    const { origin } = offerOf(catalog.offers(), id);
    throw new InputError(
      origin === "bundled"
        ? `"${id}" comes with Rockpool, and cannot be removed. Disable it instead.`
        : `"${id}" is not installed: it was named with --mods. Start without it instead.`,
    );
  }
  return await installed.change((batch) => {
    const offers = catalog.stock();
    batch.remove(id);
    batch.commit();
    const bundled = catalog.stock().get(id);
    const stranded = new Set<string>();
    data.change(() => {
      for (const pack of packs.list().filter((it) => !it.bundled && Object.hasOwn(it.mods, id))) {
        if (bundled) {
          const { version } = bundled.manifest!;
          if (!satisfies(version, pack.mods[id])) packs.save({ ...pack, mods: { ...pack.mods, [id]: `>=${version}` } });
          continue;
        }
        const dependants = new Standing(offers, pack).dependantsOf(id);
        for (const dependant of dependants) stranded.add(dependant);
        packs.save({ ...pack, mods: without(pack.mods, [id, ...dependants]) });
      }
    });
    if (bundled) return [`Removed "${id}". The one that comes with Rockpool is back in its place.`];
    const also = stranded.size > 0 ? `, and disabled ${quoteAll([...stranded])}, which cannot do without it` : "";
    return [`Removed "${id}"${also}.`];
  });
}
