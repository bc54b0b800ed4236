/**
 * An ECS query that gives the world's own arrays, without the copies and checks of `Query.chunks`. The systems that
 * move every entity in every tick use it, and mark the rows that they change themselves.
 */
import { type ChunkRow, coreOf, type QuerySpec, QueryState, type TableChunk } from "../ecs/internal.ts";
import type { World } from "../ecs/mod.ts";

/** The type of one chunk of a query: its row count, then its columns, then its entities. */
export type ChunkOf<S extends QuerySpec> = ChunkRow<NonNullable<S["terms"]>>;

/** Marks a row as changed, in the component of the query's data term with this index. */
export type MarkChanged = (term: number, row: number) => void;

/** Gives direct access to the columns that a query matches. */
export class DirectQuery<S extends QuerySpec> {
  readonly #state: QueryState;
  readonly #markChanged: MarkChanged;
  #columns: TableChunk["columns"] = [];

  constructor(world: World, spec: S) {
    const core = coreOf(world);
    this.#state = new QueryState(core, spec);
    this.#markChanged = (term, row) => this.#columns[term]!.touch(row, core.changeTick);
  }

  /** Calls `visit` for each table that has matching entities. */
  forEachChunk(visit: (chunk: ChunkOf<S>, markChanged: MarkChanged) => void): void {
    const { data } = this.#state.spec;
    for (const { count, columns, entities } of this.#state.occupied()) {
      const items = new Array<unknown>(data.length + 2);
      items[0] = count;
      for (let i = 0; i < data.length; i++) items[i + 1] = data[i].term === "has" ? !!columns[i] : columns[i]?.named;
      items[data.length + 1] = entities;
      this.#columns = columns;
      visit(items as ChunkOf<S>, this.#markChanged);
    }
  }
}
