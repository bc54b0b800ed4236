/** Recording a round, going back in it, and saving and verifying its replay. */
export type { Edit } from "../../engine/replay/mod.ts";
export { Timeline, type TimelinePlan } from "./timeline.ts";
