/** The replay format, which docs/replays.md describes. The server writes it, and the page and `verify` read it. */
export { ByteLog, wordAt } from "./byte_log.ts";
export { damaged, type Entries, opening } from "./entries.ts";
export { Film } from "./film.ts";
export type { Edit, Happening, Stop } from "./happening.ts";
export { REPLAY_LIMITS } from "./limits.ts";
export type { ModStamp, Programme } from "./programme.ts";
export type { Reel } from "./reel.ts";
export { type Medium, readScreening } from "./screening.ts";
export { readScript, type Script } from "./script.ts";
export { writeEntries } from "./write.ts";
