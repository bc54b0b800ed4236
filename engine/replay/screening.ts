import { type Entries, entry, opening } from "./entries.ts";
import { MEDIA_TYPES, type Programme, readProgramme } from "./programme.ts";
import { FRAMES_FILE, Reel } from "./reel.ts";

/** An image or a sound. */
export interface Medium {
  readonly bytes: Uint8Array;
  readonly contentType: string;
}

/** The half of a replay that is watched. It needs no mod, and nothing of the game's rules. */
interface Screening {
  readonly programme: Programme;
  readonly reel: Reel;
  /** By the id of an asset, or the key of one of the scenery's images. */
  readonly media: ReadonlyMap<string, Medium>;
}

/** @throws {InputError} in which the replay is called `label`. */
export function readScreening(entries: Entries, label: string): Screening {
  return opening(label, () => {
    const programme = readProgramme(entries);
    const media = programme.media.map(({ id, file }): [string, Medium] => [
      id,
      { bytes: entry(entries, file), contentType: MEDIA_TYPES.get(file.split(".")[1])! },
    ]);
    return { programme, reel: new Reel(entry(entries, FRAMES_FILE), programme.ticks), media: new Map(media) };
  });
}
