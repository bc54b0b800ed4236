/** Reads a replay file in the browser: checks its size, unzips it, and makes URLs for its images and sounds. */
import {
  type FrameReader,
  type MediaFile,
  readPlaybackData,
  REPLAY_LIMITS,
  type ReplayManifest,
} from "../../engine/replay/mod.ts";
import { InputError, quote } from "../../engine/text/mod.ts";
import { unpack } from "./unpack.ts";

/** A replay that is ready to be shown. */
export interface LoadedReplay {
  readonly manifest: ReplayManifest;
  readonly frames: FrameReader;
  /** The ids of the mods' images that it holds. */
  readonly images: readonly string[];
  /**
   * Returns a `data:` URL for every id, even an unknown one, so a replay cannot make the page send a request. Unlike a
   * `blob:` URL it has no origin, so an SVG could not act as this page even in a tab of its own.
   */
  readonly urlOf: (id: string) => string;
}

/** @throws {InputError} if the file is too large, unreadable or not a valid replay. */
export async function openReplay(file: File): Promise<LoadedReplay> {
  const label = quote(file.name);
  if (file.size > REPLAY_LIMITS.fileBytes) {
    throw new InputError(`Cannot open ${label}: it is past the limit of ${REPLAY_LIMITS.fileBytes / 2 ** 20} MiB.`);
  }
  const buffer = await file.arrayBuffer().catch(() => {
    throw new InputError(`Cannot read ${label}: it is a folder, or has been moved.`);
  });
  const { manifest, frameReader, media } = readPlaybackData(
    unpack(new Uint8Array(buffer), label),
    label,
  );
  const urls = new Map<string, string>();
  for (const [id, medium] of media) urls.set(id, dataUrl(medium));
  const images = [...media.keys()]
    .filter((id) => media.get(id)!.contentType.startsWith("image/") && !manifest.scenery.images.includes(id));
  return { manifest, frames: frameReader, images, urlOf: (id) => urls.get(id) ?? "data:," };
}

function dataUrl({ bytes, contentType }: MediaFile): string {
  let text = "";
  for (let start = 0; start < bytes.length; start += 8192) {
    text += String.fromCharCode(...bytes.subarray(start, start + 8192));
  }
  return `data:${contentType};base64,${btoa(text)}`;
}
