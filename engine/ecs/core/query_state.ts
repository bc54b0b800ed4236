/** The world's side of a query: it finds the tables that match, and the rows in them that pass the change filters. */
import type { InvalidWrite, QueryChunk, QuerySource } from "../api/ports.ts";
import { type Filter, leafFiltersOf, type QuerySpec } from "../api/terms.ts";
import type { Entity } from "../entity.ts";
import type { TableColumn } from "./column.ts";
import { ChunkChecker, type ExposedRows, needsCheck } from "./chunk_checker.ts";
import type { Core } from "./core.ts";
import type { TypeInfo } from "./type_registry.ts";
import type { Table } from "./table.ts";

/** Which of a table's rows a filter matches: all, none, or those that pass a test. */
type TableMatch = boolean | ((row: number) => boolean);

/** One table as a query sees it. */
export interface TableChunk extends QueryChunk {
  readonly table: Table;
  readonly columns: readonly (TableColumn | undefined)[];
  /** A bit for each data term whose component the table has. */
  readonly presence: number;
  readonly test: ((row: number) => boolean) | undefined;
  count: number;
  entities: Float64Array;
  spans: number[] | undefined;
}

/** One declared query of one routine: the tables that it matches, and when it last ran. */
export class QueryState implements QuerySource {
  changeTick = 0;
  located: TableChunk | undefined;
  readonly infos: readonly TypeInfo[];
  /** The indices of the data terms that write. */
  readonly written: readonly number[];
  readonly #core: Core;
  readonly #named: ReadonlySet<TypeInfo>;
  readonly #matched: TableChunk[] = [];
  readonly #byTable = new Map<Table, TableChunk>();
  readonly #occupied: TableChunk[] = [];
  #tablesSeen = 0;
  #since = 0;
  /** The version of the storage at which `#occupied` was listed. */
  #listedAt = -1;
  /** Whether any table's rows must be tested one by one. */
  #hasRowTests = false;
  /** Whether this run has computed the chunks' `spans`. No row starts to match during a run, so once is enough. */
  #tested = false;
  /** One for each `chunks` loop in progress, innermost last. It is undefined if the loop's writes need no check. */
  readonly #checkers: (ChunkChecker | undefined)[] = [];
  /** Whether `chunks` must check some field even while no written component is tracked. */
  readonly #alwaysChecks: boolean;

  constructor(core: Core, readonly spec: QuerySpec) {
    const { types, storage } = core;
    this.#core = core;
    this.infos = spec.data.map(({ schema }) => types.of(schema));
    this.written = spec.data.flatMap(({ term }, index) => term === "write" ? [index] : []);
    this.#alwaysChecks = spec.data.some((term) => term.schema.fields.some((field) => needsCheck(term, field, false)));
    const named = this.#named = new Set(this.infos);
    for (const { term, schema } of leafFiltersOf(spec.filters)) {
      const info = types.of(schema);
      named.add(info);
      if (term === "added" || term === "changed") storage.track(info);
      if (term === "removed") core.lifecycle.trackRemovals(info);
    }
  }

  /** Starts a run that sees changes made after `since`. */
  begin(since: number, changeTick: number): void {
    this.#since = since;
    this.changeTick = changeTick;
    this.#tested = false;
  }

  /** The matching tables that have rows. Their `spans` have not been computed yet. */
  occupied(): readonly TableChunk[] {
    const { version } = this.#core.storage;
    return this.#listedAt === version ? this.#occupied : this.#list(version);
  }

  #list(version: number): readonly TableChunk[] {
    this.#listedAt = version;
    this.#matchNewTables();
    let length = 0;
    for (const chunk of this.#matched) {
      chunk.count = chunk.table.count;
      chunk.entities = chunk.table.entities;
      if (chunk.count > 0) this.#occupied[length++] = chunk;
    }
    if (this.#occupied.length !== length) this.#occupied.length = length;
    return this.#occupied;
  }

