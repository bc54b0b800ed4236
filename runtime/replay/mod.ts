/** Recording a round, going back in it, and saving and verifying its replay. */
export type { Edit } from "../../engine/replay/mod.ts";
export { replayRoutes } from "./routes.ts";
export { type ReplaySource, saveReplay } from "./save.ts";
export { Timeline, type TimelinePlan } from "./timeline.ts";
export { formatVerdict, statusOf } from "./verdict_text.ts";
export { type Verdict, type VerifyOptions, verifyReplay } from "./verify.ts";
