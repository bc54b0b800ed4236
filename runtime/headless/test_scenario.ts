/** Runs a scenario as a test: plays it, and compares the outcome with its `expect`. */
import { AssertionError } from "node:assert";
import { compare, formatAdvice, formatMismatches, type Mismatch } from "./compare.ts";
import type { ScenarioReport } from "./report.ts";
import { playScenario } from "./run.ts";
import { type LoadedScenario, loadScenario, type Scenario } from "./scenario.ts";

/**
 * Runs a scenario, and says how the match differed from its `expect`.
 * @throws {InputError} if the match cannot run.
 */
export async function runAndCompare(
  loaded: LoadedScenario,
): Promise<{ report: ScenarioReport; mismatches: Mismatch[] }> {
  const outcome = await playScenario(loaded);
  return { report: outcome.report, mismatches: compare(loaded.scenario.expect, outcome) };
}

/**
 * Runs a scenario as `mod test` does, for use in `Deno.test`. Give it the scenario's file, or the scenario itself and
 * the folder that its paths start from.
 * @throws {AssertionError} showing expected against actual, if the match differs from the scenario's `expect`.
 * @throws {InputError} if the match cannot run.
 */
export async function testScenario(
  scenario: Scenario | string | URL,
  folder: string | URL = ".",
): Promise<ScenarioReport> {
  const loaded = loadScenario(scenario, folder);
  const { report, mismatches } = await runAndCompare(loaded);
  if (mismatches.length === 0) return report;
  const lines = [
    `${loaded.label} did not go as expected.`,
    formatMismatches(mismatches),
    ...formatAdvice(report, mismatches),
  ];
  throw new AssertionError({ message: lines.join("\n") });
}
