/** Caches navigation graphs, so that a map that is loaded again for each round is analysed only once. */
import type { StaticLevel } from "./manoeuvre.ts";
import { NavigationGraph } from "./navigation_graph.ts";

const MAX_CACHED_GRAPHS = 8;

/** Least recently used first. A graph depends only on its level, so sharing it cannot change a round's result. */
const graphs = new Map<string, NavigationGraph>();

/** The navigation graph of a level, from the cache if one with the same terrain and launch pads is there. */
export function navigationGraphOf(level: StaticLevel): NavigationGraph {
  const key = JSON.stringify([level.terrain.toGrid(), level.pads]);
  const graph = graphs.get(key) ?? new NavigationGraph(level);
  graphs.delete(key);
  graphs.set(key, graph);
  if (graphs.size > MAX_CACHED_GRAPHS) graphs.delete(graphs.keys().next().value!);
  return graph;
}
