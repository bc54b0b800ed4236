/** The parameters of easy, normal and hard bots, and how they weaken when a round stalls. */
import { clamp } from "../limits.ts";
import { ticksIn } from "../ticks.ts";

/** All bots run and jump alike, and differ only in these. Times are in ticks. */
export interface SkillProfile {
  /** The time between route plans. */
  readonly planEvery: number;
  /** The time between checks for danger. */
  readonly checkEvery: number;
  /** The chance of noticing threats at each check. */
  readonly alertness: number;
  /** How far ahead in time the bot keeps its route out of the path of slow hazards. */
  readonly foresight: number;
  /** How long a target must be in reach before the bot fires. */
  readonly aimTicks: number;
  /** How far above or below the line of fire a target can be for the bot to still fire, in pixels. */
  readonly aimTolerance: number;
  /** The chance, at each plan, of standing idle or wandering off. */
  readonly idleChance: number;
  /** Whether the bot leads moving targets, and when unarmed avoids armed rivals and contested items. */
  readonly tactical: boolean;
}

/** The three difficulty levels. */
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

/** The profile, weakened by how long nobody has died. Bots that kept dodging well would never end a round. */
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
