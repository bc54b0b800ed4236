/** Builds the URLs of the current room's endpoints and assets. */
import { signal } from "@preact/signals";
import { type AssetId, roomPath, splitRoomPath } from "../../engine/protocol/mod.ts";

/**
 * The version of the mods' files. It goes in asset URLs, since a page never refetches an image URL that it has shown.
 */
export const edition = signal("");

/** The code of the room that this page is in. */
export function roomCode(): string {
  return splitRoomPath(location.pathname).code;
}

/** The URL of a path such as `/ws` in this page's room. */
export function roomUrl(path: string): string {
  return roomPath(roomCode()) + path.slice(1);
}

/** The URL of a mod's image or sound. */
export function assetUrl(id: AssetId): string {
  return roomUrl(`/assets/${encodeURIComponent(id.toWellFormed())}?edition=${edition.peek()}`);
}

/** The URL of one of a map's scenery images. */
export function mapImageUrl(key: string): string {
  return roomUrl(`/map-images/${encodeURIComponent(key)}?edition=${edition.peek()}`);
}
