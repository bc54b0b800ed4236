/** Holds a world's tables, and moves entities' rows between them. It runs no hooks or observers. */
import { type Entity, SLOT_MASK } from "../entity.ts";
import type { FieldCell } from "../schema/field.ts";
import type { Value } from "../schema/schema.ts";
import type { Core } from "./core.ts";
import type { TableEdge } from "./table_edge.ts";
import { type InsertPlan, PlanCache, type RemovePlan } from "./plan_cache.ts";
import type { TypeInfo } from "./type_registry.ts";
import { Table } from "./table.ts";

export class TableStorage {
  readonly tables: Table[] = [];
  /** Increases whenever rows are added, removed or moved in any table. */
  version = 0;
  /** The table of entities that have no components. */
  readonly empty: Table;
  readonly plans: PlanCache;
  readonly #byKey = new Map<string, Table>();
  readonly #core: Core;

  constructor(core: Core) {
    this.#core = core;
    this.plans = new PlanCache(core);
    this.empty = new Table("", [], core.program, this);
    this.tables.push(this.empty);
    this.#byKey.set("", this.empty);
  }

  /** The cells of an entity's component, if it is alive and has it. */
  read(entity: Entity, info: TypeInfo): FieldCell[] | undefined {
    const { entities } = this.#core;
    return entities.tableOf(entity)?.byType[info.index]?.read(entities.rowOf(entity));
  }

  /** One field of an entity's component, if it is alive and has it. */
  readCell(entity: Entity, info: TypeInfo, field: number): FieldCell | undefined {
    const { entities } = this.#core;
    return entities.tableOf(entity)?.byType[info.index]?.readCell(field, entities.rowOf(entity));
  }

  /** Writes a component that the entity has, in place. */
  write(entity: Entity, info: TypeInfo, cells: readonly FieldCell[]): void {
    const { entities, changeTick } = this.#core;
    entities.tableOf(entity)!.byType[info.index]!.write(entities.rowOf(entity), cells, changeTick);
  }

  /** Gives a row to an entity that has none. */
  spawn(entity: Entity, plan: InsertPlan, values: readonly Value[]): void {
    const { entities: { tables, rows }, changeTick } = this.#core;
    const slot = entity & SLOT_MASK;
    tables[slot] = plan.table;
    fill(plan, values, rows[slot] = plan.table.append(entity), changeTick);
  }

  insert(entity: Entity, plan: InsertPlan, values: readonly Value[]): void {
    const core = this.#core;
    if (core.onChange) this.reportInsert(entity, plan, values);
    fill(plan, values, this.#move(entity, plan.edge), core.changeTick);
  }

  remove(entity: Entity, plan: RemovePlan): void {
    if (this.#core.onChange) this.reportRemoval(entity, plan);
    this.#move(entity, plan.edge);
  }

  /** Calls `core.onChange` for an insert that is about to be made. */
  reportInsert(entity: Entity, { writes }: InsertPlan, values: readonly Value[]): void {
    for (const { column, member, cells } of writes) {
      this.#core.onChange!(entity, column.info, cells ?? values[member].cells);
    }
  }

  /** Calls `core.onChange` for a removal that is about to be made. */
  reportRemoval(entity: Entity, { removed }: RemovePlan): void {
    for (const info of removed) this.#core.onChange!(entity, info);
  }

  /** Takes an entity's row out of its table. */
  removeRow(entity: Entity, from: Table): void {
    const { tables, rows } = this.#core.entities;
    const slot = entity & SLOT_MASK;
    const row = rows[slot];
    rows[from.swapRemove(row)] = row;
    tables[slot] = undefined;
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

  /** Makes a component's columns record change ticks from now on. */
  track(info: TypeInfo): void {
    if (info.tracked) return;
    info.tracked = true;
    for (const table of this.tables) table.track(info);
  }

  /**
   * Moves the entities that have a component to new tables, and leaves the old ones empty for good. A query decides only
   * once whether it matches a table, so this makes every query decide again.
   */
  replaceTablesWith(info: TypeInfo): void {
    for (const old of [...this.#byKey.values()].filter(({ byType }) => byType[info.index])) {
      const table = new Table(old.key, old.infos, old.author, this);
      this.tables.push(table);
      this.#byKey.set(table.key, table);
      this.moveAll(old, table);
    }
    this.plans.clear();
  }

  /** The table for a set of components, which is made if it is new. */
  tableOf(given: readonly TypeInfo[]): Table {
    const infos = given.toSorted((a, b) => a.schema.id < b.schema.id ? -1 : 1);
    const key = infos.map(({ schema }) => schema.id).join();
    let table = this.#byKey.get(key);
    if (table) return table;
    const { author } = this.#core.scope;
    this.tables.push(table = new Table(key, infos, author, this));
    this.#byKey.set(key, table);
    const limit = author.supervisor?.limits.archetypes ?? Infinity;
    if (++author.archetypes > limit) {
      author.supervisor!.reportLimitExceeded(
        `it reached the limit of ${limit.toLocaleString("en-US")} different sets of components`,
      );
    }
    return table;
  }

  /** Moves an entity along an edge to another table, and returns its new row. */
  #move(entity: Entity, edge: TableEdge): number {
    const { tables, rows } = this.#core.entities;
    const { from, to } = edge;
    const slot = entity & SLOT_MASK;
    const fromRow = rows[slot];
    if (from === to) return fromRow;
    const row = to.append(entity);
    edge.copyRow(fromRow, row);
    rows[from.swapRemove(fromRow)] = fromRow;
    tables[slot] = to;
    return rows[slot] = row;
  }
}

function fill({ writes }: InsertPlan, values: readonly Value[], row: number, changeTick: number): void {
  for (let i = 0; i < writes.length; i++) {
    const { column, member, cells, isNew } = writes[i];
    column.write(row, cells ?? values[member].cells, changeTick);
    if (isNew && column.added) column.added[row] = changeTick;
  }
}
