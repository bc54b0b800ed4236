import { Vec2 } from "../../math/vec2.ts";
import type { ButtonMask } from "../../protocol/buttons.ts";
import { FIRE, GRAB, LEFT, RIGHT } from "../fish/buttons.ts";
import { TICK_SECONDS, ticksIn } from "../ticks.ts";
import { inReach, isAimed } from "./aim.ts";
import type { Arms } from "./arms.ts";
import { rehearse } from "./manoeuvre.ts";
import type { Mind } from "./mind.ts";
import { wanderOff } from "./planning.ts";
import type { Rival, Situation } from "./situation.ts";

const GRAB_REACH = { across: 26, down: 36 };
/** A weapon that finds no use in this long is thrown away for another, so that no match can stall. */
const PATIENCE = ticksIn(10);
/** The pause after each use. Shots come as fast as a person's would, and a blast is given time to clear. */
const PAUSE = { melee: 8, shoot: 16, lob: 36, place: 70, summon: 20, steer: 20 };
/** How far ahead a cunning bot aims, in ticks. */
const LEAD = 6;

/** Adds picking up, throwing and firing to the buttons that move the bot, turning it round if it must. */
export function useHands(mind: Mind, situation: Situation, legs: ButtonMask): ButtonMask {
  const { arms, fish, skill } = situation;
  mind.waited = arms ? mind.waited + 1 : 0;
  if (mind.handsOff > 0) {
    mind.handsOff--;
    return legs;
  }
  if (!arms) return situation.loot().some((item) => canGrab(fish, item)) ? grab(mind, legs, skill.aim) : legs;
  if (arms.ammo === 0 || mind.waited > PATIENCE) return grab(mind, legs, ticksIn(0.5));

  const target = chooseTarget(situation, arms);
  mind.aimedFor = target ? Math.min(mind.aimedFor + 1, skill.aim) : Math.max(0, mind.aimedFor - 2);
  if (!target || mind.aimedFor < skill.aim) return legs;
  if (!isAimed(arms)) return fish.grounded && !mind.doing ? fire(mind, arms, legs) : legs;

  const side = target.x === fish.x ? fish.facing : Math.sign(target.x - fish.x);
  const turn = side > 0 ? RIGHT : LEFT;
  const turning = side !== fish.facing || (legs & (LEFT | RIGHT) & ~turn) !== 0;
  // Turning would spoil a jump or a dodge, though it costs a swordsman too little to pass up a blow.
  if (turning && mind.doing && arms.use !== "melee") return legs;
  if (!survivesRecoil(mind, situation, arms, side)) {
    if (mind.strollTo === null) wanderOff(mind);
    return legs;
  }
  const facing = turning ? legs & ~(LEFT | RIGHT) | (side === fish.facing ? 0 : turn) : legs;
  return fire(mind, arms, facing);
}

function canGrab(fish: Vec2, item: Vec2): boolean {
  return Math.abs(item.x - fish.x) <= GRAB_REACH.across && Math.abs(item.y - fish.y) <= GRAB_REACH.down;
}

function grab(mind: Mind, legs: ButtonMask, pause: number): ButtonMask {
  [mind.handsOff, mind.waited, mind.aimedFor, mind.strollTo] = [pause, 0, 0, null];
  mind.planIn = Math.min(mind.planIn, 2);
  return legs | GRAB;
}

function fire(mind: Mind, arms: Arms, legs: ButtonMask): ButtonMask {
  // A weapon that never runs out and never hits must not be kept for ever.
  if (arms.ammo > 0) mind.waited = 0;
  if (!arms.automatic) [mind.handsOff, mind.aimedFor] = [PAUSE[arms.use], 0];
  if (arms.use === "place") wanderOff(mind);
  return legs | FIRE;
}

function chooseTarget({ navigation, rivals, fish, skill }: Situation, arms: Arms): Rival | undefined {
  const lead = skill.cunning ? LEAD * TICK_SECONDS : 0;
  let best: Rival | undefined;
  for (const rival of rivals) {
    const expected = { x: rival.x + rival.vx * lead, y: rival.y + rival.vy * lead };
    if (rival.shielded || !inReach(navigation.course.terrain, arms, fish, expected, skill.sloppiness)) continue;
    if (!best || Vec2.distance(fish, rival) < Vec2.distance(fish, best)) best = rival;
  }
  return best;
}

function survivesRecoil(mind: Mind, { navigation, fish, agility }: Situation, arms: Arms, side: number): boolean {
  if (arms.recoil === 0) return true;
  const pushed = { ...fish, vx: fish.vx - side * arms.recoil };
  const move = mind.doing ?? { start: "run", toX: fish.x, wait: 0, float: false };
  const progress = mind.doing ? mind.progress : undefined;
  return rehearse(navigation.course, pushed, move, { progress, agility, atLeast: 12 }).end !== "fell";
}
