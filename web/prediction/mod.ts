/** Makes the fish at this screen answer their buttons at once, however far away the server is. */
export { Netplay, type NetplayStatus, POLL_MS } from "./netplay.ts";
export type { PredictionOutput } from "./prediction.ts";
