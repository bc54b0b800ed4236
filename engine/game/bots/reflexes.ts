import { type Manoeuvre, type Progress, rehearse } from "./manoeuvre.ts";
import { begin, type Mind } from "./mind.ts";
import type { Situation } from "./situation.ts";
import { strikes, type Threat } from "./threat.ts";

/** How far ahead a bot checks that what it is doing is safe, in ticks. */
const HORIZON = 36;
/** The score of a manoeuvre that survives, before what it costs in ground is taken off. */
const SAFE = 10_000;
const FELL = -1;

/** Checks what the bot is about to do against pits and, if it notices them, hazards, and changes it if it must. */
export function lookOut(mind: Mind, situation: Situation): void {
  const { skill, random, fish } = situation;
  mind.lookIn = skill.lookEvery;
  const alert = mind.alarmed || random.chance(skill.alertness);
  const threats = situation.threats().filter(({ own }) => alert || own);
  // A walk on a ledge cannot go wrong by itself.
  if (threats.length === 0 && fish.grounded) {
    mind.alarmed = false;
    return;
  }
  const intended = mind.doing ?? { start: "run", toX: mind.walkTo, wait: 0, float: false };
  const outlook = judge(mind, situation, threats, intended, mind.doing ? mind.progress : undefined);
  if (outlook <= SAFE / 2) escape(mind, situation, threats, outlook);
  // A dodge under way proves nothing about the plan that it interrupted.
  mind.alarmed = threats.length > 0 && (outlook <= SAFE / 2 || (mind.alarmed && mind.doing !== null));
}

/** Finds somewhere to come down, for a fish that is in the air against its will. */
export function recover(mind: Mind, situation: Situation): void {
  escape(mind, situation, [], -Infinity);
}

function escape(mind: Mind, situation: Situation, threats: readonly Threat[], toBeat: number): void {
  let best = toBeat;
  for (const move of options(situation)) {
    const score = judge(mind, situation, threats, move);
    if (score <= best) continue;
    best = score;
    begin(mind, move);
  }
}

function options({ fish }: Situation): Manoeuvre[] {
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

/** To live is best, and then to be hit late, since much can change by then. */
function judge(
  mind: Mind,
  { navigation, fish, agility }: Situation,
  threats: readonly Threat[],
  move: Manoeuvre,
  progress?: Progress,
): number {
  const outcome = rehearse(navigation.course, fish, move, {
    progress,
    agility,
    atLeast: threats.length > 0 ? HORIZON : 0,
    stop: (then, tick) => threats.some((threat) => strikes(threat, then, tick)),
  });
  if (outcome.end === "fell") return FELL;
  if (outcome.end === "stopped") return outcome.ticks;
  const detour = Math.abs(outcome.fish.x - mind.boundFor) + Math.abs(outcome.fish.y - fish.y) + outcome.ticks;
  return SAFE - Math.min(SAFE / 4, detour);
}
