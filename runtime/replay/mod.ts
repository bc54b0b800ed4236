/** Records rounds, seeks within them, and saves and verifies replay files. */
export { replayRoutes } from "./routes.ts";
export { RoundTimeline } from "./round_timeline.ts";
export { exitCodeOf, formatVerifyResult } from "./verify_report.ts";
export { verifyReplay } from "./verify.ts";
