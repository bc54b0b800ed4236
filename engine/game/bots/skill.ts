import { clamp } from "../limits.ts";
import { ticksIn } from "../ticks.ts";

/** What makes one bot better than another. All run and jump alike. Times are in ticks. */
export interface SkillProfile {
  /** How long it follows a plan before making another. */
  readonly planEvery: number;
  /** How often it looks out for what is about to hit it, and the chance that it then notices. */
  readonly checkEvery: number;
  readonly alertness: number;
  /** How far ahead it keeps out of the path of slow hazards. */
  readonly foresight: number;
  /** How long it has a target before it fires. */
  readonly aimTicks: number;
  /** How far above or below its line of fire it still believes a target to be, in pixels. */
  readonly aimTolerance: number;
  /** The chance, at each plan, of standing idle or strolling off. */
  readonly idleChance: number;
  /** Whether it aims where a rival is going, and keeps out of reach when it is unarmed. */
  readonly tactical: boolean;
}

/** The three strengths. */
export const SKILLS = {
  easy: {
    planEvery: 40,
    checkEvery: 24,
    alertness: 0.25,
    foresight: 0,
    aimTicks: 26,
    aimTolerance: 60,
    idleChance: 0.3,
    tactical: false,
  },
  normal: {
    planEvery: 24,
    checkEvery: 14,
    alertness: 0.55,
    foresight: 60,
    aimTicks: 12,
    aimTolerance: 36,
    idleChance: 0.08,
    tactical: false,
  },
  hard: {
    planEvery: 14,
    checkEvery: 6,
    alertness: 0.85,
    foresight: 150,
    aimTicks: 4,
    aimTolerance: 26,
    idleChance: 0.01,
    tactical: true,
  },
} as const satisfies Record<string, SkillProfile>;

const DECAY_START = ticksIn(12);
const DECAY_END = ticksIn(36);
const DECAYED_IDLE_CHANCE = 0.25;

/** A skill as it stands when nobody has died for some ticks. Bots that dodge too well would never end a match. */
export function decayedSkill(skill: SkillProfile, quietTicks: number): SkillProfile {
  const decay = clamp((quietTicks - DECAY_START) / (DECAY_END - DECAY_START), 0, 1);
  if (decay === 0) return skill;
  return {
    ...skill,
    alertness: skill.alertness * (1 - decay),
    foresight: decay < 0.5 ? skill.foresight : 0,
    idleChance: Math.max(skill.idleChance, DECAYED_IDLE_CHANCE * decay),
    tactical: skill.tactical && decay < 0.5,
  };
}
