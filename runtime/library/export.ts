import { InputError, quote } from "../../engine/text/mod.ts";
import { modFiles, writeZip } from "./archive/mod.ts";
import type { Offers } from "./catalog.ts";
import { without } from "./edits.ts";
import { toJsonText } from "./format.ts";
import { PACK_FILE } from "./pack.ts";
import { contentsOf, type KeptPack } from "./packs.ts";
import { foreseeProblems } from "./selection.ts";
import { Standing } from "./standing.ts";

/**
 * A zip of a pack as it is played, so with the mods that were named by folder. The friend has the bundled mods.
 * @throws {InputError} if the friend could not play it.
 */
export function exportPack(pack: KeptPack, offers: Offers): Uint8Array<ArrayBuffer> {
  const standing = new Standing(offers, pack);
  const problems = [...foreseeProblems(standing)].filter(([id]) => standing.enabled.has(id));
  if (problems.length > 0) throw new InputError(`Cannot export the pack ${quote(pack.name)}. ${problems[0][1]}`);

  const mods = { ...pack.mods };
  for (const id of standing.pinned) mods[id] = `>=${offers.get(id)!.manifest!.version}`;
  // Settings of mods that have been disabled are nobody else's business.
  const settings = without(pack.settings, Object.keys(pack.settings).filter((id) => !Object.hasOwn(mods, id)));
  const text = toJsonText(contentsOf({ ...pack, mods, settings }));
  const files = new Map<string, Uint8Array>([[PACK_FILE, new TextEncoder().encode(text)]]);
  for (const id of standing.enabled) {
    const { origin, folder } = offers.get(id)!;
    if (origin === "bundled") continue;
    for (const [path, bytes] of modFiles(folder)) files.set(`mods/${id}/${path}`, bytes);
  }
  return writeZip(files);
}
