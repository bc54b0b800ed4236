import { LiveQuery } from "../ecs/api/live_query.ts";
import type { QuerySpec } from "../ecs/api/terms.ts";
import { QueryState } from "../ecs/core/query_state.ts";
import { type Query, World } from "../ecs/mod.ts";

/** A query that can be read at any time. */
export type Watch<S extends QuerySpec> = Pick<Query<NonNullable<S["terms"]>>, "chunks">;

/** Makes a {@link Watch}. Spatial queries need one, since they run inside systems that did not declare the colliders. */
export function watch<S extends QuerySpec>(world: World, spec: S): Watch<S> {
  const core = World.coreOf(world);
  const state = new QueryState(core, spec);
  const live = new LiveQuery("the watch", spec, state, core.backend, { label: "physics", running: true, cursors: [] });
  return {
    chunks(callback): void {
      state.begin(0, 0);
      live.chunks(callback as (...items: unknown[]) => void);
    },
  };
}
