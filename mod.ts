/**
 * Rockpool as a library: the ECS by itself, mods and matches with no browser, and the server. The game's components
 * are in `@rockpool/rockpool/sdk`.
 *
 * @module
 */
export * from "./engine/ecs/mod.ts";
export type { Random } from "./engine/math/random.ts";
export type { Button } from "./engine/protocol/buttons.ts";
export { InputError } from "./engine/text/input_error.ts";
export type { LogEntry, ModState } from "./runtime/bridge/mod.ts";
export {
  loadMods,
  type LoadOptions,
  type Match,
  type MatchOptions,
  type ModInputs,
  type Mods,
  type PlayerOptions,
  runScenario,
  startServer,
  testScenario,
} from "./runtime/embedding/mod.ts";
export type { Scenario, ScenarioReport } from "./runtime/headless/mod.ts";
export type { GameServer, ServerOptions } from "./runtime/server/mod.ts";
