import type { Manoeuvre, Progress } from "./manoeuvre.ts";

/** All that a bot remembers, as plain data. Timers count ticks. */
export interface Mind {
  /** Where it is walking on this ledge, and what it will do there. */
  walkTo: number;
  leap: Manoeuvre | null;
  /** Where along the map its whole route ends, which a dodge tries not to lose ground on. */
  boundFor: number;
  /** The manoeuvre that it is in the middle of. */
  doing: Manoeuvre | null;
  progress: Progress;
  /** Whether it has noticed a danger, and has not yet seen it pass. */
  alarmed: boolean;
  planIn: number;
  lookIn: number;
  /** The foothold that it is strolling to, and how long it will keep trying. */
  strollTo: number | null;
  strollFor: number;
  aimedFor: number;
  /** How long it will leave fire and grab alone. */
  handsOff: number;
  /** How long it has held its weapon to no end. */
  waited: number;
  steeredFor: number;
}

/** The mind of a fish that has just come to life. Seats think on different ticks, which spreads the work. */
export function freshMind(seat: number, x: number): Mind {
  return {
    walkTo: x,
    leap: null,
    boundFor: x,
    doing: null,
    progress: { age: 0, airborne: 0 },
    alarmed: false,
    planIn: seat + 1,
    lookIn: seat + 1,
    strollTo: null,
    strollFor: 0,
    aimedFor: 0,
    handsOff: 0,
    waited: 0,
    steeredFor: 0,
  };
}

/** Sets a bot off on a manoeuvre. */
export function begin(mind: Mind, move: Manoeuvre): void {
  mind.doing = move;
  mind.progress = { age: 0, airborne: 0 };
  mind.leap = null;
}
