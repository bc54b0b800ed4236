export type { ConnectionState } from "./connection.ts";
export { reasonOf } from "./refusal.ts";
export { Scoreboard, type Standing } from "./scoreboard.ts";
export { type LocalPlayer, Session } from "./session.ts";
export { assetUrl, mapImageUrl, roomCode, roomUrl } from "./urls.ts";
