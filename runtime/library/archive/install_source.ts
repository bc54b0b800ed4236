/**
 * Reads what a user asks to install (a zip, a folder or a pack's file) into memory, and finds the mods and pack in it.
 */
import { dirname, join, posix } from "node:path";
import { decodeText, InputError, parseJson, quote } from "../../../engine/text/mod.ts";
import { formatBytes, readBytes, syncFolder } from "../../files/mod.ts";
import { findMods, listFolder, MANIFEST_FILE } from "../../mods/mod.ts";
import { MAX_PACK_BYTES, MAX_PACK_MODS, type Pack, PACK_FILE, parsePack } from "../pack.ts";
import { MAX_UNPACKED_BYTES, MAX_ZIP_BYTES } from "./limits.ts";
import { type FilesByPath, readZip } from "./zip.ts";

/** The contents to install: mods, a pack, or both. `label` is its name in messages. */
export interface InstallSource {
  readonly label: string;
  readonly mods: readonly FilesByPath[];
  readonly pack?: Pack;
  readonly warnings: readonly string[];
}

/**
 * Reads a zip, or a pack's file if `label` ends in `.json` or `.jsonc`.
 * @throws {InputError}
 */
export async function readInstallSource(bytes: Uint8Array, label: string): Promise<InstallSource> {
  if (/\.jsonc?$/i.test(label)) return { label, mods: [], ...readPackFile(bytes, label) };
  const files = await readZip(bytes, label);
  const roots = modRoots(files);
  if (roots.length > MAX_PACK_MODS) {
    throw new InputError(`${label} holds ${roots.length} mods, and the limit is ${MAX_PACK_MODS}.`);
  }
  const loose = [...files.keys()].filter((path) => !roots.some((root) => path.startsWith(root)));
  const packs = loose.filter((path) => posix.basename(path).toLowerCase() === PACK_FILE);
  if (packs.length > 1) throw new InputError(`${label} holds more than one ${PACK_FILE}. Zip each pack by itself.`);
  if (packs.length + roots.length === 0) {
    const inner = loose.find((path) => /\.zip$/i.test(path));
    const hint = inner ? ` Unpack it, and try ${quote(inner)}.` : "";
    throw new InputError(
      `${label} holds no ${MANIFEST_FILE} and no ${PACK_FILE}, so it is not a mod or a pack.${hint}`,
    );
  }
  const mods = roots.map((root) =>
    new Map([...files].flatMap(([path, bytes]) => path.startsWith(root) ? [[path.slice(root.length), bytes]] : []))
  );
  return { label, mods, warnings: [], ...packs.length > 0 && readPackFile(files.get(packs[0])!, PACK_FILE) };
}

/** Like `readInstallSource`, but for a path, which may also be a mod's folder or a folder of mods. */
export async function installSourceAt(path: string, label: string): Promise<InstallSource> {
  const isFolder = await Deno.stat(path).then(({ isDirectory }) => isDirectory, () => false);
  if (!isFolder && posix.basename(path) !== MANIFEST_FILE) {
    return readInstallSource(readBytes(path, MAX_ZIP_BYTES), label);
  }
  const mods = findMods(path).map(modFiles);
  if (mods.length === 0) throw new InputError(`There are no mods in ${path}. A mod's folder has a ${MANIFEST_FILE}.`);
  return { label, mods, warnings: [] };
}

/**
 * Reads all the files of the mod in a folder. Zips are left out, since they are likely earlier output of `mod pack`.
 * @throws {InputError}
 */
export function modFiles(folder: string): Map<string, Uint8Array> {
  const files = [...listFolder(folder).files].filter(([name]) => !/\.zip$/i.test(name));
  const size = files.reduce((sum, [, file]) => sum + file.size, 0);
  if (size > MAX_UNPACKED_BYTES) {
    throw new InputError(`${folder} holds ${formatBytes(size)}, and the limit is ${formatBytes(MAX_UNPACKED_BYTES)}.`);
  }
  return new Map(files.map(([name, { path }]) => [name, readBytes(path, MAX_UNPACKED_BYTES)]));
}

/** Writes files into a new folder. With `durable`, they have reached the disk when it returns. */
export async function writeFolder(
  folder: string,
  files: FilesByPath,
  { durable }: { durable: boolean },
): Promise<void> {
  const folders = new Set([folder]);
  for (const [name, bytes] of files) {
    const path = join(folder, name);
    await Deno.mkdir(dirname(path), { recursive: true });
    for (let parent = dirname(path); !folders.has(parent); parent = dirname(parent)) folders.add(parent);
    using file = await Deno.open(path, { write: true, createNew: true });
    for (let done = 0; done < bytes.length;) done += await file.write(bytes.subarray(done));
    if (durable) await file.sync();
  }
  if (durable) folders.forEach(syncFolder);
}

/**
 * The folders that hold a manifest, at any depth. A manifest inside another mod's folder is just a file of that mod.
 */
function modRoots(files: FilesByPath): string[] {
  const manifests = [...files.keys()].filter((path) => posix.basename(path).toLowerCase() === MANIFEST_FILE);
  const roots: string[] = [];
  for (const folder of manifests.map((path) => path.slice(0, -MANIFEST_FILE.length)).sort()) {
    if (roots.length === 0 || !folder.startsWith(roots.at(-1)!)) roots.push(folder);
  }
  return roots;
}

function readPackFile(bytes: Uint8Array, label: string): { pack: Pack; warnings: string[] } {
  if (bytes.length > MAX_PACK_BYTES) {
    throw new InputError(
      `${label} is ${formatBytes(bytes.length)}, and a pack's limit is ${formatBytes(MAX_PACK_BYTES)}.`,
    );
  }
  const { value, warnings } = parsePack(parseJson(decodeText(bytes), label), label);
  return { pack: value, warnings };
}
