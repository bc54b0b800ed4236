import { clamp } from "../limits.ts";
import { ticksIn } from "../ticks.ts";

/** What makes one bot better than another. All run and jump alike. Times are in ticks. */
export interface Skill {
  /** How long it follows a plan before making another. */
  readonly planEvery: number;
  /** How often it looks out for what is about to hit it, and the chance that it then notices. */
  readonly lookEvery: number;
  readonly alertness: number;
  /** How far ahead it keeps out of the path of slow hazards. */
  readonly foresight: number;
  /** How long it has a target before it fires. */
  readonly aim: number;
  /** How far above or below its line of fire it still believes a target to be, in pixels. */
  readonly sloppiness: number;
  /** The chance, at each plan, of standing idle or strolling off. */
  readonly dreaminess: number;
  /** Whether it aims where a rival is going, and keeps out of reach when it is unarmed. */
  readonly cunning: boolean;
}

/** The three strengths. */
export const SKILLS = {
  easy: {
    planEvery: 40,
    lookEvery: 24,
    alertness: 0.25,
    foresight: 0,
    aim: 26,
    sloppiness: 60,
    dreaminess: 0.3,
    cunning: false,
  },
  normal: {
    planEvery: 24,
    lookEvery: 14,
    alertness: 0.55,
    foresight: 60,
    aim: 12,
    sloppiness: 36,
    dreaminess: 0.08,
    cunning: false,
  },
  hard: {
    planEvery: 14,
    lookEvery: 6,
    alertness: 0.85,
    foresight: 150,
    aim: 4,
    sloppiness: 26,
    dreaminess: 0.01,
    cunning: true,
  },
} as const satisfies Record<string, Skill>;

const TIRES_AFTER = ticksIn(12);
const SPENT_AFTER = ticksIn(36);
const SPENT_DREAMINESS = 0.25;

/** A skill as it stands when nobody has died for some ticks. Bots that dodge too well would never end a match. */
export function wearied(skill: Skill, quietTicks: number): Skill {
  const weariness = clamp((quietTicks - TIRES_AFTER) / (SPENT_AFTER - TIRES_AFTER), 0, 1);
  if (weariness === 0) return skill;
  return {
    ...skill,
    alertness: skill.alertness * (1 - weariness),
    foresight: weariness < 0.5 ? skill.foresight : 0,
    dreaminess: Math.max(skill.dreaminess, SPENT_DREAMINESS * weariness),
    cunning: skill.cunning && weariness < 0.5,
  };
}
