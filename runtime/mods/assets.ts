/** Lists and reads a mod's images and sounds, within the size limits. */
import { posix } from "node:path";
import { InputError, quote } from "../../engine/text/mod.ts";
import { formatBytes, readBytes } from "../files/mod.ts";
import type { ModFile, ModFolder } from "./folder.ts";
import { MAX_ASSET_BYTES, MAX_TOTAL_ASSET_BYTES } from "./limits.ts";

const MEDIA_TYPES: ReadonlyMap<string, string> = new Map([
  [".svg", "image/svg+xml"],
  [".png", "image/png"],
  [".jpg", "image/jpeg"],
  [".jpeg", "image/jpeg"],
  [".webp", "image/webp"],
  [".ogg", "audio/ogg"],
  [".wav", "audio/wav"],
  [".mp3", "audio/mpeg"],
]);

/** An image or a sound that may be served to browsers. */
export interface AssetFile extends ModFile {
  readonly mediaType: string;
}

export function mediaTypeOf(path: string): string | undefined {
  return MEDIA_TYPES.get(posix.extname(path).toLowerCase());
}

/** @throws {InputError} if they are too large. */
export function listAssets({ files }: ModFolder): Map<string, AssetFile> {
  const assets = new Map<string, AssetFile>();
  let total = 0;
  for (const [name, file] of files) {
    const mediaType = mediaTypeOf(name);
    if (mediaType === undefined) continue;
    if (file.size > MAX_ASSET_BYTES) throw tooLarge(`the asset ${quote(name)} is`, file.size, MAX_ASSET_BYTES);
    total += file.size;
    assets.set(name, { ...file, mediaType });
  }
  if (total > MAX_TOTAL_ASSET_BYTES) throw tooLarge("its assets come to", total, MAX_TOTAL_ASSET_BYTES);
  return assets;
}

function tooLarge(subject: string, size: number, limit: number): InputError {
  return new InputError(`${subject} ${formatBytes(size)}, and the limit is ${formatBytes(limit)}.`);
}

/** Reads an asset. Returns undefined if, since the mod was read, it has gone, grown too large or become a link. */
export function readAsset(
  asset: AssetFile | undefined,
): { readonly bytes: Uint8Array<ArrayBuffer>; readonly contentType: string } | undefined {
  try {
    // It must not have become a link to somewhere outside the mod.
    if (!asset || Deno.realPathSync(asset.path) !== asset.path) return undefined;
    return { bytes: readBytes(asset.path, MAX_ASSET_BYTES), contentType: asset.mediaType };
  } catch {
    return undefined;
  }
}
