/** The game: fish, items, weapons and rules, as systems of one world. Weapons themselves are mods. */
export { MAX_PLAYERS } from "../protocol/room.ts";
export type { GameWorld } from "./game_context.ts";
export type { Kill } from "./fish/kill_log.ts";
export type { BotSkill } from "./fish/roster.ts";
export { type PlayerSetup, type PlayerState, Simulation, type SimulationSetup } from "./simulation.ts";
export type { RuleValues } from "./round/components.ts";
export type { GameServices } from "./services.ts";
export { MAX_PRESSES_PER_SEAT } from "./widgets/install.ts";
