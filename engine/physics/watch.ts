import type { Chunk } from "../ecs/api/ports.ts";
import type { ChunkRow } from "../ecs/api/query.ts";
import type { QuerySpec } from "../ecs/api/terms.ts";
import { QueryState } from "../ecs/core/query_state.ts";
import { type Entity, World } from "../ecs/mod.ts";

/** What `chunks` gives for a query. */
export type ChunkOf<S extends QuerySpec> = ChunkRow<NonNullable<S["terms"]>>;

/** A query's columns, at any time. Spatial queries need this: they run inside systems that did not declare colliders. */
export class Watch<S extends QuerySpec> {
  readonly #state: QueryState;

  constructor(world: World, spec: S) {
    this.#state = new QueryState(World.coreOf(world), spec);
  }

  chunks(): ChunkOf<S>[] {
    this.#state.begin(0, 0);
    return this.#state.chunks().map((chunk) => this.#columnsOf(chunk));
  }

  /** The entity's chunk and its row there, if the query matches it. */
  locate(entity: Entity): { readonly chunk: ChunkOf<S>; readonly row: number } | undefined {
    const row = this.#state.locate(entity);
    return row < 0 ? undefined : { chunk: this.#columnsOf(this.#state.located!), row };
  }

  #columnsOf({ count, columns, entities }: Chunk): ChunkOf<S> {
    const { data } = this.#state.spec;
    const items = new Array<unknown>(data.length + 2);
    items[0] = count;
    for (let i = 0; i < data.length; i++) items[i + 1] = data[i].term === "has" ? !!columns[i] : columns[i]?.named;
    items[data.length + 1] = entities;
    return items as ChunkOf<S>;
  }
}
