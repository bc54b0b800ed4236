export { Scoreboard, type Standing } from "./scoreboard.ts";
export { type LocalPlayer, Session } from "./session.ts";
export { assetUrl, mapImageUrl } from "./urls.ts";
