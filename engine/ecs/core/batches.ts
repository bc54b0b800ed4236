/**
 * Applies a batch command, which makes one change to many entities. If nothing listens to the components, a whole table
 * moves at once. Either way the world ends up exactly as single commands would have left it, including row order.
 *
 * @module
 */
import type { BatchCommand, Command } from "../api/command_data.ts";
import { type Entity, SLOT_MASK } from "../entity.ts";
import type { Value } from "../schema/schema.ts";
import { FUEL_COST } from "./author.ts";
import type { Core } from "./core.ts";
import type { InsertPlan } from "./plan_cache.ts";
import type { Table } from "./table.ts";

/** Splits a batch into single commands, starting with the entity at index `from`. */
export function splitBatch({ entities, command }: BatchCommand, from: number = 0): Command[] {
  return entities.slice(from).map((entity) => ({ ...command, entity }));
}

/** Applies as much of the batch as possible in bulk, and queues the rest as single commands. */
export function executeBatch(core: Core, batch: BatchCommand): void {
  const { entities, command } = batch;
  let done = 0;
  if (command.op === "spawn") done = spawnAll(core, entities, command.values);
  else {
    let table = wholeTableAt(core, entities, 0);
    // A dead entity fails the batch before any entity is changed. A list that is one whole table has none.
    if (command.op === "insert" && !command.quiet && table?.count !== entities.length) checkAllAlive(core, entities);
    while (table) {
      const { count } = table;
      if (!changeAll(core, table, command)) break;
      done += count;
      table = wholeTableAt(core, entities, done);
    }
  }
  if (done < entities.length) core.executor.followUp(splitBatch(batch, done));
}

function checkAllAlive({ entities }: Core, batch: readonly Entity[]): void {
  for (const entity of batch) if (!entities.tableOf(entity)) throw entities.notAliveError("insert a batch", entity);
}

/** Spawns the entities in bulk, unless something listens to their components. It returns how many it spawned. */
function spawnAll(core: Core, entities: readonly Entity[], values: readonly Value[]): number {
  const plan = core.storage.plans.insert(core.storage.empty, values, false);
  if (plan.hasListeners) return 0;
  const { ids, tables, rows } = core.entities;
  const { table } = plan;
  const first = table.count;
  table.reserve(entities.length);
  const column = table.entities;
  let count = 0;
  for (; count < entities.length; count++) {
    const entity = entities[count];
    const slot = entity & SLOT_MASK;
    if (ids[slot] !== entity || tables[slot] !== undefined) break;
    column[rows[slot] = first + count] = entity;
    tables[slot] = table;
  }
  table.extend(count);
  fillRows(core, plan, values, first);
  return count;
}

/** Returns the table of the entity at `from`, if all of that table's rows are listed in order from there on. */
function wholeTableAt(core: Core, entities: readonly Entity[], from: number): Table | undefined {
  const table = from < entities.length ? core.entities.tableOf(entities[from]) : undefined;
  if (!table || table.count > entities.length - from || table.infos.some(({ schema }) => schema.managed)) {
    return undefined;
  }
  const { count, entities: column } = table;
  for (let row = 0; row < count; row++) if (column[row] !== entities[from + row]) return undefined;
  return table;
}

/** Applies the command to a whole table. If anything listens for the change, it does nothing and returns false. */
function changeAll(core: Core, table: Table, command: BatchCommand["command"]): boolean {
  const { storage, entities, routineEntities } = core;
  const members = core.onChange ? table.entities.subarray(0, table.count) as unknown as Entity[] : [];
  if (command.op === "insert") {
    const plan = storage.plans.insert(table, command.values, command.ifNew ?? false);
    if (plan.hasListeners) return false;
    for (const entity of members) storage.reportInsert(entity, plan, command.values);
    const first = plan.table === table ? 0 : plan.table.count;
    storage.moveAll(table, plan.table);
    fillRows(core, plan, command.values, first);
  } else if (command.op === "remove") {
    const plan = storage.plans.remove(table, command.types);
    if (plan.hasListeners) return false;
    for (const entity of members) storage.reportRemoval(entity, plan);
    charge(core, table.count, plan.table === table ? storage.empty : table);
    storage.moveAll(table, plan.table);
  } else {
    if (table.hasListeners || core.lifecycle.tracksRemovals || routineEntities.anyHasDependents(table)) return false;
    charge(core, table.count, table);
    entities.releaseAll(table);
    table.clear();
  }
  return true;
}

/** Writes a bundle into the rows from `first` to the last. */
export function fillRows(core: Core, { table, writes }: InsertPlan, values: readonly Value[], first: number): void {
  for (const { column, member, cells, isNew } of writes) {
    column.fill(first, table.count, cells ?? values[member].cells, core.changeTick);
    if (isNew) column.added?.fill(core.changeTick, first, table.count);
  }
  charge(core, table.count - first, table);
}

/**
 * Charges the same fuel as single commands do, so that a mod's cost does not depend on whether anything has listened.
 */
function charge(core: Core, count: number, { infos }: Table): void {
  core.charge(count * (FUEL_COST.command + FUEL_COST.component * infos.length));
}
