/** The state that one bot keeps from tick to tick. */
import type { Manoeuvre, ManoeuvreProgress } from "./manoeuvre.ts";

/** Plain data, so that snapshots can copy it. Timers count ticks. */
export interface BotState {
  /** The x that the bot is walking to on its current ledge. */
  walkTo: number;
  /** The manoeuvre to start on reaching `walkTo`. */
  nextMove: Manoeuvre | null;
  /** The x at which the whole route ends. The bot prefers dodges that keep it close to this. */
  goalX: number;
  /** The manoeuvre in progress. */
  currentMove: Manoeuvre | null;
  progress: ManoeuvreProgress;
  /** Whether the bot has noticed a threat that has not passed yet. */
  alarmed: boolean;
  /** Time until the bot next plans a route. */
  planIn: number;
  /** Time until the bot next checks for danger. */
  checkIn: number;
  /** The id of the waypoint that the bot is wandering to, -1 if it has yet to pick one, or null if not wandering. */
  wanderTo: number | null;
  /** Time until the bot stops wandering. */
  wanderFor: number;
  /** How long the bot has had a target in reach. */
  aimedFor: number;
  /** Time until the bot may press fire or grab again. */
  pauseFor: number;
  /** How long the bot has held its weapon without using up any ammunition. */
  unusedFor: number;
  /** How long the bot has been steering another entity. */
  steeredFor: number;
}

/** The state of a bot that has just spawned. Each seat first plans on a different tick, which spreads the work. */
export function createBotState(seat: number, x: number): BotState {
  return {
    walkTo: x,
    nextMove: null,
    goalX: x,
    currentMove: null,
    progress: { age: 0, airborne: 0 },
    alarmed: false,
    planIn: seat + 1,
    checkIn: seat + 1,
    wanderTo: null,
    wanderFor: 0,
    aimedFor: 0,
    pauseFor: 0,
    unusedFor: 0,
    steeredFor: 0,
  };
}

/** Makes `move` the bot's current manoeuvre, and drops the one that it had planned. */
export function startManoeuvre(bot: BotState, move: Manoeuvre): void {
  bot.currentMove = move;
  bot.progress = { age: 0, airborne: 0 };
  bot.nextMove = null;
}
