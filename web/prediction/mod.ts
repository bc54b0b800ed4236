/** Client-side prediction, which makes local fish respond to their buttons at once, whatever the network's latency. */
export { Netplay, type NetplayStatus, POLL_MS } from "./netplay.ts";
export type { PredictionOutput } from "./prediction.ts";
