/** Runs scenarios, which are matches played at full speed with no browser, and checks them as tests. */
export { resolveMods } from "./resolve_mods.ts";
export { formatAdvice, formatMismatches } from "./compare.ts";
export type { ScenarioReport } from "./report.ts";
export { runScenario, runScenarioFile } from "./run.ts";
export { loadScenario, SCENARIO, type Scenario } from "./scenario.ts";
export { formatReport } from "./format_report.ts";
export { runAndCompare, testScenario } from "./test_scenario.ts";
