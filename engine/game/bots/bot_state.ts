import type { Manoeuvre, ManoeuvreProgress } from "./manoeuvre.ts";

/** All that a bot remembers, as plain data. Timers count ticks. */
export interface BotState {
  /** Where it is walking on this ledge, and what it will do there. */
  walkTo: number;
  nextMove: Manoeuvre | null;
  /** Where along the map its whole route ends, which a dodge tries not to lose ground on. */
  goalX: number;
  /** The manoeuvre that it is in the middle of. */
  currentMove: Manoeuvre | null;
  progress: ManoeuvreProgress;
  /** Whether it has noticed a danger, and has not yet seen it pass. */
  alarmed: boolean;
  planIn: number;
  checkIn: number;
  /** The foothold that it is strolling to, and how long it will keep trying. */
  wanderTo: number | null;
  wanderFor: number;
  aimedFor: number;
  /** How long it will leave fire and grab alone. */
  pauseFor: number;
  /** How long it has held its weapon to no end. */
  unusedFor: number;
  steeredFor: number;
}

/** The mind of a fish that has just come to life. Seats think on different ticks, which spreads the work. */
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

/** Sets a bot off on a manoeuvre. */
export function startManoeuvre(bot: BotState, move: Manoeuvre): void {
  bot.currentMove = move;
  bot.progress = { age: 0, airborne: 0 };
  bot.nextMove = null;
}
