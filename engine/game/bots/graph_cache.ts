import type { StaticLevel } from "./manoeuvre.ts";
import { NavigationGraph } from "./navigation_graph.ts";

const MAX_CACHED_GRAPHS = 8;

/** The latest used is last. A chart follows from its course alone, so rounds can share it and still play as if alone. */
const graphs = new Map<string, NavigationGraph>();

/** The navigation of a course. A map that is loaded again for each round is still charted only once. */
export function navigationGraphOf(level: StaticLevel): NavigationGraph {
  const key = JSON.stringify([level.terrain.toGrid(), level.pads]);
  const graph = graphs.get(key) ?? new NavigationGraph(level);
  graphs.delete(key);
  graphs.set(key, graph);
  if (graphs.size > MAX_CACHED_GRAPHS) graphs.delete(graphs.keys().next().value!);
  return graph;
}