  /** Like `occupied`, with `spans` computed. */
  filtered(): readonly TableChunk[] {
    const chunks = this.occupied();
    if (this.#tested || !this.#hasRowTests) return chunks;
    this.#tested = true;
    for (const chunk of chunks) if (chunk.test) chunk.spans = spansOf(chunk.test, chunk.count);
    return chunks;
  }

  /** Like `locate`, but does not count as a write. It is for a caller that does not write to the table itself. */
  find(entity: Entity): number {
    this.#matchNewTables();
    const { entities } = this.#core;
    const table = entities.tableOf(entity);
    const chunk = table && this.#byTable.get(table);
    if (!chunk) return -1;
    const row = entities.rowOf(entity);
    chunk.entities = table.entities;
    this.located = chunk;
    return !chunk.test || chunk.test(row) ? row : -1;
  }

  chunks(): readonly QueryChunk[] {
    this.#bumpWrittenVersions();
    return this.filtered();
  }

  beginChunks(): readonly QueryChunk[] {
    const chunks = this.chunks();
    const mustCheck = chunks.length > 0 && (this.#alwaysChecks || this.#writesTrackedType());
    this.#checkers.push(mustCheck ? new ChunkChecker(this.spec.data, exposedRowsOf(chunks)) : undefined);
    return chunks;
  }

  endChunks(): InvalidWrite | undefined {
    return this.#checkers.pop()?.finish(this.changeTick);
  }

  locate(entity: Entity): number {
    const row = this.find(entity);
    if (row >= 0) this.#bumpWrittenVersions();
    return row;
  }

  count(): number {
    let total = 0;
    for (const { count, spans } of this.filtered()) {
      if (!spans) total += count;
      else for (let i = 0; i < spans.length; i += 2) total += spans[i + 1] - spans[i];
    }
    return total;
  }

  #writesTrackedType(): boolean {
    const { written, infos } = this;
    for (let i = 0; i < written.length; i++) if (infos[written[i]].tracked) return true;
    return false;
  }

  #bumpWrittenVersions(): void {
    const { written, infos } = this;
    for (let i = 0; i < written.length; i++) infos[written[i]].version++;
  }

  #matchNewTables(): void {
    const { tables } = this.#core.storage;
    if (this.#tablesSeen === tables.length) return;
    const known = this.#matched.length;
    while (this.#tablesSeen < tables.length) this.#matchTable(tables[this.#tablesSeen++]);
    if (this.#matched.length === known) return;
    // Sorting by key makes the order independent of when tables were created. Sorting by `presence` first puts tables
    // with the same optional components together, so that the bridge can merge them into one chunk.
    this.#matched.sort((a, b) => b.presence - a.presence || (a.table.key < b.table.key ? -1 : 1));
  }

  #matchTable(table: Table): void {
    const { data, filters } = this.spec;
    if (data.some(({ optional }, term) => !optional && !table.byType[this.infos[term].index])) return;
    if (table.infos.some((info) => info.schema.hidesEntity && !this.#named.has(info))) return;
    const match = this.#evaluate({ term: "and", filters }, table);
    if (match === false) return;
    const columns = this.infos.map(({ index }) => table.byType[index]);
    const presence = columns.reduce((mask, column, term) => column ? mask | (1 << term) : mask, 0);
    const test = match === true ? undefined : match;
    const chunk: TableChunk = { table, columns, presence, test, count: 0, entities: table.entities, spans: undefined };
    this.#hasRowTests ||= test !== undefined;
    this.#matched.push(chunk);
    this.#byTable.set(table, chunk);
  }

  #evaluate(filter: Filter, table: Table): TableMatch {
    if ("filters" in filter) {
      const decisive = filter.term === "or";
      const matches = filter.filters.map((inner) => this.#evaluate(inner, table));
      if (matches.includes(decisive)) return decisive;
      const tests = matches.filter((match) => typeof match === "function");
      if (tests.length <= 1) return tests[0] ?? !decisive;
      return decisive ? (row) => tests.some((test) => test(row)) : (row) => tests.every((test) => test(row));
    }
    const info = this.#core.types.of(filter.schema);
    const column = table.byType[info.index];
    switch (filter.term) {
      case "with":
        return column !== undefined;
      case "without":
        return !column;
      case "added":
        return column !== undefined && ((row) => column.added![row] > this.#since);
      case "changed":
        return column !== undefined && ((row) => column.changed![row] > this.#since);
      case "removed":
        return !column && ((row) => (info.removedAt!.get(table.entities[row] as Entity) ?? 0) > this.#since);
    }
  }
}

/** Lists the rows of every column of the chunks. */
function exposedRowsOf(chunks: readonly QueryChunk[]): ExposedRows[] {
  const exposed: ExposedRows[] = [];
  for (const { count, columns, spans = [0, count] } of chunks) {
    for (let term = 0; term < columns.length; term++) {
      const column = columns[term];
      for (let i = 0; column && i < spans.length; i += 2) {
        exposed.push({ term, arrays: column.arrays, changed: column.changed, from: spans[i], to: spans[i + 1] });
      }
    }
  }
  return exposed;
}

function spansOf(test: (row: number) => boolean, count: number): number[] {
  const spans: number[] = [];
  let inside = false;
  for (let row = 0; row < count; row++) {
    if (test(row) === inside) continue;
    inside = !inside;
    spans.push(row);
  }
  if (inside) spans.push(count);
  return spans;
}
