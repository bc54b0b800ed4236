/** Chooses where a bot goes next: to a weapon, a firing position, a game mode's zone or a random waypoint. */
import { Vec2 } from "../../math/vec2.ts";
import { inReach, isAimed } from "./aim.ts";
import type { WeaponInfo } from "./weapon_info.ts";
import type { Waypoint } from "./waypoints.ts";
import type { BotState } from "./bot_state.ts";
import type { Route } from "./navigation_graph.ts";
import type { BotSituation } from "./situation.ts";
import { crossesPoint, type Threat } from "./threat.ts";

/** A candidate destination. Its penalty, like every cost in this file, is in ticks of travel. */
interface Goal {
  readonly route: Route;
  readonly x: number;
  readonly penalty: number;
}

type Routes = readonly Route[];

const CROSSING_DANGER_COST = 90;
const STAYING_IN_DANGER_COST = 3000;
const NO_SHOT_COST = 600;
const LAST_RESORT_COST = STAYING_IN_DANGER_COST - NO_SHOT_COST;
/** The penalty for an item that an unarmed rival is nearer to. */
const CONTESTED_ITEM_COST = 60;
/** The penalty for a zone, and so the longest detour that a bot heading there makes for a weapon or a shot. */
const ZONE_COST = 60;
const ITEM_REACH = { across: 30, down: 60 };
const AIM_TOLERANCE = 20;
/** Even a bot with no `foresight` looks this far ahead, so that it leaves its own trap before the trap arms. */
const MIN_FORESIGHT = 60;
const MAX_SIDE_BIAS = 8;
const WANDER_TICKS = 100;

/** Picks the cheapest goal, and stores the first step towards it in `bot`. */
export function plan(bot: BotState, situation: BotSituation): void {
  const { graph, fish, skill, random } = situation;
  bot.planIn = skill.planEvery + random.int(0, 3);
  const here = graph.waypoints.at(fish.x, fish.y);
  if (!here) {
    // The ground here is too narrow to have a waypoint, so jump in a random direction.
    [bot.walkTo, bot.nextMove] = [fish.x, {
      start: "jump",
      toX: fish.x + random.range(-96, 96),
      wait: 0,
      float: false,
    }];
    return;
  }
  const threats = situation.threats().filter(({ own }) => own || skill.foresight > 0);
  const foresight = Math.max(skill.foresight, MIN_FORESIGHT);
  const routes = graph.routesFrom(here, (waypoint, ticks) => {
    const crossed = ticks < foresight && isEndangered(waypoint, threats, ticks - 6, ticks + 6);
    return (crossed ? CROSSING_DANGER_COST : 0) + exposureCost(situation, waypoint);
  });

  if (bot.wanderFor <= 0) bot.wanderTo = null;
  const idles = bot.wanderTo === null && random.chance(skill.idleChance);
  let goals = bot.wanderTo !== null || idles ? [] : candidateGoals(situation, routes);
  if (goals.length === 0) goals = [wanderGoal(bot, situation, routes, idles)];

  let best = goals[0];
  let minCost = Infinity;
  const consider = (goal: Goal): void => {
    const { cost, ticks, to } = goal.route;
    if (cost + goal.penalty >= minCost) return;
    const total = cost + goal.penalty +
      (isEndangered(to, threats, ticks, ticks + foresight) ? STAYING_IN_DANGER_COST : 0);
    if (total >= minCost) return;
    best = goal;
    minCost = total;
  };
  goals.forEach(consider);
  // If every goal is in a threat's path, consider all reachable waypoints.
  if (threats.length > 0 && minCost > LAST_RESORT_COST) {
    for (const route of routes) consider({ route, x: route.to.x, penalty: LAST_RESORT_COST });
  }
  const { firstMoveEdge } = best.route;
  [bot.walkTo, bot.nextMove, bot.goalX] = [firstMoveEdge?.from.x ?? best.x, firstMoveEdge?.move ?? null, best.x];
}

/** Sends the bot to a random waypoint for a while, for example after it has laid a trap. */
export function wanderOff(bot: BotState): void {
  [bot.wanderTo, bot.wanderFor, bot.planIn] = [-1, WANDER_TICKS, 0];
}

