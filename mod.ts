/**
 * Rockpool as a library: the ECS by itself, mods and matches with no browser, and the server.
 *
 * @module
 */
export * from "./engine/ecs/mod.ts";
export type { Random } from "./engine/math/random.ts";
export { InputError } from "./engine/text/mod.ts";
export { type LogEntry, ModHost, type ModHostOptions, type ModState } from "./runtime/bridge/mod.ts";
export { runScenario, type Scenario, type ScenarioReport, testScenario } from "./runtime/headless/mod.ts";
export { type GameServer, type ServerOptions, startServer } from "./runtime/server/mod.ts";
