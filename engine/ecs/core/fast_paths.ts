/** Fast paths for the commonest direct changes, which skip the command executor when no hook or observer would run. */
import type { FastPaths } from "../api/ports.ts";
import type { Entity } from "../entity.ts";
import type { Schema, Value } from "../schema/schema.ts";
import { fillRows } from "./batches.ts";
import type { Core } from "./core.ts";
import type { Table } from "./table.ts";

/** Each method leaves the world exactly as its command would, or else does nothing and returns a falsy value. */
export class CoreFastPaths implements FastPaths {
  readonly #core: Core;

  constructor(core: Core) {
    this.#core = core;
  }

  spawn(values: readonly Value[]): Entity | 0 {
    const core = this.#core;
    if (!this.#begin()) return 0;
    const plan = core.storage.plans.insert(core.storage.empty, values, false);
    if (plan.hasListeners) return 0;
    const entity = core.entities.allocate(core.scope);
    core.storage.spawn(entity, plan, values);
    return entity;
  }

  spawnMany(count: number, values: readonly Value[]): Entity[] | undefined {
    const core = this.#core;
    if (!this.#begin()) return undefined;
    const plan = core.storage.plans.insert(core.storage.empty, values, false);
    if (plan.hasListeners) return undefined;
    const entities = core.entities.allocateInto(plan.table, core.scope, count);
    fillRows(core, plan, values, plan.table.count - count);
    return entities;
  }

  insert(entity: Entity, values: readonly Value[]): boolean {
    const { storage } = this.#core;
    const from = this.#tableToChange(entity);
    const plan = from && storage.plans.insert(from, values, false);
    if (!plan || plan.hasListeners) return false;
    storage.insert(entity, plan, values);
    return true;
  }

  remove(entity: Entity, types: readonly Schema[]): boolean {
    const { storage } = this.#core;
    const from = this.#tableToChange(entity);
    const plan = from && storage.plans.remove(from, types);
    if (!plan || plan.hasListeners) return false;
    storage.remove(entity, plan);
    return true;
  }

  despawn(entity: Entity): boolean {
    const { storage, entities, lifecycle, routineEntities } = this.#core;
    const table = this.#tableToChange(entity);
    if (!table || table.hasListeners || lifecycle.tracksRemovals || routineEntities.hasDependents(entity)) return false;
    storage.removeRow(entity, table);
    entities.release(entity);
    return true;
  }

  /**
   * Advances the executor's serial number, and returns whether the current code has direct access. A mod never uses the
   * fast paths, because it sends commands.
   */
  #begin(): boolean {
    const { current, executor } = this.#core;
    executor.serial++;
    return current === undefined || current.routine.exclusive;
  }

  #tableToChange(entity: Entity): Table | undefined {
    const core = this.#core;
    return this.#begin() && entity !== core.resourceHolder ? core.entities.tableOf(entity) : undefined;
  }
}
