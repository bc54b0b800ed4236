import { Vec2 } from "../../math/vec2.ts";
import { inReach, isAimed } from "./aim.ts";
import type { Arms } from "./arms.ts";
import type { Foothold } from "./footholds.ts";
import type { Mind } from "./mind.ts";
import type { Route } from "./navigation.ts";
import type { Situation } from "./situation.ts";
import { sweeps, type Threat } from "./threat.ts";

/** A place worth going to. Its price, like every cost here, is in ticks of travel. */
interface Goal {
  readonly route: Route;
  readonly x: number;
  readonly price: number;
}

type Routes = readonly Route[];

const CROSSING_DANGER = 90;
const STAYING_IN_DANGER = 3000;
const NO_SHOT = 600;
const LAST_RESORT = STAYING_IN_DANGER - NO_SHOT;
/** What an item costs if a rival is nearer to it. */
const RACE = 60;
/** How far a bot that is bound for a zone will go for a weapon or a shot. */
const DETOUR = 60;
const ITEM_REACH = { across: 30, down: 60 };
const LEVEL = 20;
/** Even a bot with no foresight does not wait for its own trap to arm. */
const LEAST_FORESIGHT = 60;
const LEAN = 8;
const STROLL_TICKS = 100;

/** Chooses where to go, and the first leg of the way there. */
export function plan(mind: Mind, situation: Situation): void {
  const { navigation, fish, skill, random } = situation;
  mind.planIn = skill.planEvery + random.int(0, 3);
  const here = navigation.footholds.at(fish.x, fish.y);
  if (!here) {
    // Ground too narrow for a foothold: a hop finds something better.
    [mind.walkTo, mind.leap] = [fish.x, { start: "jump", toX: fish.x + random.range(-96, 96), wait: 0, float: false }];
    return;
  }
  const threats = situation.threats().filter(({ own }) => own || skill.foresight > 0);
  const foresight = Math.max(skill.foresight, LEAST_FORESIGHT);
  const routes = navigation.routesFrom(here, (foothold, ticks) => {
    const crossed = ticks < foresight && isEndangered(foothold, threats, ticks - 6, ticks + 6);
    return (crossed ? CROSSING_DANGER : 0) + exposure(situation, foothold);
  });

  if (mind.strollFor <= 0) mind.strollTo = null;
  const dreams = mind.strollTo === null && random.chance(skill.dreaminess);
  let goals = mind.strollTo !== null || dreams ? [] : ambitions(situation, routes);
  if (goals.length === 0) goals = [stroll(mind, situation, routes, dreams)];

  let best = goals[0];
  let least = Infinity;
  const consider = (goal: Goal): void => {
    const { cost, ticks, to } = goal.route;
    if (cost + goal.price >= least) return;
    const total = cost + goal.price + (isEndangered(to, threats, ticks, ticks + foresight) ? STAYING_IN_DANGER : 0);
    if (total >= least) return;
    best = goal;
    least = total;
  };
  goals.forEach(consider);
  // Any place at all is a last resort, for when every goal is in a hazard's path.
  if (threats.length > 0 && least > LAST_RESORT) {
    for (const route of routes) consider({ route, x: route.to.x, price: LAST_RESORT });
  }
  const { leap } = best.route;
  [mind.walkTo, mind.leap, mind.boundFor] = [leap?.from.x ?? best.x, leap?.move ?? null, best.x];
}

/** Sends the bot somewhere else for a while, as after it has laid a trap. */
export function wanderOff(mind: Mind): void {
  [mind.strollTo, mind.strollFor, mind.planIn] = [-1, STROLL_TICKS, 0];
}

function isEndangered({ x, y }: Foothold, threats: readonly Threat[], from: number, until: number): boolean {
  for (const threat of threats) if (sweeps(threat, x, y, from, until)) return true;
  return false;
}

/** A zone comes before a chase, and before any weapon that is out of the way. */
function ambitions(situation: Situation, routes: Routes): Goal[] {
  const { arms, zones } = situation;
  const stands = zones().flatMap((zone) =>
    routes.flatMap((route) => {
      const distance = Vec2.distance(zone, route.to);
      return distance < zone.radius ? { route, x: route.to.x, price: DETOUR + distance / 3 } : [];
    })
  );
  if (!arms) return [...fetch(situation, routes), ...stands];
  const shots = hunt(situation, arms, routes);
  if (stands.length === 0) return shots;
  const inside = new Set(stands.map(({ route }) => route));
  return [...shots.filter(({ route }) => inside.has(route)), ...stands];
}

function fetch({ navigation, loot, rivals, fish, skill }: Situation, routes: Routes): Goal[] {
  return loot().flatMap((item) => {
    const foothold = navigation.footholds.below(item.x, item.y);
    const route = routes.find(({ to }) => to === foothold);
    if (!route || Math.abs(item.x - route.to.x) > ITEM_REACH.across) return [];
    if (Math.abs(item.y - route.to.y) > ITEM_REACH.down) return [];
    const distance = Vec2.distance(fish, item);
    const raced = skill.cunning && rivals.some((rival) => !rival.arms && Vec2.distance(rival, item) < distance);
    return { route, x: route.to.x, price: raced ? RACE : 0 };
  });
}

function hunt({ navigation, rivals, fish, random }: Situation, arms: Arms, routes: Routes): Goal[] {
  if (rivals.length === 0) return [];
  const { terrain } = navigation.course;
  const targets = rivals.map(({ x, y }) => ({ x, y: navigation.footholds.below(x, y)?.y ?? y }));
  // A bot that stopped at the very edge of its range would lose its shot with the rival's first step.
  const surely = { ...arms, range: Math.max(arms.range * 0.75, arms.minRange + 32) };
  // Two bots on one spot would otherwise back off the same way, side by side, for ever.
  const lean = random.range(-LEAN, LEAN);
  return routes.map((route) => {
    const { x, y } = route.to;
    let price = Infinity;
    for (const target of targets) {
      const shot = inReach(terrain, surely, route.to, target, LEVEL);
      const miss = NO_SHOT + Math.abs(target.x - x) / 2 + Math.abs(target.y - y);
      price = Math.min(price, shot ? lean * Math.sign(x - target.x) : miss);
    }
    return { route, x: route.cost === 0 && !isAimed(arms) ? fish.x : x, price };
  });
}

function stroll(mind: Mind, { random, fish }: Situation, routes: Routes, dreams: boolean): Goal {
  if (dreams && random.chance()) return { route: routes[0], x: fish.x, price: 0 };
  let route = routes.find(({ to }) => to.id === mind.strollTo);
  if (!route || route === routes[0]) {
    route = random.pick(routes);
    // With nothing to do, a bot looks again for something at its next plan.
    if (dreams) mind.strollFor = STROLL_TICKS / 2;
    mind.strollTo = route.to.id;
  }
  return { route, x: route.to.x, price: 0 };
}

/** What it costs a cunning bot with nothing in its hands to pass within an armed rival's reach. */
function exposure({ skill, arms, rivals, navigation }: Situation, foothold: Foothold): number {
  if (!skill.cunning || arms) return 0;
  let cost = 0;
  for (const rival of rivals) {
    if (!rival.arms || rival.arms.ammo === 0 || !isAimed(rival.arms)) continue;
    if (inReach(navigation.course.terrain, rival.arms, rival, foothold, LEVEL)) {
      cost += rival.arms.use === "melee" ? 60 : 10;
    }
  }
  return cost;
}
