/** The replay format, which docs/replays.md describes. The server writes it, and the page and `verify` read it. */
export { ByteLog, wordAt } from "./byte_log.ts";
export { damagedReplay, type ReplayFiles, withReplayLabel } from "./files.ts";
export { FrameRecorder } from "./frame_recorder.ts";
export type { ModStop, ReplayEvent, WorldEdit } from "./events.ts";
export { REPLAY_LIMITS } from "./limits.ts";
export type { ModFingerprint, ReplayManifest } from "./manifest.ts";
export type { FrameReader } from "./frame_reader.ts";
export { type MediaFile, readPlaybackData } from "./playback_data.ts";
export { readRerunData, type RerunData } from "./rerun_data.ts";
export { writeReplayFiles } from "./write.ts";
