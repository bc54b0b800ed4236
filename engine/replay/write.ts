import type { Entries } from "./entries.ts";
import { MEDIA_TYPES, type Programme, PROGRAMME_FILE, REPLAY_FORMAT, REPLAY_VERSION } from "./programme.ts";
import { FRAMES_FILE } from "./reel.ts";
import type { Medium } from "./screening.ts";
import { BUTTONS_FILE, HASHES_FILE, type Script, SETUP_FILE, storageFile } from "./script.ts";

/** All that goes into a replay. */
interface Contents extends Omit<Script, "programme"> {
  readonly programme: Omit<Programme, "media">;
  /** From a `Film`. */
  readonly frames: Uint8Array;
  readonly media: ReadonlyMap<string, Medium>;
}

/** The files of a replay, ready to be zipped. */
export function writeEntries({ programme, setup, storage, buttons, hashes, frames, media }: Contents): Entries {
  const entries = new Map([[BUTTONS_FILE, buttons], [HASHES_FILE, hashes], [FRAMES_FILE, frames]]);
  const putJson = (path: string, value: unknown): void =>
    void entries.set(path, new TextEncoder().encode(JSON.stringify(value)));
  const listed = Array.from(media, ([id, { bytes, contentType }], index) => {
    const [extension] = [...MEDIA_TYPES].find(([, type]) => type === contentType)!;
    const file = `media/${index}.${extension}`;
    entries.set(file, bytes);
    return { id, file };
  });
  putJson(PROGRAMME_FILE, { format: REPLAY_FORMAT, version: REPLAY_VERSION, ...programme, media: listed });
  putJson(SETUP_FILE, setup);
  for (const { id } of programme.mods) {
    if (Object.hasOwn(storage, id) && Object.keys(storage[id]).length > 0) putJson(storageFile(id), storage[id]);
  }
  return entries;
}
