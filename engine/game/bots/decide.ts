/** A bot's decision for one tick. It combines route planning, dodging and weapon use into a set of buttons. */
import type { ButtonMask } from "../../protocol/buttons.ts";
import { addWeaponButtons } from "./weapon_use.ts";
import { isOver, stepManoeuvre, towards } from "./manoeuvre.ts";
import { type BotState, startManoeuvre } from "./bot_state.ts";
import { plan } from "./planning.ts";
import { steer } from "./steering.ts";
import { avoidDanger, findLanding } from "./dodging.ts";
import type { BotSituation } from "./situation.ts";

/** The buttons that a bot holds in this tick. */
export function decideButtons(bot: BotState, situation: BotSituation): ButtonMask {
  if (situation.steered) return steer(bot, situation, situation.steered);
  bot.steeredFor = 0;
  return addWeaponButtons(bot, situation, decideMovement(bot, situation));
}

function decideMovement(bot: BotState, situation: BotSituation): ButtonMask {
  const { fish } = situation;
  bot.planIn--;
  bot.checkIn--;
  bot.wanderFor--;
  if (bot.currentMove && isOver(bot.currentMove, bot.progress, fish)) {
    [bot.currentMove, bot.planIn] = [null, 0];
    if (bot.alarmed) bot.checkIn = 0;
  }
  if (!bot.currentMove && (!fish.grounded || fish.vy < 0)) findLanding(bot, situation);
  if (!bot.currentMove && bot.planIn <= 0) {
    plan(bot, situation);
    if (bot.alarmed || situation.threats().some(({ own }) => own)) bot.checkIn = 0;
  }
  if (!bot.currentMove && bot.nextMove && towards(fish, bot.walkTo) === 0) {
    startManoeuvre(bot, bot.nextMove);
    bot.checkIn = 0;
  }
  if (bot.checkIn <= 0) avoidDanger(bot, situation);
  return bot.currentMove ? stepManoeuvre(bot.currentMove, bot.progress, fish) : towards(fish, bot.walkTo);
}
