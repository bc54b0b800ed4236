/** The page's side of the protocol: the connection, the room's state, the scoreboard, and the server's URLs. */
export type { ConnectionState } from "./connection.ts";
export { errorMessageOf } from "./response_error.ts";
export { type FishScore, Scoreboard } from "./scoreboard.ts";
export { type LocalPlayer, PageSession } from "./session.ts";
export { assetUrl, mapImageUrl, roomCode, roomUrl } from "./urls.ts";
