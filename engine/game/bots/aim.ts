import { FISH_SIZE, type Terrain } from "../../map/mod.ts";
import type { Vec2 } from "../../math/vec2.ts";
import type { Arms } from "./arms.ts";

/** A thrown thing rises a little and falls a lot. */
const LOB = { above: 40, below: 130 };
const MELEE_HEIGHT = 48;

/** Whether a weapon is worth using from one place on a rival at another, who may be `slack` off the line of fire. */
export function inReach(terrain: Terrain, arms: Arms, from: Vec2, to: Vec2, slack: number): boolean {
  const across = Math.abs(to.x - from.x);
  const down = to.y - from.y;
  switch (arms.use) {
    case "summon":
      return true;
    case "steer":
      return inRange(arms, across + 2 * Math.abs(down)) && isClear(terrain, from, to.x);
    case "place":
      return inRange(arms, across + Math.abs(down));
    case "melee":
      return Math.abs(down) <= Math.max(slack, MELEE_HEIGHT) && inRange(arms, across);
    case "shoot":
      return Math.abs(down) <= slack && inRange(arms, across) && isClear(terrain, from, to.x);
    case "lob":
      return down >= -LOB.above && down <= Math.min(LOB.below, slack + across / 3) && inRange(arms, across) &&
        isClear(terrain, from, to.x);
  }
}

/** Whether a weapon must be pointed at its target. */
export function isAimed({ use }: Arms): boolean {
  return use === "melee" || use === "shoot" || use === "lob";
}

function inRange({ minRange, range }: Arms, distance: number): boolean {
  return distance >= minRange && distance <= range;
}

function isClear(terrain: Terrain, from: Vec2, toX: number): boolean {
  return !terrain.overlapsSolid((from.x + toX) / 2, from.y, Math.abs(toX - from.x), FISH_SIZE.height / 3);
}
