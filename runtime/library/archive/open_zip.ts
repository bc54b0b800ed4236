/** Unpacks a zipped mod or pack into a temporary folder, so that it can be loaded without being installed. */
import { basename, join } from "node:path";
import { makeTemporaryFolder } from "../../files/mod.ts";
import { bundledMods, readMod } from "../../mods/mod.ts";
import { type PackSettingValues, settingsFor } from "../pack.ts";
import { installSourceAt, writeFolder } from "./install_source.ts";

/** A zip's mods, unpacked. Disposing of it deletes the temporary folder. */
interface OpenedZip extends Disposable {
  /** For a pack, these include the bundled mods that it lists. */
  readonly folders: readonly string[];
  /** A pack's settings, by mod id. */
  readonly settings: Readonly<Record<string, PackSettingValues>>;
  readonly warnings: readonly string[];
}

/**
 * Unpacks the zip at `path`. The caller must dispose of the result.
 * @throws {InputError}
 */
export async function openZip(path: string): Promise<OpenedZip> {
  const { mods, pack, warnings: found } = await installSourceAt(path, basename(path));
  const root = makeTemporaryFolder("rockpool-zip-");
  const remove = (): void => Deno.removeSync(root, { recursive: true });
  // The folders are named after the zip, because errors name a mod by its folder if its manifest is unreadable.
  const folders = mods.map((_, index) => join(root, index === 0 ? basename(path) : `${basename(path)} ${index + 1}`));
  try {
    for (const [index, files] of mods.entries()) await writeFolder(folders[index], files, { durable: false });
  } catch (error) {
    remove();
    throw error;
  }
  const warnings = [...found];
  const settings: Record<string, PackSettingValues> = {};
  if (pack) {
    folders.push(...bundledMods().filter((folder) => Object.hasOwn(pack.mods, basename(folder))));
    for (const mod of folders.toReversed().map(readMod)) {
      if ("manifest" in mod) settings[mod.manifest.id] = settingsFor(pack, mod.manifest, warnings);
    }
    for (const id of Object.keys(pack.mods).filter((id) => !Object.hasOwn(settings, id))) {
      warnings.push(`${basename(path)} lists the mod "${id}", but does not hold it.`);
    }
  }
  return { folders, settings, warnings, [Symbol.dispose]: remove };
}
