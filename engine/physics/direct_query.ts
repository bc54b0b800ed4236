/**
 * An ECS query that can be read outside a system's declared access. Spatial queries need this, because they run inside
 * systems that did not declare that they read colliders.
 */
import { type ChunkRow, type Core, coreOf, type QueryChunk, type QuerySpec, QueryState } from "../ecs/internal.ts";
import type { Entity, World } from "../ecs/mod.ts";

/** The type of one chunk of a query: its row count, then its columns, then its entities. */
export type ChunkOf<S extends QuerySpec> = ChunkRow<NonNullable<S["terms"]>>;

/** Gives direct access to the columns that a query matches, at any time. */
export class DirectQuery<S extends QuerySpec> {
  readonly #core: Core;
  readonly #state: QueryState;
  #chunks: readonly ChunkOf<S>[] = [];
  #storageVersion = -1;

  constructor(world: World, spec: S) {
    this.#core = coreOf(world);
    this.#state = new QueryState(this.#core, spec);
  }

  /** The chunks, for reading. The same array is returned until any row of the world is added, removed or moved. */
  chunks(): readonly ChunkOf<S>[] {
    const { version } = this.#core.storage;
    if (this.#storageVersion !== version) {
      this.#storageVersion = version;
      this.#chunks = this.#state.occupied().map((chunk) => this.#columnsOf(chunk));
    }
    return this.#chunks;
  }

  /** The entity's chunk and its row there, if the query matches it. */
  locate(entity: Entity): { readonly chunk: ChunkOf<S>; readonly row: number } | undefined {
    const row = this.#state.locate(entity);
    return row < 0 ? undefined : { chunk: this.#columnsOf(this.#state.located!), row };
  }

  #columnsOf({ count, columns, entities }: QueryChunk): ChunkOf<S> {
    const { data } = this.#state.spec;
    const items = new Array<unknown>(data.length + 2);
    items[0] = count;
    for (let i = 0; i < data.length; i++) items[i + 1] = data[i].term === "has" ? !!columns[i] : columns[i]?.named;
    items[data.length + 1] = entities;
    return items as ChunkOf<S>;
  }
}
