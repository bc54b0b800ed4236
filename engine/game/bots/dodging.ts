/** Keeps a bot out of pits and hazards, by simulating candidate manoeuvres and starting the best one. */
import { type Manoeuvre, type ManoeuvreProgress, simulateManoeuvre } from "./manoeuvre.ts";
import { type BotState, startManoeuvre } from "./bot_state.ts";
import type { BotSituation } from "./situation.ts";
import { hitsFish, type Threat } from "./threat.ts";

/** How far ahead a bot checks that its current movement is safe. */
const LOOKAHEAD_TICKS = 36;
/** The score of a manoeuvre that the fish survives, before the cost of its detour is subtracted. */
const SAFE_SCORE = 10_000;
const FELL_SCORE = -1;

/** Checks the bot's intended movement against pits and the threats that it notices, and dodges if it is unsafe. */
export function avoidDanger(bot: BotState, situation: BotSituation): void {
  const { skill, random, fish } = situation;
  bot.checkIn = skill.checkEvery;
  const alert = bot.alarmed || random.chance(skill.alertness);
  const threats = situation.threats().filter(({ own }) => alert || own);
  // Walking along a ledge is always safe when there are no threats.
  if (threats.length === 0 && fish.grounded) {
    bot.alarmed = false;
    return;
  }
  const intended = bot.currentMove ?? { start: "run", toX: bot.walkTo, wait: 0, float: false };
  const score = scoreManoeuvre(bot, situation, threats, intended, bot.currentMove ? bot.progress : undefined);
  if (score <= SAFE_SCORE / 2) startBestManoeuvre(bot, situation, threats, score);
  // Stay alarmed during a dodge: that the dodge is safe does not mean that the interrupted plan is.
  bot.alarmed = threats.length > 0 && (score <= SAFE_SCORE / 2 || (bot.alarmed && bot.currentMove !== null));
}

/** Starts a manoeuvre to a safe landing, for a fish that is in the air without having planned it. */
export function findLanding(bot: BotState, situation: BotSituation): void {
  startBestManoeuvre(bot, situation, [], -Infinity);
}

function startBestManoeuvre(bot: BotState, situation: BotSituation, threats: readonly Threat[], toBeat: number): void {
  let best = toBeat;
  for (const move of candidateManoeuvres(situation)) {
    const score = scoreManoeuvre(bot, situation, threats, move);
    if (score <= best) continue;
    best = score;
    startManoeuvre(bot, move);
  }
}

function candidateManoeuvres({ fish }: BotSituation): Manoeuvre[] {
  const move = (start: Manoeuvre["start"], by: number, float = false): Manoeuvre => (
    { start, toX: fish.x + by, wait: 0, float }
  );
  const bothWays = (start: Manoeuvre["start"], distances: number[], float = false): Manoeuvre[] =>
    distances.flatMap((by) => [move(start, -by, float), move(start, by, float)]);
  const runs = [move("run", 0), ...bothWays("run", [48, 112, 200])];
  if (!fish.grounded) {
    const rescues = fish.grace > 0 ? bothWays("jump", [64, 160]) : [];
    return [...runs, ...rescues, ...bothWays("run", [48, 112, 200, 320], true)];
  }
  return [move("crouch", 0), ...runs, move("jump", 0), ...bothWays("jump", [96, 190]), move("drop", 0)];
}

/** Higher is better. Surviving scores best, then being hit as late as possible, and falling off the map worst. */
function scoreManoeuvre(
  bot: BotState,
  { graph, fish, agility }: BotSituation,
  threats: readonly Threat[],
  move: Manoeuvre,
  progress?: ManoeuvreProgress,
): number {
  const outcome = simulateManoeuvre(graph.level, fish, move, {
    progress,
    agility,
    atLeast: threats.length > 0 ? LOOKAHEAD_TICKS : 0,
    stop: (then, tick) => threats.some((threat) => hitsFish(threat, then, tick)),
  });
  if (outcome.end === "fell") return FELL_SCORE;
  if (outcome.end === "stopped") return outcome.ticks;
  const detour = Math.abs(outcome.fish.x - bot.goalX) + Math.abs(outcome.fish.y - fish.y) + outcome.ticks;
  return SAFE_SCORE - Math.min(SAFE_SCORE / 4, detour);
}
