/** Turns a recording into the files of a replay. */
import type { ReplayFiles } from "./files.ts";
import { MEDIA_TYPES, REPLAY_FORMAT, REPLAY_MANIFEST_FILE, REPLAY_VERSION, type ReplayManifest } from "./manifest.ts";
import { FRAMES_FILE } from "./frame_reader.ts";
import type { MediaFile } from "./playback_data.ts";
import { BUTTONS_FILE, HASHES_FILE, type RerunData, SETUP_FILE, storageFile } from "./rerun_data.ts";

/** All that goes into a replay. */
interface Contents extends Omit<RerunData, "manifest"> {
  readonly manifest: Omit<ReplayManifest, "media">;
  /** From `FrameRecorder.bytes`. */
  readonly frames: Uint8Array;
  readonly media: ReadonlyMap<string, MediaFile>;
}

/** The files of a replay, ready to be zipped. */
export function writeReplayFiles({ manifest, setup, storage, buttons, hashes, frames, media }: Contents): ReplayFiles {
  const files = new Map([[BUTTONS_FILE, buttons], [HASHES_FILE, hashes], [FRAMES_FILE, frames]]);
  const putJson = (path: string, value: unknown): void =>
    void files.set(path, new TextEncoder().encode(JSON.stringify(value)));
  const listed = Array.from(media, ([id, { bytes, contentType }], index) => {
    const [extension] = [...MEDIA_TYPES].find(([, type]) => type === contentType)!;
    const file = `media/${index}.${extension}`;
    files.set(file, bytes);
    return { id, file };
  });
  putJson(REPLAY_MANIFEST_FILE, { format: REPLAY_FORMAT, version: REPLAY_VERSION, ...manifest, media: listed });
  putJson(SETUP_FILE, setup);
  for (const { id } of manifest.mods) {
    if (Object.hasOwn(storage, id) && Object.keys(storage[id]).length > 0) putJson(storageFile(id), storage[id]);
  }
  return files;
}
