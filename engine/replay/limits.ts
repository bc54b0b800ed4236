/** The size limits of a recording and of a replay file. */
import { TICKS_PER_SECOND } from "../ecs/api/time.ts";

const MIB = 1024 * 1024;

/** What one recording, and so one replay file, may hold. */
export const REPLAY_LIMITS = {
  ticks: 2 * 60 * 60 * TICKS_PER_SECOND,
  /** The total of joins, forfeits, widget presses, edits and reloads. */
  events: 50_000,
  /** The JSON of one edit. */
  editCharacters: 4096,
  /** A recording keeps the newest frames that fit. */
  frameBytes: 8 * MIB,
  /** No frame is further than this from a key frame, which bounds the work of a seek. */
  framesPerKeyFrame: 300,
  /** Images and sounds. Those that do not fit are left out. */
  assetBytes: 32 * MIB,
  assets: 4096,
  stops: 256,
  /** How many of the latest kills are marked on the seek bar. */
  kills: 500,
  jsonBytes: 16 * MIB,
  fileBytes: 64 * MIB,
  unpackedBytes: 128 * MIB,
} as const;
