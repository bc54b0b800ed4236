/** How a bot controls an entity that it steers in place of its fish (see `Steered`). */
import type { Terrain } from "../../map/mod.ts";
import { Vec2 } from "../../math/vec2.ts";
import type { ButtonMask } from "../../protocol/buttons.ts";
import { DOWN, FIRE, JUMP, LEFT, RIGHT } from "../fish/buttons.ts";
import { ticksIn } from "../ticks.ts";
import type { BotState } from "./bot_state.ts";
import type { BotSituation } from "./situation.ts";

/** The bot's fish stands defenceless while it steers, so it gives up the chase after this long. */
const MAX_CHASE_TICKS = ticksIn(6);
const FLAP_EVERY = 14;
const LOOK_AHEAD = 48;
/** The steered entity may be able to kill its owner, so the bot keeps it this many pixels away. */
const OWNER_CLEARANCE = 80;

/** The buttons that move `steered` to the nearest rival. It assumes that jump means up, and that fire ends it. */
export function steer(bot: BotState, { graph, rivals, fish }: BotSituation, steered: Vec2): ButtonMask {
  const { terrain } = graph.level;
  bot.steeredFor++;
  if (bot.steeredFor > MAX_CHASE_TICKS || rivals.length === 0) return bot.steeredFor % 2 ? FIRE : 0;

  const target = rivals.reduce((a, b) => Vec2.distance(steered, b) < Vec2.distance(steered, a) ? b : a);
  let side = Math.abs(target.x - steered.x) < 8 ? 0 : Math.sign(target.x - steered.x);
  // If a floor lies between the entity and a target below, head for the nearer end of that floor.
  const floor = terrain.groundBelow(steered.x, steered.y);
  if (floor !== null && floor < target.y) side = nearerEnd(terrain, steered.x, floor, target.x) ?? side;

  const blocked = terrain.cellAt(steered.x + side * LOOK_AHEAD, steered.y + 16) === "solid";
  const overOwner = Math.abs(fish.x - steered.x) < OWNER_CLEARANCE && fish.y > steered.y &&
    fish.y - steered.y < 1.5 * OWNER_CLEARANCE;
  const rises = target.y < steered.y - 16 || blocked || overOwner ||
    (floor === null && target.y < steered.y + OWNER_CLEARANCE);
  const vertical = rises ? (bot.steeredFor % FLAP_EVERY < FLAP_EVERY / 2 ? JUMP : 0) : DOWN;
  return vertical | (side > 0 ? RIGHT : side < 0 ? LEFT : 0);
}

function nearerEnd(
  terrain: Terrain,
  x: number,
  floor: number,
  targetX: number,
): number | undefined {
  const ends = [-1, 1].map((side) => {
    let end = x;
    while (terrain.cellAt(end, floor) !== "empty") {
      if (terrain.cellAt(end, floor - 1) === "solid") return Infinity;
      end += side * terrain.tileWidth;
    }
    return Math.abs(end - x) + Math.abs(end - targetX);
  });
  return Math.min(...ends) === Infinity ? undefined : ends[0] < ends[1] ? -1 : 1;
}
