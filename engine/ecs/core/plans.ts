import type { RemoveCommand } from "../api/command.ts";
import { EcsError } from "../error.ts";
import type { Cell } from "../schema/field.ts";
import type { Schema, Value } from "../schema/schema.ts";
import type { TableColumn } from "./column.ts";
import type { Core } from "./core.ts";
import { Passage } from "./passage.ts";
import { isHeard, type TypeInfo } from "./registry.ts";
import type { Table } from "./table.ts";

/** One column that an insert writes. */
export interface Write {
  readonly column: TableColumn;
  /** The member of the bundle that it takes, unless it is a requirement and has `cells`. */
  readonly member: number;
  readonly cells: readonly Cell[] | undefined;
  readonly isNew: boolean;
}

/** What inserting one list of components does to the entities of one table. */
export interface InsertPlan {
  readonly table: Table;
  readonly passage: Passage;
  /** The bundle's components in order, and then the requirements that fill a gap. */
  readonly writes: readonly Write[];
  readonly replaced: readonly TypeInfo[];
  readonly added: readonly TypeInfo[];
  readonly inserted: readonly TypeInfo[];
  readonly heard: boolean;
}

/** What removing one list of components does to them. */
export interface RemovePlan {
  readonly table: Table;
  readonly passage: Passage;
  readonly removed: readonly TypeInfo[];
  readonly heard: boolean;
}

/** A trie over lists of types, which finds what was worked out for a list without building a key. */
interface Memo<T> {
  readonly next: (Memo<T> | undefined)[];
  value: T | undefined;
  /** The way that was last taken from here, which spares looking up its type. */
  lastSchema: Schema | undefined;
  last: Memo<T> | undefined;
}

/** The plans that start from one table. */
export interface Edges {
  readonly insert: Memo<InsertPlan>;
  readonly insertIfNew: Memo<InsertPlan>;
  readonly remove: Memo<RemovePlan>;
}

/** Past this many, the plans are forgotten, so that no series of bundles can fill the memory. */
const MAX_MEMOS = 20_000;

/** Works out where a structural change leads, once for each table and list of types. */
export class Plans {
  readonly #core: Core;
  #memos = 0;

  constructor(core: Core) {
    this.#core = core;
  }

  insert(from: Table, values: readonly Value[], ifNew: boolean): InsertPlan {
    const edges = from.edges ?? this.#addEdges(from);
    let memo = ifNew ? edges.insertIfNew : edges.insert;
    for (let i = 0; i < values.length; i++) memo = this.#follow(memo, values[i].schema);
    return memo.value ??= this.#planInsert(from, values, ifNew);
  }

  remove(from: Table, types: readonly Schema[], mode?: RemoveCommand["mode"]): RemovePlan {
    if (mode) return this.#planRemove(from, types, mode);
    let memo = (from.edges ?? this.#addEdges(from)).remove;
    for (let i = 0; i < types.length; i++) memo = this.#follow(memo, types[i]);
    return memo.value ??= this.#planRemove(from, types);
  }

  forget(): void {
    for (const table of this.#core.storage.tables) table.edges = undefined;
    this.#memos = 0;
  }

  #planInsert(from: Table, values: readonly Value[], ifNew: boolean): InsertPlan {
    const { types, storage } = this.#core;
    const infos = values.map(({ schema }) => types.of(schema));
    const present = (info: TypeInfo): boolean => from.byType[info.index] !== undefined;
    const seen = new Set(infos);
    // Two copies of a definition are one type, which a bundle cannot tell by itself.
    const twice = infos.find((info, at) => infos.indexOf(info) !== at);
    if (twice) throw new EcsError("invalid", `Cannot insert: the bundle has ${twice.schema.name} twice`);
    const given = infos.flatMap((info, member) => ifNew && present(info) ? [] : { info, member, cells: undefined });
    const required = infos.flatMap((info) => info.required).flatMap(({ info, cells }) =>
      !present(info) && !seen.has(info) && seen.add(info) ? { info, member: -1, cells } : []
    );
    const parts = [...given, ...required];
    const inserted = parts.map(({ info }) => info);
    const added = inserted.filter((info) => !present(info));
    const table = storage.tableOf([...from.infos, ...added]);
    const writes = parts.map(({ info, member, cells }) => (
      { column: table.byType[info.index]!, member, cells, isNew: !present(info) }
    ));
    const replaced = inserted.filter(present);
    return { table, passage: new Passage(from, table), writes, replaced, added, inserted, heard: isHeard(inserted) };
  }

  #planRemove(from: Table, schemas: readonly Schema[], mode?: RemoveCommand["mode"]): RemovePlan {
    const { types, storage } = this.#core;
    const given = schemas.map((schema) => types.of(schema));
    const required = mode ? given.flatMap(({ required }) => required.map(({ info }) => info)) : [];
    const named = new Set([...given, ...required]);
    const removed = mode === "allBut"
      ? from.infos.filter((info) => !named.has(info))
      : [...named].filter(({ index }) => from.byType[index]);
    const table = storage.tableOf(from.infos.filter((info) => !removed.includes(info)));
    return { table, passage: new Passage(from, table), removed, heard: isHeard(removed) };
  }

  #follow<T>(memo: Memo<T>, schema: Schema): Memo<T> {
    return memo.lastSchema === schema ? memo.last! : this.#turn(memo, schema);
  }

  #turn<T>(memo: Memo<T>, schema: Schema): Memo<T> {
    const next = memo.next[this.#core.types.of(schema).index] ??= this.#memo();
    memo.lastSchema = schema;
    return memo.last = next;
  }

  #addEdges(table: Table): Edges {
    return table.edges = { insert: this.#memo(), insertIfNew: this.#memo(), remove: this.#memo() };
  }

  #memo<T>(): Memo<T> {
    if (++this.#memos > MAX_MEMOS) this.forget();
    return { next: [], value: undefined, lastSchema: undefined, last: undefined };
  }
}
