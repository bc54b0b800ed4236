/** Reads a mod's folder and manifest, and checks that the files which the manifest names exist. */
import { basename } from "node:path";
import { InputError, quote } from "../../engine/text/mod.ts";
import { describeFileError, readJson } from "../files/mod.ts";
import { type AssetFile, listAssets } from "./assets.ts";
import { listFolder, type ModFolder } from "./folder.ts";
import { MAX_MANIFEST_BYTES } from "./limits.ts";
import { claimedId, type Manifest, MANIFEST_FILE, parseManifest } from "./manifest.ts";
import { explainMissingInFolder } from "./missing_files.ts";

/** A mod whose manifest and file list are valid. Its code has not been parsed yet. */
export interface ModSource extends ModFolder {
  readonly folder: string;
  readonly manifest: Manifest;
  readonly assets: ReadonlyMap<string, AssetFile>;
  readonly warnings: readonly string[];
}

export interface UnreadableMod {
  /** The id in its manifest or, failing that, the name of its folder. */
  readonly id: string;
  readonly problem: string;
}

export function readMod(folder: string): ModSource | UnreadableMod {
  let id = basename(folder);
  try {
    const listing = listFolder(folder);
    const file = listing.files.get(MANIFEST_FILE);
    if (!file) {
      throw new InputError(`${explainMissingInFolder(MANIFEST_FILE, listing)} Every mod needs one, in ${folder}.`);
    }
    const json = readJson(file.path, MAX_MANIFEST_BYTES, MANIFEST_FILE);
    id = claimedId(json) ?? id;
    const { value: manifest, warnings } = parseManifest(json);
    const assets = listAssets(listing);
    checkNamedFiles(manifest, listing, assets);
    return { ...listing, folder, manifest, assets, warnings };
  } catch (error) {
    const problem = error instanceof InputError ? error.message : `cannot read ${folder}: ${describeFileError(error)}.`;
    return { id, problem };
  }
}

/** The id that a mod goes by, whether or not it could be read. */
export function idOf(mod: ModSource | UnreadableMod): string {
  return "manifest" in mod ? mod.manifest.id : mod.id;
}

function checkNamedFiles(manifest: Manifest, listing: ModFolder, assets: ReadonlyMap<string, AssetFile>): void {
  for (const key of ["main", "exports", "icon"] as const) {
    const path = manifest[key];
    if (path === undefined) continue;
    if (!listing.files.has(path)) {
      throw new InputError(`${MANIFEST_FILE}: ${key} ${explainMissingInFolder(path, listing)}`);
    }
    if (key === "icon" && !assets.get(path)?.mediaType.startsWith("image/")) {
      throw new InputError(`${MANIFEST_FILE}: icon must be an SVG, PNG, JPEG or WebP image, but is ${quote(path)}.`);
    }
  }
}
