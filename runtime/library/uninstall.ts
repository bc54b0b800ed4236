/** Removes an installed mod, and updates the packs that list it. */
import { InputError, quoteAll } from "../../engine/text/mod.ts";
import { satisfies } from "../mods/mod.ts";
import { requireMod } from "./catalog.ts";
import { without } from "./pack_edits.ts";
import { EnabledMods } from "./enabled_mods.ts";
import type { LibraryStores } from "./stores.ts";

/**
 * Removes an installed mod, and takes it and the mods that need it out of the user's packs, in one transaction. Its
 * storage stays.
 */
export async function uninstall({ catalog, installed, packs, data }: LibraryStores, id: string): Promise<string[]> {
  if (catalog.bundledAndInstalled().get(id)?.origin !== "installed") {
    const { origin } = requireMod(catalog.available(), id);
    throw new InputError(
      origin === "bundled"
        ? `"${id}" comes with Rockpool, and cannot be removed. Disable it instead.`
        : `"${id}" is not installed: it was named with --mods. Start without it instead.`,
    );
  }
  return await installed.change((batch) => {
    const bundled = catalog.bundled(id);
    const disabled = new Set<string>();
    data.change(() => {
      const available = catalog.bundledAndInstalled();
      batch.remove(id);
      batch.commit();
      for (const pack of packs.list().filter((it) => !it.bundled && Object.hasOwn(it.mods, id))) {
        if (bundled) {
          const { version } = bundled.manifest!;
          if (!satisfies(version, pack.mods[id])) packs.save({ ...pack, mods: { ...pack.mods, [id]: `>=${version}` } });
          continue;
        }
        const dependants = new EnabledMods(available, pack).dependantsOf(id);
        for (const dependant of dependants) disabled.add(dependant);
        packs.save({ ...pack, mods: without(pack.mods, [id, ...dependants]) });
      }
    });
    if (bundled) return [`Removed "${id}". The one that comes with Rockpool is back in its place.`];
    const also = disabled.size > 0 ? `, and disabled ${quoteAll([...disabled])}, which cannot do without it` : "";
    return [`Removed "${id}"${also}.`];
  });
}
