/** The bots' navigation graph of a level, and the shortest-path search (Dijkstra's) over it. */
import { type Waypoint, Waypoints } from "./waypoints.ts";
import { edgesFrom, type NavigationEdge } from "./edges.ts";
import type { StaticLevel } from "./manoeuvre.ts";

/** The cheapest way to a waypoint. */
export interface Route {
  readonly to: Waypoint;
  readonly ticks: number;
  /** `ticks`, plus the penalties on the way. */
  readonly cost: number;
  /** The first edge that needs a manoeuvre, or null if the route stays on one ledge. */
  readonly firstMoveEdge: NavigationEdge | null;
}

/** A route in the search queue. `next` links it to the following route of the same cost. */
interface QueuedRoute extends Route {
  next: QueuedRoute | undefined;
}

/** A search stops after this many waypoints, which bounds its time on a huge map. */
const MAX_ROUTES = 700;
/** Extra cost, in ticks. A fish in the air is committed to its move, so walking is worth a small detour. */
const MANOEUVRE_COST = 8;

/** Edges are computed when first needed and never change, so a graph holds no state of any round. */
export class NavigationGraph {
  readonly waypoints: Waypoints;
  /** The edges that leave each waypoint, by its id. */
  readonly #edges: (readonly NavigationEdge[] | undefined)[];
  /** The lowest known cost of each waypoint in the current search. Between searches, all are infinite. */
  readonly #costs: Float64Array;
  readonly #queue = new RouteQueue();

  constructor(readonly level: StaticLevel) {
    this.waypoints = new Waypoints(level);
    this.#edges = this.waypoints.all.map(() => undefined);
    this.#costs = new Float64Array(this.waypoints.all.length).fill(Infinity);
  }

  /**
   * The routes to all reachable waypoints, cheapest first. `penalty` gives the extra cost of being at a waypoint after
   * that many ticks.
   */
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

/** A bucket queue with a linked list for each whole-number cost. It pops the cheapest route, oldest first. */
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
