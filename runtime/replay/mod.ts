/** Recording a round, going back in it, and saving and verifying its replay. */
export { replayRoutes } from "./routes.ts";
export { Timeline } from "./timeline.ts";
export { formatVerdict, statusOf } from "./verdict_text.ts";
export { verifyReplay } from "./verify.ts";
