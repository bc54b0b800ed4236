import { type Entity, SLOT_MASK } from "../entity.ts";
import { EcsError } from "../error.ts";
import type { Cell } from "../schema/field.ts";
import type { Value } from "../schema/schema.ts";
import type { Core } from "./core.ts";
import type { Part, TypeInfo } from "./registry.ts";
import { Table } from "./table.ts";

/** What inserting one list of components does to the entities of one table. */
export interface InsertPlan {
  readonly table: Table;
  /** For each member of the bundle: its type, or undefined if it is left out because the entity has it. */
  readonly written: readonly (TypeInfo | undefined)[];
  /** The requirements that fill a gap. */
  readonly required: readonly Part[];
  readonly replaced: readonly TypeInfo[];
  readonly added: readonly TypeInfo[];
  readonly inserted: readonly TypeInfo[];
}

/** A trie over lists of types, which finds what was worked out for a list without building a key. */
interface Memo<T> {
  readonly next: (Memo<T> | undefined)[];
  value: T | undefined;
}

/** The plans that start from one table. */
export interface Edges {
  readonly insert: Memo<InsertPlan>;
  readonly insertIfNew: Memo<InsertPlan>;
  readonly remove: Memo<Table>;
}

/** Past this many, the plans are forgotten, so that no series of bundles can fill the memory. */
const MAX_MEMOS = 20_000;

/** The world's tables, and the moves of rows between them. It fires no hook or observer. */
export class Storage {
  readonly tables: Table[] = [];
  /** Grows whenever rows come, go or move in any table. */
  version = 0;
  /** The table of entities that have no components. */
  readonly empty: Table;
  readonly #byKey = new Map<string, Table>();
  readonly #core: Core;
  #memos = 0;

  constructor(core: Core) {
    this.#core = core;
    this.empty = new Table("", [], core.program, this);
    this.tables.push(this.empty);
    this.#byKey.set("", this.empty);
  }

  /** The cells of an entity's component, if it is alive and has it. */
  read(entity: Entity, info: TypeInfo): Cell[] | undefined {
    const { entities } = this.#core;
    return entities.tableOf(entity)?.byType[info.index]?.read(entities.rowOf(entity));
  }

  /** One field of an entity's component, if it is alive and has it. */
  readCell(entity: Entity, info: TypeInfo, field: number): Cell | undefined {
    const { entities } = this.#core;
    return entities.tableOf(entity)?.byType[info.index]?.readCell(field, entities.rowOf(entity));
  }

  /** Writes a component that the entity has, in place. */
  write(entity: Entity, info: TypeInfo, cells: readonly Cell[]): void {
    const { entities, changeTick } = this.#core;
    entities.tableOf(entity)!.byType[info.index]!.write(entities.rowOf(entity), cells, changeTick);
  }

  /** Moves an entity's row, keeping the components that both tables have. No table means no row. */
  move(entity: Entity, to: Table | undefined): void {
    const { tables, rows } = this.#core.entities;
    const slot = entity & SLOT_MASK;
    const from = tables[slot];
    if (from === to) return;
    const fromRow = rows[slot];
    const row = to ? to.append(entity) : 0;
    if (from) {
      const { columns } = from;
      for (let i = 0; to && i < columns.length; i++) {
        to.byType[columns[i].info.index]?.copyRow(row, columns[i], fromRow);
      }
      const moved = from.swapRemove(fromRow);
      if (moved !== 0) rows[moved] = fromRow;
    }
    tables[slot] = to;
    rows[slot] = row;
  }

  /** Moves every row of a table, in order. */
  moveAll(from: Table, to: Table): void {
    if (from === to) return;
    const { tables, rows } = this.#core.entities;
    const { count, entities } = from;
    const first = to.count;
    to.reserve(count);
    to.entities.set(entities.subarray(0, count), first);
    for (const column of from.columns) to.byType[column.info.index]?.copyRows(first, column, count);
    for (let row = 0; row < count; row++) {
      const slot = entities[row] & SLOT_MASK;
      tables[slot] = to;
      rows[slot] = first + row;
    }
    to.extend(count);
    from.clear();
  }

  planInsert(from: Table, values: readonly Value[], ifNew: boolean): InsertPlan {
    const { types } = this.#core;
    const edges = this.#edgesOf(from);
    let memo = ifNew ? edges.insertIfNew : edges.insert;
    for (let i = 0; i < values.length; i++) memo = memo.next[types.of(values[i].schema).index] ??= this.#memo();
    return memo.value ??= this.#plan(from, values, ifNew);
  }

  /** The table that is left when these components, which `from` has, are removed. */
  without(from: Table, infos: readonly TypeInfo[]): Table {
    let memo = this.#edgesOf(from).remove;
    for (let i = 0; i < infos.length; i++) memo = memo.next[infos[i].index] ??= this.#memo();
    return memo.value ??= this.#tableOf(difference(from.infos, infos));
  }

  /** Makes a component's columns mark changes from now on. */
  track(info: TypeInfo): void {
    if (info.tracked) return;
    info.tracked = true;
    for (const table of this.tables) table.byType[info.index]?.track(table.entities.length);
  }

  forgetPlans(): void {
    for (const table of this.tables) table.edges = undefined;
    this.#memos = 0;
  }

  #plan(from: Table, values: readonly Value[], ifNew: boolean): InsertPlan {
    const infos = values.map(({ schema }) => this.#core.types.of(schema));
    const present = (info: TypeInfo): boolean => from.byType[info.index] !== undefined;
    const seen = new Set(infos);
    // Two copies of a definition are one type, which a bundle cannot tell by itself.
    const twice = infos.find((info, at) => infos.indexOf(info) !== at);
    if (twice) throw new EcsError("invalid", `Cannot insert: the bundle has ${twice.schema.name} twice`);
    const required = infos.flatMap((info) => info.required).filter(({ info }) =>
      !present(info) && !seen.has(info) && seen.add(info)
    );
    const written = infos.map((info) => ifNew && present(info) ? undefined : info);
    const inserted = [...written.filter((info) => info !== undefined), ...required.map(({ info }) => info)];
    const added = inserted.filter((info) => !present(info));
    const table = this.#tableOf([...from.infos, ...added]);
    return { table, written, required, replaced: inserted.filter(present), added, inserted };
  }

  #tableOf(infos: TypeInfo[]): Table {
    infos.sort((a, b) => a.schema.id < b.schema.id ? -1 : 1);
    const key = infos.map(({ schema }) => schema.id).join();
    let table = this.#byKey.get(key);
    if (table) return table;
    const { author } = this.#core.scope;
    this.tables.push(table = new Table(key, infos, author, this));
    this.#byKey.set(key, table);
    const limit = author.supervisor?.limits.archetypes ?? Infinity;
    if (++author.archetypes > limit) {
      author.supervisor!.exceeded(
        `it reached the limit of ${limit.toLocaleString("en-US")} different sets of components`,
      );
    }
    return table;
  }

  #edgesOf(table: Table): Edges {
    if (this.#memos > MAX_MEMOS) this.forgetPlans();
    return table.edges ??= { insert: this.#memo(), insertIfNew: this.#memo(), remove: this.#memo() };
  }

  #memo<T>(): Memo<T> {
    this.#memos++;
    return { next: [], value: undefined };
  }
}

function difference(all: readonly TypeInfo[], some: readonly TypeInfo[]): TypeInfo[] {
  return all.filter((info) => !some.includes(info));
}
