/** Decides when a bot picks up, fires and throws away weapons. */
import { Vec2 } from "../../math/vec2.ts";
import type { ButtonMask } from "../../protocol/buttons.ts";
import { FIRE, GRAB, LEFT, RIGHT } from "../fish/buttons.ts";
import { TICK_SECONDS, ticksIn } from "../ticks.ts";
import { inReach, isAimed } from "./aim.ts";
import type { WeaponInfo } from "./weapon_info.ts";
import { simulateManoeuvre } from "./manoeuvre.ts";
import type { BotState } from "./bot_state.ts";
import { wanderOff } from "./planning.ts";
import type { BotSituation, Rival } from "./situation.ts";

const GRAB_REACH = { across: 26, down: 36 };
/** A bot throws away a weapon that it has not used for this long and looks for another, so that no round stalls. */
const MAX_UNUSED_TICKS = ticksIn(10);
/** The pause after each use. It limits a bot to a person's rate of fire, and gives a blast time to clear. */
const PAUSE_TICKS = { melee: 8, shoot: 16, lob: 36, place: 70, summon: 20, steer: 20 };
/** A tactical bot aims where its target will be after this long. */
const LEAD_TICKS = 6;

/** Adds grab and fire to the `movement` buttons, and changes their direction if the bot must turn to aim. */
export function addWeaponButtons(bot: BotState, situation: BotSituation, movement: ButtonMask): ButtonMask {
  const { weapon, fish, skill } = situation;
  bot.unusedFor = weapon ? bot.unusedFor + 1 : 0;
  if (bot.pauseFor > 0) {
    bot.pauseFor--;
    return movement;
  }
  if (!weapon) {
    return situation.pickups().some((item) => canGrab(fish, item)) ? grab(bot, movement, skill.aimTicks) : movement;
  }
  if (weapon.ammo === 0 || bot.unusedFor > MAX_UNUSED_TICKS) return grab(bot, movement, ticksIn(0.5));

  const target = chooseTarget(situation, weapon);
  bot.aimedFor = target ? Math.min(bot.aimedFor + 1, skill.aimTicks) : Math.max(0, bot.aimedFor - 2);
  if (!target || bot.aimedFor < skill.aimTicks) return movement;
  if (!isAimed(weapon)) return fish.grounded && !bot.currentMove ? fire(bot, weapon, movement) : movement;

  const side = target.x === fish.x ? fish.facing : Math.sign(target.x - fish.x);
  const turn = side > 0 ? RIGHT : LEFT;
  const turning = side !== fish.facing || (movement & (LEFT | RIGHT) & ~turn) !== 0;
  // Turning would spoil a jump or a dodge. A melee attack is quick enough to be worth that.
  if (turning && bot.currentMove && weapon.use !== "melee") return movement;
  if (!survivesRecoil(bot, situation, weapon, side)) {
    if (bot.wanderTo === null) wanderOff(bot);
    return movement;
  }
  const facing = turning ? movement & ~(LEFT | RIGHT) | (side === fish.facing ? 0 : turn) : movement;
  return fire(bot, weapon, facing);
}

function canGrab(fish: Vec2, item: Vec2): boolean {
  return Math.abs(item.x - fish.x) <= GRAB_REACH.across && Math.abs(item.y - fish.y) <= GRAB_REACH.down;
}

function grab(bot: BotState, movement: ButtonMask, pause: number): ButtonMask {
  [bot.pauseFor, bot.unusedFor, bot.aimedFor, bot.wanderTo] = [pause, 0, 0, null];
  bot.planIn = Math.min(bot.planIn, 2);
  return movement | GRAB;
}

function fire(bot: BotState, weapon: WeaponInfo, movement: ButtonMask): ButtonMask {
  // Firing unlimited ammunition does not count as use, or the bot would keep a weapon that never hits for ever.
  if (weapon.ammo > 0) bot.unusedFor = 0;
  if (!weapon.automatic) [bot.pauseFor, bot.aimedFor] = [PAUSE_TICKS[weapon.use], 0];
  if (weapon.use === "place") wanderOff(bot);
  return movement | FIRE;
}

function chooseTarget({ graph, rivals, fish, skill }: BotSituation, weapon: WeaponInfo): Rival | undefined {
  const lead = skill.tactical ? LEAD_TICKS * TICK_SECONDS : 0;
  let best: Rival | undefined;
  for (const rival of rivals) {
    const expected = { x: rival.x + rival.vx * lead, y: rival.y + rival.vy * lead };
    if (rival.shielded || !inReach(graph.level.terrain, weapon, fish, expected, skill.aimTolerance)) continue;
    if (!best || Vec2.distance(fish, rival) < Vec2.distance(fish, best)) best = rival;
  }
  return best;
}

function survivesRecoil(
  bot: BotState,
  { graph, fish, agility }: BotSituation,
  weapon: WeaponInfo,
  side: number,
): boolean {
  if (weapon.recoil === 0) return true;
  const pushed = { ...fish, vx: fish.vx - side * weapon.recoil };
  const move = bot.currentMove ?? { start: "run", toX: fish.x, wait: 0, float: false };
  const progress = bot.currentMove ? bot.progress : undefined;
  return simulateManoeuvre(graph.level, pushed, move, { progress, agility, atLeast: 12 }).end !== "fell";
}
