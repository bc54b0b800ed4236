/** Finds the edges of the navigation graph: the walks, jumps and drops that lead from one waypoint to another. */
import { restingFish } from "../fish/movement.ts";
import { AGILITY } from "../fish/constants.ts";
import { TICK_SECONDS } from "../ticks.ts";
import type { Waypoint, Waypoints } from "./waypoints.ts";
import { type Manoeuvre, simulateManoeuvre, type StaticLevel, STOP_TOLERANCE } from "./manoeuvre.ts";

/** A way from one waypoint to another: a walk if `move` is null, or else a manoeuvre that worked in simulation. */
export interface NavigationEdge {
  readonly from: Waypoint;
  readonly to: Waypoint;
  readonly ticks: number;
  readonly move: Manoeuvre | null;
}

const SIDES = [-1, 1] as const;

/** The edges that leave a waypoint, found by simulating each likely manoeuvre. */
export function edgesFrom(level: StaticLevel, waypoints: Waypoints, from: Waypoint): NavigationEdge[] {
  const attempt = (move: Manoeuvre, offset: number): NavigationEdge | undefined => {
    const { terrain } = level;
    if (move.start === "drop" && terrain.cellAt(from.x, from.y + 28) === "solid") return undefined;
    const { fish, ticks } = simulateManoeuvre(level, restingFish(from.x + offset, from.y, terrain), move);
    const to = fish.grounded ? waypoints.at(fish.x, fish.y) : undefined;
    return to && { from, to, ticks, move };
  };

  const edges = new Map<Waypoint, NavigationEdge>();
  const ends: (-1 | 1)[] = [];
  for (const side of SIDES) {
    const to = waypoints.all[from.id + side];
    if (to?.ledge === from.ledge) {
      const ticks = Math.ceil(Math.abs(to.x - from.x) / AGILITY.run / TICK_SECONDS);
      edges.set(to, { from, to, ticks, move: null });
    } else ends.push(side);
  }
  for (const move of manoeuvresFrom(from.x, ends)) {
    const edge = attempt(move, 0);
    if (!edge || edge.to.ledge === from.ledge || edge.ticks >= (edges.get(edge.to)?.ticks ?? Infinity)) continue;
    const reliable = SIDES.every((side) => attempt(move, side * STOP_TOLERANCE)?.to.ledge === edge.to.ledge);
    if (reliable) edges.set(edge.to, edge);
  }
  return [...edges.values()];
}

/** The manoeuvres to try at `x`. Most ways off a ledge start at its ends, so far fewer are tried from its middle. */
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
      // The same move with late steering, which suits only the long flight from a launch pad.
      if (by < 200) yield move(step, side * by, 28);
    }
  }
}
