/** Decides whether a bot's weapon can reach a target from a given position. */
import { FISH_SIZE, type Terrain } from "../../map/mod.ts";
import type { Vec2 } from "../../math/vec2.ts";
import type { WeaponInfo } from "./weapon_info.ts";

/** How far above and below the thrower a lobbed weapon can land, in pixels. */
const LOB_REACH = { above: 40, below: 130 };
const MELEE_HEIGHT = 48;

/** Whether a weapon used at `from` can hit a rival at `to`, who may be `tolerance` pixels off the line of fire. */
export function inReach(terrain: Terrain, weapon: WeaponInfo, from: Vec2, to: Vec2, tolerance: number): boolean {
  const across = Math.abs(to.x - from.x);
  const down = to.y - from.y;
  switch (weapon.use) {
    case "summon":
      return true;
    case "steer":
      return inRange(weapon, across + 2 * Math.abs(down)) && hasLineOfFire(terrain, from, to.x);
    case "place":
      return inRange(weapon, across + Math.abs(down));
    case "melee":
      return Math.abs(down) <= Math.max(tolerance, MELEE_HEIGHT) && inRange(weapon, across);
    case "shoot":
      return Math.abs(down) <= tolerance && inRange(weapon, across) && hasLineOfFire(terrain, from, to.x);
    case "lob":
      return down >= -LOB_REACH.above && down <= Math.min(LOB_REACH.below, tolerance + across / 3) &&
        inRange(weapon, across) &&
        hasLineOfFire(terrain, from, to.x);
  }
}

/** Whether a weapon must be pointed at its target. */
export function isAimed({ use }: WeaponInfo): boolean {
  return use === "melee" || use === "shoot" || use === "lob";
}

function inRange({ minRange, range }: WeaponInfo, distance: number): boolean {
  return distance >= minRange && distance <= range;
}

function hasLineOfFire(terrain: Terrain, from: Vec2, toX: number): boolean {
  return !terrain.overlapsSolid((from.x + toX) / 2, from.y, Math.abs(toX - from.x), FISH_SIZE.height / 3);
}
