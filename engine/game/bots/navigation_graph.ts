import { type Waypoint, Waypoints } from "./waypoints.ts";
import { edgesFrom, type NavigationEdge } from "./edges.ts";
import type { StaticLevel } from "./manoeuvre.ts";

/** The best way to a foothold. */
export interface Route {
  readonly to: Waypoint;
  readonly ticks: number;
  /** Its ticks, with the tolls on the way. */
  readonly cost: number;
  /** Its first manoeuvre, or null if it stays on one ledge. */
  readonly firstMoveEdge: NavigationEdge | null;
}

/** A route that waits its turn in a search, before others of the same cost. */
interface QueuedRoute extends Route {
  next: QueuedRoute | undefined;
}

/** A search stops after this many footholds, so that a huge map costs no more than a large one. */
const MAX_ROUTES = 700;
/** A fish in the air cannot change its mind, so walking is worth a small detour. */
const MANOEUVRE_COST = 8;

/** How to get about a course. Links are worked out when first needed and never change, so this holds no match state. */
export class NavigationGraph {
  readonly waypoints: Waypoints;
  /** By foothold. */
  readonly #edges: (readonly NavigationEdge[] | undefined)[];
  /** The least cost of each foothold in the search under way. Between searches, all are infinite. */
  readonly #costs: Float64Array;
  readonly #queue = new RouteQueue();

  constructor(readonly level: StaticLevel) {
    this.waypoints = new Waypoints(level);
    this.#edges = this.waypoints.all.map(() => undefined);
    this.#costs = new Float64Array(this.waypoints.all.length).fill(Infinity);
  }

  /** The routes to the footholds that can be reached, cheapest first. `toll` prices being at one after some ticks. */
  routesFrom(start: Waypoint, penalty?: (waypoint: Waypoint, ticks: number) => number): Route[] {
    const costs = this.#costs;
    const routes: Route[] = [];
    const seen = [start.id];
    const queue = this.#queue;
    costs[start.id] = 0;
    queue.push({ to: start, ticks: 0, cost: 0, firstMoveEdge: null, next: undefined });
    for (let route = queue.pop(); route && routes.length < MAX_ROUTES; route = queue.pop()) {
      if (route.cost > costs[route.to.id]) continue;
      routes.push(route);
      for (const edge of this.#edges[route.to.id] ??= edgesFrom(this.level, this.waypoints, route.to)) {
        const { to } = edge;
        const baseCost = route.cost + edge.ticks + (edge.move ? MANOEUVRE_COST : 0);
        if (baseCost >= costs[to.id]) continue;
        const ticks = route.ticks + edge.ticks;
        const cost = penalty ? baseCost + penalty(to, ticks) : baseCost;
        if (cost >= costs[to.id]) continue;
        costs[to.id] = cost;
        seen.push(to.id);
        queue.push({ to, ticks, cost, firstMoveEdge: route.firstMoveEdge ?? (edge.move && edge), next: undefined });
      }
    }
    for (const id of seen) costs[id] = Infinity;
    queue.clear();
    return routes;
  }
}

/** Gives the cheapest route first, and the oldest of equals. Costs are whole ticks, so it keeps a chain for each. */
class RouteQueue {
  readonly #first: (QueuedRoute | undefined)[] = [];
  readonly #last: (QueuedRoute | undefined)[] = [];
  #cost = 0;
  #maxCost = 0;

  /** The route must cost more than the last that was popped. */
  push(route: QueuedRoute): void {
    const { cost } = route;
    while (this.#last.length <= cost) {
      this.#first.push(undefined);
      this.#last.push(undefined);
    }
    if (this.#first[cost]) this.#last[cost]!.next = route;
    else this.#first[cost] = route;
    this.#last[cost] = route;
    if (cost > this.#maxCost) this.#maxCost = cost;
  }

  clear(): void {
    this.#first.fill(undefined, this.#cost, this.#maxCost + 1);
    this.#cost = this.#maxCost = 0;
  }

  pop(): QueuedRoute | undefined {
    for (; this.#cost <= this.#maxCost; this.#cost++) {
      const route = this.#first[this.#cost];
      if (!route) continue;
      this.#first[this.#cost] = route.next;
      return route;
    }
    return undefined;
  }
}
