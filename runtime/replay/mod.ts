/** Recording a round, going back in it, and saving and verifying its replay. */
export { replayRoutes } from "./routes.ts";
export { RoundTimeline } from "./round_timeline.ts";
export { exitCodeOf, formatVerifyResult } from "./verify_report.ts";
export { verifyReplay } from "./verify.ts";
