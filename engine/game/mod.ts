/** The game: fish, items, weapons and rules, as systems of one world. It names no weapon. */
export { MAX_PLAYERS } from "../protocol/room.ts";
export type { GameWorld } from "./arena.ts";
export type { Kill } from "./fish/kill_log.ts";
export type { BotSkill } from "./fish/roster.ts";
export { Match, type MatchSetup, type PlayerSetup, type PlayerState } from "./match.ts";
export type { RuleValues } from "./round/components.ts";
export type { GameServices } from "./services.ts";
export { MAX_PRESSES_A_SEAT } from "./widgets/install.ts";
