import type { AssetId } from "../../engine/protocol/mod.ts";

/** Where the server keeps a mod's image or sound. */
export function assetUrl(id: AssetId): string {
  return `/assets/${encodeURIComponent(id.toWellFormed())}`;
}

/** Where the server keeps one of a scenery's images. */
export function mapImageUrl(key: string): string {
  return `/map-images/${encodeURIComponent(key)}`;
}
