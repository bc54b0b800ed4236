import { signal } from "@preact/signals";
import { type AssetId, roomPath, splitRoomPath } from "../../engine/protocol/mod.ts";

/** Changes when the mods' files may have, since a page never asks twice for an image that it has shown. */
export const edition = signal("");

/** The code of the room that this page is in. */
export function roomCode(): string {
  return splitRoomPath(location.pathname).code;
}

/** Where a path such as `/ws` lies in this page's room. */
export function roomUrl(path: string): string {
  return roomPath(roomCode()) + path.slice(1);
}

/** Where the server keeps a mod's image or sound. */
export function assetUrl(id: AssetId): string {
  return roomUrl(`/assets/${encodeURIComponent(id.toWellFormed())}?edition=${edition.peek()}`);
}

/** Where the server keeps one of a scenery's images. */
export function mapImageUrl(key: string): string {
  return roomUrl(`/map-images/${encodeURIComponent(key)}?edition=${edition.peek()}`);
}
