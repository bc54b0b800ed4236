import { AGILITY, TICK_SECONDS } from "../figures.ts";
import { restingFish } from "../fish/movement.ts";
import { type Foothold, Footholds } from "./footholds.ts";
import { type Course, type Manoeuvre, NEAR, rehearse } from "./manoeuvre.ts";

/** A way from one foothold to another: a walk, or else a manoeuvre that was seen to work. */
export interface Link {
  readonly from: Foothold;
  readonly to: Foothold;
  readonly ticks: number;
  readonly move: Manoeuvre | null;
}

/** The best way to a foothold. */
export interface Route {
  readonly to: Foothold;
  readonly ticks: number;
  /** Its ticks, with the tolls on the way. */
  readonly cost: number;
  /** Its first manoeuvre, or null if it stays on one ledge. */
  readonly leap: Link | null;
}

/** A search stops after this many footholds, so that a huge map costs no more than a large one. */
const HORIZON = 700;
/** A fish in the air cannot change its mind, so walking is worth a small detour. */
const LEAP_COST = 8;
const SIDES = [-1, 1] as const;

/** How to get about a course. Links are worked out when first needed and never change, so this holds no match state. */
export class Navigation {
  readonly footholds: Footholds;
  readonly #links = new Map<Foothold, Link[]>();

  constructor(readonly course: Course) {
    this.footholds = new Footholds(course);
  }

  /** The routes to the footholds that can be reached, cheapest first. `toll` prices being at one after some ticks. */
  routesFrom(start: Foothold, toll?: (foothold: Foothold, ticks: number) => number): Map<Foothold, Route> {
    const routes = new Map<Foothold, Route>();
    const costs = new Map<Foothold, number>();
    // Costs are whole ticks, so a list for each cost is a priority queue.
    const queue: Route[][] = [[{ to: start, ticks: 0, cost: 0, leap: null }]];
    for (let cost = 0; cost < queue.length && routes.size < HORIZON; cost++) {
      for (const route of queue[cost] ?? []) {
        if (routes.has(route.to)) continue;
        routes.set(route.to, route);
        for (const link of this.#linksFrom(route.to)) {
          const known = costs.get(link.to) ?? Infinity;
          const least = cost + link.ticks + (link.move ? LEAP_COST : 0);
          if (least >= known) continue;
          const ticks = route.ticks + link.ticks;
          const total = least + (toll?.(link.to, ticks) ?? 0);
          if (total >= known) continue;
          costs.set(link.to, total);
          (queue[total] ??= []).push({ to: link.to, ticks, cost: total, leap: route.leap ?? (link.move && link) });
        }
      }
    }
    return routes;
  }

  #linksFrom(from: Foothold): Link[] {
    let links = this.#links.get(from);
    if (!links) this.#links.set(from, links = this.#discover(from));
    return links;
  }

  #discover(from: Foothold): Link[] {
    const links = new Map<Foothold, Link>();
    const ends: (-1 | 1)[] = [];
    for (const side of SIDES) {
      const to = this.footholds.all[from.id + side];
      if (to?.ledge !== from.ledge) ends.push(side);
      else {links.set(to, {
          from,
          to,
          ticks: Math.ceil(Math.abs(to.x - from.x) / AGILITY.run / TICK_SECONDS),
          move: null,
        });}
    }
    for (const move of manoeuvresFrom(from.x, ends)) {
      const link = this.#attempt(from, move, 0);
      if (!link || link.to.ledge === from.ledge || link.ticks >= (links.get(link.to)?.ticks ?? Infinity)) continue;
      const reliable = SIDES.every((side) => this.#attempt(from, move, side * NEAR)?.to.ledge === link.to.ledge);
      if (reliable) links.set(link.to, link);
    }
    return [...links.values()];
  }

  #attempt(from: Foothold, move: Manoeuvre, offset: number): Link | undefined {
    const { terrain } = this.course;
    if (move.start === "drop" && terrain.cellAt(from.x, from.y + 28) === "solid") return undefined;
    const { fish, ticks } = rehearse(this.course, restingFish(from.x + offset, from.y, terrain), move);
    const to = fish.grounded ? this.footholds.at(fish.x, fish.y) : undefined;
    return to && { from, to, ticks, move };
  }
}

/** Most ways off a ledge start at its ends, so far fewer are tried from its middle. */
function* manoeuvresFrom(x: number, ends: readonly (-1 | 1)[]): Generator<Manoeuvre> {
  const move = (start: Manoeuvre["start"], by: number, wait = 0, float = false): Manoeuvre => (
    { start, toX: x + by, wait, float }
  );
  yield move("jump", 0);
  yield move("drop", 0);
  for (const side of SIDES) {
    yield move("jump", side * 48, 10);
    yield move("jump", side * 128);
  }
  for (const side of ends) {
    const step = side < 0 ? "left" : "right";
    for (const by of [32, 64, 96, 192, 288]) yield move("jump", side * by);
    for (const by of [224, 320, 448]) yield move("jump", side * by, 0, true);
    for (const by of [-160, -64, 24, 96, 160, 288]) {
      yield move(step, side * by, by < 0 ? 14 : 0);
      // Only a pad keeps a fish up for so long.
      if (by < 200) yield move(step, side * by, 28);
    }
  }
}
