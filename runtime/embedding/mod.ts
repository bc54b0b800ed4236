/**
 * The runtime's public API, for programs that embed Rockpool. Each function imports its implementation when first
 * called, so that a program that uses only the ECS starts at once and needs no permissions.
 *
 * @module
 */
import type { Scenario, ScenarioReport } from "../headless/mod.ts";
import type { GameServer, ServerOptions } from "../server/mod.ts";
import type { LoadOptions, Mods } from "./mods.ts";

export type { Match, MatchOptions, PlayerOptions } from "./match.ts";
export type { LoadOptions, ModInputs, Mods } from "./mods.ts";

/**
 * Loads mods by bundled id, or by the path of a mod, a folder of mods or a zip. Only these load.
 * @throws {InputError} if a name matches no mod. A faulty mod does not throw: `states` lists it as refused.
 */
export async function loadMods(names: readonly string[], options?: LoadOptions): Promise<Mods> {
  return (await import("./mods.ts")).loadMods(names, options);
}

/**
 * Runs a match at full speed. Paths in the scenario start from `folder`.
 * @throws {InputError} if the match cannot run. A faulty mod does not throw: it is in the report.
 */
export async function runScenario(scenario: Scenario, folder?: string): Promise<ScenarioReport> {
  return (await import("../headless/mod.ts")).runScenario(scenario, folder);
}

/**
 * Runs a scenario as `mod test` does, for use in `Deno.test`. Give it the scenario's file, or the scenario itself and
 * the folder that its paths start from.
 * @throws {AssertionError} showing expected against actual, if the match differs from the scenario's `expect`.
 * @throws {InputError} if the match cannot run.
 */
export async function testScenario(scenario: Scenario | string | URL, folder?: string | URL): Promise<ScenarioReport> {
  return (await import("../headless/mod.ts")).testScenario(scenario, folder);
}

/**
 * Serves the game.
 * @throws {InputError} if the port, the map, a folder or a URL is invalid.
 */
export async function startServer(options?: ServerOptions): Promise<GameServer> {
  return (await import("../server/mod.ts")).startServer(options);
}
