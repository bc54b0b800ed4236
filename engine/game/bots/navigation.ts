import { type Foothold, Footholds } from "./footholds.ts";
import { type Link, linksFrom } from "./links.ts";
import type { Course } from "./manoeuvre.ts";

/** The best way to a foothold. */
export interface Route {
  readonly to: Foothold;
  readonly ticks: number;
  /** Its ticks, with the tolls on the way. */
  readonly cost: number;
  /** Its first manoeuvre, or null if it stays on one ledge. */
  readonly leap: Link | null;
}

/** A route that waits its turn in a search, before others of the same cost. */
interface Queued extends Route {
  next: Queued | undefined;
}

/** A search stops after this many footholds, so that a huge map costs no more than a large one. */
const HORIZON = 700;
/** A fish in the air cannot change its mind, so walking is worth a small detour. */
const LEAP_COST = 8;

/** How to get about a course. Links are worked out when first needed and never change, so this holds no match state. */
export class Navigation {
  readonly footholds: Footholds;
  /** By foothold. */
  readonly #links: (readonly Link[] | undefined)[];
  /** The least cost of each foothold in the search under way. Between searches, all are infinite. */
  readonly #costs: Float64Array;
  readonly #queue = new RouteQueue();

  constructor(readonly course: Course) {
    this.footholds = new Footholds(course);
    this.#links = this.footholds.all.map(() => undefined);
    this.#costs = new Float64Array(this.footholds.all.length).fill(Infinity);
  }

  /** The routes to the footholds that can be reached, cheapest first. `toll` prices being at one after some ticks. */
  routesFrom(start: Foothold, toll?: (foothold: Foothold, ticks: number) => number): Route[] {
    const costs = this.#costs;
    const routes: Route[] = [];
    const seen = [start.id];
    const queue = this.#queue;
    costs[start.id] = 0;
    queue.push({ to: start, ticks: 0, cost: 0, leap: null, next: undefined });
    for (let route = queue.pop(); route && routes.length < HORIZON; route = queue.pop()) {
      if (route.cost > costs[route.to.id]) continue;
      routes.push(route);
      for (const link of this.#links[route.to.id] ??= linksFrom(this.course, this.footholds, route.to)) {
        const { to } = link;
        const least = route.cost + link.ticks + (link.move ? LEAP_COST : 0);
        if (least >= costs[to.id]) continue;
        const ticks = route.ticks + link.ticks;
        const cost = toll ? least + toll(to, ticks) : least;
        if (cost >= costs[to.id]) continue;
        costs[to.id] = cost;
        seen.push(to.id);
        queue.push({ to, ticks, cost, leap: route.leap ?? (link.move && link), next: undefined });
      }
    }
    for (const id of seen) costs[id] = Infinity;
    queue.clear();
    return routes;
  }
}

/** Gives the cheapest route first, and the oldest of equals. Costs are whole ticks, so it keeps a chain for each. */
class RouteQueue {
  readonly #first: (Queued | undefined)[] = [];
  readonly #last: (Queued | undefined)[] = [];
  #cost = 0;
  #dearest = 0;

  /** The route must cost more than the last that was popped. */
  push(route: Queued): void {
    const { cost } = route;
    while (this.#last.length <= cost) {
      this.#first.push(undefined);
      this.#last.push(undefined);
    }
    if (this.#first[cost]) this.#last[cost]!.next = route;
    else this.#first[cost] = route;
    this.#last[cost] = route;
    if (cost > this.#dearest) this.#dearest = cost;
  }

  clear(): void {
    this.#first.fill(undefined, this.#cost, this.#dearest + 1);
    this.#cost = this.#dearest = 0;
  }

  pop(): Queued | undefined {
    for (; this.#cost <= this.#dearest; this.#cost++) {
      const route = this.#first[this.#cost];
      if (!route) continue;
      this.#first[this.#cost] = route.next;
      return route;
    }
    return undefined;
  }
}
