/**
 * The run-time implementation of the `Query` interface, which reads rows from a `QuerySource` while its routine runs.
 */
import { checkEntity, type Entity, isEntity, notAliveError } from "../entity.ts";
import { describe, EcsError } from "../error.ts";
import { ChunkLoop } from "./chunk_loop.ts";
import { EachLoop } from "./each_loop.ts";
import { type RunState, usedAfterRunError } from "./run_state.ts";
import type { Backend, QuerySource } from "./ports.ts";
import { RowViewCache } from "./row_view_cache.ts";
import type { QuerySpec } from "./terms.ts";
import type { RowCallback } from "./component_view.ts";

type Row = unknown[];

export class LiveQuery {
  readonly #spec: QuerySpec;
  readonly #source: QuerySource;
  readonly #backend: Backend;
  readonly #run: RunState;
  readonly #name: string;
  /** These three are each created on first use, since most queries are read in only one way. */
  #each: EachLoop | undefined;
  #chunks: ChunkLoop | undefined;
  #viewCache: RowViewCache | undefined;

  constructor(name: string, spec: QuerySpec, source: QuerySource, backend: Backend, run: RunState) {
    this.#name = name;
    this.#spec = spec;
    this.#source = source;
    this.#backend = backend;
    this.#run = run;
  }

  each(callback: RowCallback): void {
    const source = this.#checkedSource();
    const chunks = source.chunks(true);
    if (chunks.length > 0) (this.#each ??= new EachLoop(this.#spec, source, this.#owner())).run(chunks, callback);
  }

  chunks(callback: RowCallback): void {
    const source = this.#checkedSource();
    (this.#chunks ??= new ChunkLoop(this.#spec, source, this.#owner())).run(callback);
  }

  count(): number {
    return this.#checkedSource().count();
  }

  contains(entity: Entity | null): boolean {
    const source = this.#checkedSource();
    return isEntity(entity) && source.locate(entity) >= 0;
  }

  get(entity: Entity): Row {
    const row = this.tryGet(entity);
    if (row) return row;
    const action = `get a row of ${this.#name}`;
    const status = this.#backend.status(checkEntity(action, entity));
    if (status !== "alive") throw notAliveError(action, entity, status);
    throw new EcsError("mismatch", `Cannot ${action}: entity ${entity} does not match it. Use tryGet if it may not`);
  }

  tryGet(entity: Entity | null): Row | undefined {
    const source = this.#checkedSource();
    const row = isEntity(entity) ? source.locate(entity) : -1;
    return row < 0 ? undefined : this.#views().row(source.located!, row);
  }

  getMany(entities: readonly Entity[]): Row[] {
    if (this.#spec.data.some(({ term }) => term === "write") && new Set(entities).size < entities.length) {
      const twice = entities.find((entity, index) => entities.indexOf(entity) !== index);
      throw new EcsError("access", `Cannot get rows of ${this.#name} for writing: entity ${twice} is listed twice`);
    }
    return entities.map((entity) => this.get(entity));
  }

  among(entities: Iterable<Entity>): Row[] {
    return Array.from(entities, (entity) => this.tryGet(entity)).filter((row) => row !== undefined);
  }

  single(): Row {
    const count = this.count();
    if (count === 1) return this.rows()[0];
    const state = count === 0 ? "no entity matches" : `${count} entities match`;
    throw new EcsError(count === 0 ? "missing" : "several", `Cannot get the single row of ${this.#name}: ${state}`);
  }

  combinations(size: number): Iterable<Row[]> {
    if (!Number.isInteger(size) || size < 1) {
      throw new EcsError("invalid", `Cannot list combinations: the size must be 1 or more, got ${describe(size)}`);
    }
    return combine(this.rows(), size);
  }

  sorted(compare: (a: Row, b: Row) => number): Row[] {
    return this.rows().sort(compare);
  }

  sortedBy(key: (...row: Row) => number | string): Row[] {
    const keyed = this.rows().map((row) => ({ row, key: key(...row) }));
    return keyed.sort((a, b) => a.key < b.key ? -1 : a.key > b.key ? 1 : 0).map(({ row }) => row);
  }

  [Symbol.iterator](): Iterator<Row> {
    return this.rows()[Symbol.iterator]();
  }

  /** Returns every matching row, with views that are valid until the routine returns. */
  rows(): Row[] {
    const chunks = this.#checkedSource().chunks();
    return chunks.length === 0 ? [] : this.#views().rows(chunks);
  }

  #checkedSource(): QuerySource {
    if (!this.#run.running) throw usedAfterRunError(this.#name, this.#run);
    return this.#source;
  }

  #views(): RowViewCache {
    return this.#viewCache ??= new RowViewCache(this.#spec, this.#source, this.#owner(), this.#run);
  }

  /** Names the query and its routine in messages. */
  #owner(): string {
    return `${this.#name} of ${this.#run.label}`;
  }
}

function* combine(rows: readonly Row[], size: number): Generator<Row[]> {
  if (size > rows.length) return;
  const picks = Array.from({ length: size }, (_, index) => index);
  while (true) {
    yield picks.map((pick) => rows[pick]);
    let at = size - 1;
    while (at >= 0 && picks[at] === rows.length - size + at) at--;
    if (at < 0) return;
    picks[at]++;
    for (let next = at + 1; next < size; next++) picks[next] = picks[next - 1] + 1;
  }
}
