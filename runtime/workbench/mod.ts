/**
 * The tools for making a mod. Those that load the TypeScript compiler, which is slow, are not exported here. Import
 * them when they are needed, from `check.ts`, `editor_files.ts` and `scaffold.ts`.
 *
 * @module
 */
export { packMod, zipPath } from "./pack.ts";
export { PRACTICE_MAP, preparePractice } from "./practice.ts";
export { formatProblem, type Problem } from "./problem.ts";
export { ModFault, modFolder, openProject, type Project } from "./project.ts";
export { testMod } from "./scenario_tests.ts";
export { dryRunMod } from "./dry_run.ts";
