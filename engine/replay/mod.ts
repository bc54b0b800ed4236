/** The replay format, which docs/replays.md describes. The server writes it, and the page and `verify` read it. */
export { ByteLog, wordAt } from "./byte_log.ts";
export { Film } from "./film.ts";
export type { Edit, Happening, Stop } from "./happening.ts";
export { REPLAY_LIMITS } from "./limits.ts";
