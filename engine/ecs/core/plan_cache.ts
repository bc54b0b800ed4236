/**
 * Computes and caches plans. A plan says what inserting or removing a list of components does to an entity of one
 * table: the table that it moves to, the columns to write, and the lifecycle events to fire.
 */
import type { RemoveCommand } from "../api/command_data.ts";
import { EcsError } from "../error.ts";
import type { FieldCell } from "../schema/field.ts";
import type { Schema, Value } from "../schema/schema.ts";
import type { TableColumn } from "./column.ts";
import type { Core } from "./core.ts";
import { TableEdge } from "./table_edge.ts";
import { anyHasListeners, type TypeInfo } from "./type_registry.ts";
import type { Table } from "./table.ts";

/** One column that an insert writes. */
export interface ColumnWrite {
  readonly column: TableColumn;
  /** The index of the bundle's value to write. For a required component it is -1, and `cells` has the data. */
  readonly member: number;
  readonly cells: readonly FieldCell[] | undefined;
  readonly isNew: boolean;
}

/** What inserting one list of components does to the entities of one table. */
export interface InsertPlan {
  readonly table: Table;
  readonly edge: TableEdge;
  /** The bundle's components in order, and then the required components that the entity lacks. */
  readonly writes: readonly ColumnWrite[];
  readonly replaced: readonly TypeInfo[];
  readonly added: readonly TypeInfo[];
  readonly inserted: readonly TypeInfo[];
  readonly hasListeners: boolean;
}

/** What removing one list of components does to the entities of one table. */
export interface RemovePlan {
  readonly table: Table;
  readonly edge: TableEdge;
  readonly removed: readonly TypeInfo[];
  readonly hasListeners: boolean;
}

/** A node of a trie that is keyed by lists of types, so that a plan is found without building a string key. */
interface TrieNode<T> {
  readonly next: (TrieNode<T> | undefined)[];
  value: T | undefined;
  /**
   * The schema that was last looked up from this node. `last` is its child, which saves a look-up in the type registry.
   */
  lastSchema: Schema | undefined;
  last: TrieNode<T> | undefined;
}

/** The plans that start from one table. */
export interface TablePlans {
  readonly insert: TrieNode<InsertPlan>;
  readonly insertIfNew: TrieNode<InsertPlan>;
  readonly remove: TrieNode<RemovePlan>;
}

/** Past this many nodes the cache is cleared, so that no series of bundles can fill the memory. */
const MAX_TRIE_NODES = 20_000;

/** Computes each plan once for a table and a list of types. */
export class PlanCache {
  readonly #core: Core;
  #nodeCount = 0;

  constructor(core: Core) {
    this.#core = core;
  }

  insert(from: Table, values: readonly Value[], ifNew: boolean): InsertPlan {
    const plans = from.plans ?? this.#createTablePlans(from);
    let node = ifNew ? plans.insertIfNew : plans.insert;
    for (let i = 0; i < values.length; i++) node = this.#child(node, values[i].schema);
    return node.value ??= this.#planInsert(from, values, ifNew);
  }

  remove(from: Table, types: readonly Schema[], mode?: RemoveCommand["mode"]): RemovePlan {
    if (mode) return this.#planRemove(from, types, mode);
    let node = (from.plans ?? this.#createTablePlans(from)).remove;
    for (let i = 0; i < types.length; i++) node = this.#child(node, types[i]);
    return node.value ??= this.#planRemove(from, types);
  }

  clear(): void {
    for (const table of this.#core.storage.tables) table.plans = undefined;
    this.#nodeCount = 0;
  }

  #planInsert(from: Table, values: readonly Value[], ifNew: boolean): InsertPlan {
    const { types, storage } = this.#core;
    const infos = values.map(({ schema }) => types.of(schema));
    const present = (info: TypeInfo): boolean => from.byType[info.index] !== undefined;
    const seen = new Set(infos);
    // Two copies of a definition are one type. `flatten` compares schema objects, so it cannot find this duplicate.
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
    return {
      table,
      edge: new TableEdge(from, table),
      writes,
      replaced,
      added,
      inserted,
      hasListeners: anyHasListeners(inserted),
    };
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
    return { table, edge: new TableEdge(from, table), removed, hasListeners: anyHasListeners(removed) };
  }

  #child<T>(node: TrieNode<T>, schema: Schema): TrieNode<T> {
    return node.lastSchema === schema ? node.last! : this.#lookUpChild(node, schema);
  }

  #lookUpChild<T>(node: TrieNode<T>, schema: Schema): TrieNode<T> {
    const next = node.next[this.#core.types.of(schema).index] ??= this.#createNode();
    node.lastSchema = schema;
    return node.last = next;
  }

  #createTablePlans(table: Table): TablePlans {
    return table.plans = { insert: this.#createNode(), insertIfNew: this.#createNode(), remove: this.#createNode() };
  }

  #createNode<T>(): TrieNode<T> {
    if (++this.#nodeCount > MAX_TRIE_NODES) this.clear();
    return { next: [], value: undefined, lastSchema: undefined, last: undefined };
  }
}
