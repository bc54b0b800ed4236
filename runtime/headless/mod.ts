/** Matches that run at full speed with no browser. */
export { runScenario, runScenarioFile, type ScenarioReport } from "./run.ts";
export type { Scenario } from "./scenario.ts";
export { formatReport } from "./summary.ts";
