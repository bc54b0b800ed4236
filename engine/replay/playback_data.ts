/** Reads the parts of a replay that are needed to watch it: the manifest, the frames and the media. */
import { type ReplayFiles, requireFile, withReplayLabel } from "./files.ts";
import { MEDIA_TYPES, readReplayManifest, type ReplayManifest } from "./manifest.ts";
import { FrameReader, FRAMES_FILE } from "./frame_reader.ts";

/** An image or a sound. */
export interface MediaFile {
  readonly bytes: Uint8Array;
  readonly contentType: string;
}

/** What the replay viewer needs. Playback runs no mod, and none of the game's rules. */
interface PlaybackData {
  readonly manifest: ReplayManifest;
  readonly frameReader: FrameReader;
  /** By the id of an asset, or the key of one of the scenery's images. */
  readonly media: ReadonlyMap<string, MediaFile>;
}

/** @throws {InputError} if the replay is damaged. The message names it by `label`. */
export function readPlaybackData(files: ReplayFiles, label: string): PlaybackData {
  return withReplayLabel(label, () => {
    const manifest = readReplayManifest(files);
    const media = manifest.media.map(({ id, file }): [string, MediaFile] => [
      id,
      { bytes: requireFile(files, file), contentType: MEDIA_TYPES.get(file.split(".")[1])! },
    ]);
    return {
      manifest,
      frameReader: new FrameReader(requireFile(files, FRAMES_FILE), manifest.ticks),
      media: new Map(media),
    };
  });
}
