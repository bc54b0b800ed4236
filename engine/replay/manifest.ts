/** A replay's `replay.json`, which describes its map, players, mods and media: the type, the schema and the reader. */
import * as v from "valibot";
import type { Scenery } from "../map/mod.ts";
import type { ItemView } from "../protocol/frame.ts";
import { COLOR_COUNT, type Look, MAX_PLAYERS } from "../protocol/room.ts";
import { InputError } from "../text/mod.ts";
import { list, parseWithSchema, readJsonFile, type ReplayFiles, text, whole } from "./files.ts";
import type { ModStop } from "./events.ts";
import { REPLAY_LIMITS } from "./limits.ts";
import { ScenerySchema } from "./scenery_schema.ts";

/** The version that is written. Every earlier one stays readable. */
export const REPLAY_VERSION = 1;
export const REPLAY_MANIFEST_FILE = "replay.json";
export const REPLAY_FORMAT = "rockpool-replay";

/** The media types that a replay may hold, by extension. A browser runs no script in one that it loads as an image. */
export const MEDIA_TYPES: ReadonlyMap<string, string> = new Map([
  ["svg", "image/svg+xml"],
  ["png", "image/png"],
  ["jpeg", "image/jpeg"],
  ["gif", "image/gif"],
  ["webp", "image/webp"],
  ["ogg", "audio/ogg"],
  ["wav", "audio/wav"],
  ["mp3", "audio/mpeg"],
]);

/** A mod as it was when the round started. `hash` covers its bundled code. */
export interface ModFingerprint {
  readonly id: string;
  readonly version: string;
  readonly hash: string;
}

/** Describes a replay. With the frames and the media, it is all that playback needs. */
export interface ReplayManifest {
  /** The release of Rockpool that wrote it. */
  readonly release: string;
  /** How many ticks were played. */
  readonly ticks: number;
  readonly title: string;
  readonly scenery: Scenery;
  /** In seat order. */
  readonly players: readonly Look[];
  readonly items: readonly ItemView[];
  readonly mods: readonly ModFingerprint[];
  readonly stops: readonly ModStop[];
  readonly kills: readonly { readonly tick: number; readonly seat: number }[];
  /** `id` is an asset's id, or the key of one of the scenery's images. `file` is its path in the replay. */
  readonly media: readonly { readonly id: string; readonly file: string }[];
}

const MAX_ENTRIES = 4096;
const longText = text(4096);
const tick = v.pipe(v.number(), v.integer(), v.minValue(-1), v.maxValue(REPLAY_LIMITS.ticks));
const modId = v.pipe(text(100), v.regex(/^[\w-]+$/, "must be a mod's id"));
const mediaFile = new RegExp(`^media/\\d+\\.(${[...MEDIA_TYPES.keys()].join("|")})$`);

const ReplayManifestSchema: v.GenericSchema<unknown, ReplayManifest> = v.object({
  release: text(100),
  ticks: whole(REPLAY_LIMITS.ticks),
  title: longText,
  scenery: ScenerySchema,
  players: list(v.object({ name: text(100), color: whole(COLOR_COUNT - 1), species: whole(255) }), MAX_PLAYERS),
  items: list(v.object({ id: v.string(), title: v.string(), icon: v.string() }), MAX_ENTRIES),
  mods: list(v.object({ id: modId, version: text(256), hash: text(100) }), MAX_ENTRIES),
  stops: list(v.object({ tick, mod: modId, reason: v.string() }), REPLAY_LIMITS.stops),
  kills: list(v.object({ tick, seat: whole(MAX_PLAYERS - 1) }), REPLAY_LIMITS.kills),
  media: v.pipe(
    list(
      v.object({ id: longText, file: v.pipe(longText, v.regex(mediaFile, "must be an image or a sound")) }),
      2 * MAX_ENTRIES,
    ),
    // Otherwise one large file could be listed, and so unpacked for the page, thousands of times.
    v.check((media) => new Set(media.map(({ file }) => file)).size === media.length, "must name each file once"),
  ),
});

/** @throws {InputError} */
export function readReplayManifest(files: ReplayFiles): ReplayManifest {
  const json = files.has(REPLAY_MANIFEST_FILE) ? readJsonFile(files, REPLAY_MANIFEST_FILE) : undefined;
  if (!v.is(v.object({ format: v.literal(REPLAY_FORMAT) }), json)) throw new InputError("it is not a Rockpool replay.");
  const { version } = parseWithSchema(
    v.object({ version: v.pipe(whole(2 ** 31), v.minValue(1)) }),
    json,
    REPLAY_MANIFEST_FILE,
  );
  if (version > REPLAY_VERSION) {
    throw new InputError(
      `it is a replay of version ${version}, and this release reads up to version ${REPLAY_VERSION}. Update Rockpool.`,
    );
  }
  return parseWithSchema(ReplayManifestSchema, json, REPLAY_MANIFEST_FILE);
}
