/** Matches that run at full speed with no browser, and tests made of them. */
export { findCast } from "./cast.ts";
export { formatMismatches } from "./compare.ts";
export type { ScenarioReport } from "./report.ts";
export { runScenario, runScenarioFile } from "./run.ts";
export { loadScenario, SCENARIO, type Scenario } from "./scenario.ts";
export { formatReport } from "./summary.ts";
export { judge, testScenario } from "./verdict.ts";
