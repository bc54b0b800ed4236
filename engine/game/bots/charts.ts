import type { Course } from "./manoeuvre.ts";
import { Navigation } from "./navigation.ts";

const MOST_KEPT = 8;

/** The latest used is last. A chart follows from its course alone, so rounds can share it and still play as if alone. */
const charts = new Map<string, Navigation>();

/** The navigation of a course. A map that is loaded again for each round is still charted only once. */
export function chartOf(course: Course): Navigation {
  const key = JSON.stringify([course.terrain.toGrid(), course.springs]);
  const chart = charts.get(key) ?? new Navigation(course);
  charts.delete(key);
  charts.set(key, chart);
  if (charts.size > MOST_KEPT) charts.delete(charts.keys().next().value!);
  return chart;
}