function isEndangered({ x, y }: Waypoint, threats: readonly Threat[], from: number, until: number): boolean {
  for (const threat of threats) if (crossesPoint(threat, x, y, from, until)) return true;
  return false;
}

/** The goals worth going to. A zone takes priority over chasing a rival, and over any weapon that is far away. */
function candidateGoals(situation: BotSituation, routes: Routes): Goal[] {
  const { weapon, zones } = situation;
  const zoneGoals = zones().flatMap((zone) =>
    routes.flatMap((route) => {
      const distance = Vec2.distance(zone, route.to);
      return distance < zone.radius ? { route, x: route.to.x, penalty: ZONE_COST + distance / 3 } : [];
    })
  );
  if (!weapon) return [...pickupGoals(situation, routes), ...zoneGoals];
  const shots = attackGoals(situation, weapon, routes);
  if (zoneGoals.length === 0) return shots;
  const inside = new Set(zoneGoals.map(({ route }) => route));
  return [...shots.filter(({ route }) => inside.has(route)), ...zoneGoals];
}

function pickupGoals({ graph, pickups, rivals, fish, skill }: BotSituation, routes: Routes): Goal[] {
  return pickups().flatMap((item) => {
    const waypoint = graph.waypoints.below(item.x, item.y);
    const route = routes.find(({ to }) => to === waypoint);
    if (!route || Math.abs(item.x - route.to.x) > ITEM_REACH.across) return [];
    if (Math.abs(item.y - route.to.y) > ITEM_REACH.down) return [];
    const distance = Vec2.distance(fish, item);
    const contested = skill.tactical && rivals.some((rival) => !rival.weapon && Vec2.distance(rival, item) < distance);
    return { route, x: route.to.x, penalty: contested ? CONTESTED_ITEM_COST : 0 };
  });
}

function attackGoals({ graph, rivals, fish, random }: BotSituation, weapon: WeaponInfo, routes: Routes): Goal[] {
  if (rivals.length === 0) return [];
  const { terrain } = graph.level;
  const targets = rivals.map(({ x, y }) => ({ x, y: graph.waypoints.below(x, y)?.y ?? y }));
  // Plan with a shorter range: a bot at the very edge of its range would lose its shot at the rival's first step.
  const shortened = { ...weapon, range: Math.max(weapon.range * 0.75, weapon.minRange + 32) };
  // Without a random bias, two bots on one spot would back off the same way, side by side, for ever.
  const sideBias = random.range(-MAX_SIDE_BIAS, MAX_SIDE_BIAS);
  return routes.map((route) => {
    const { x, y } = route.to;
    let penalty = Infinity;
    for (const target of targets) {
      const shot = inReach(terrain, shortened, route.to, target, AIM_TOLERANCE);
      const miss = NO_SHOT_COST + Math.abs(target.x - x) / 2 + Math.abs(target.y - y);
      penalty = Math.min(penalty, shot ? sideBias * Math.sign(x - target.x) : miss);
    }
    return { route, x: route.cost === 0 && !isAimed(weapon) ? fish.x : x, penalty };
  });
}

function wanderGoal(bot: BotState, { random, fish }: BotSituation, routes: Routes, idles: boolean): Goal {
  if (idles && random.chance()) return { route: routes[0], x: fish.x, penalty: 0 };
  let route = routes.find(({ to }) => to.id === bot.wanderTo);
  if (!route || route === routes[0]) {
    route = random.pick(routes);
    // Only an idle bot keeps wandering. One that merely has no goal looks for one again at its next plan.
    if (idles) bot.wanderFor = WANDER_TICKS / 2;
    bot.wanderTo = route.to.id;
  }
  return { route, x: route.to.x, penalty: 0 };
}

/** The penalty for an unarmed, tactical bot to pass through a waypoint that armed rivals can hit. */
function exposureCost({ skill, weapon, rivals, graph }: BotSituation, waypoint: Waypoint): number {
  if (!skill.tactical || weapon) return 0;
  let cost = 0;
  for (const rival of rivals) {
    if (!rival.weapon || rival.weapon.ammo === 0 || !isAimed(rival.weapon)) continue;
    if (inReach(graph.level.terrain, rival.weapon, rival, waypoint, AIM_TOLERANCE)) {
      cost += rival.weapon.use === "melee" ? 60 : 10;
    }
  }
  return cost;
}
