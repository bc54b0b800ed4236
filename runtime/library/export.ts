/** Exports a pack and its mods as one zip, to share with another player. */
import { InputError, quote } from "../../engine/text/mod.ts";
import { modFiles, writeZip } from "./archive/mod.ts";
import type { AvailableMods } from "./catalog.ts";
import { without } from "./pack_edits.ts";
import { toJsonText } from "./format.ts";
import { PACK_FILE } from "./pack.ts";
import { contentsOf, type StoredPack } from "./pack_store.ts";
import { predictLoadProblems } from "./selection.ts";
import { EnabledMods } from "./enabled_mods.ts";

/**
 * Zips a pack as it is played, including the `--mods` folders. Bundled mods are left out, since everybody has them.
 * @throws {InputError} if one of its mods would not load.
 */
export function exportPack(pack: StoredPack, available: AvailableMods): Uint8Array<ArrayBuffer> {
  const enabledMods = new EnabledMods(available, pack);
  const problems = [...predictLoadProblems(enabledMods)].filter(([id]) => enabledMods.enabled.has(id));
  if (problems.length > 0) throw new InputError(`Cannot export the pack ${quote(pack.name)}. ${problems[0][1]}`);

  const mods = { ...pack.mods };
  for (const id of enabledMods.pinned) mods[id] = `>=${available.get(id)!.manifest!.version}`;
  // The settings of disabled mods are not shared.
  const settings = without(pack.settings, Object.keys(pack.settings).filter((id) => !Object.hasOwn(mods, id)));
  const text = toJsonText(contentsOf({ ...pack, mods, settings }));
  const files = new Map<string, Uint8Array>([[PACK_FILE, new TextEncoder().encode(text)]]);
  for (const id of enabledMods.enabled) {
    const { origin, folder } = available.get(id)!;
    if (origin === "bundled") continue;
    for (const [path, bytes] of modFiles(folder)) files.set(`mods/${id}/${path}`, bytes);
  }
  return writeZip(files);
}
