/**
 * Spawns and despawns entities and inserts and removes components, running their hooks and observers in the right
 * order.
 */
import type { RemoveCommand } from "../api/command_data.ts";
import type { Entity } from "../entity.ts";
import { EcsError } from "../error.ts";
import type { FieldCell } from "../schema/field.ts";
import type { Schema, Value } from "../schema/schema.ts";
import { FUEL_COST } from "./author.ts";
import type { Core } from "./core.ts";
import type { InsertPlan } from "./plan_cache.ts";
import type { TypeInfo } from "./type_registry.ts";
import type { Table } from "./table.ts";

const ADD = 0, INSERT = 1, REPLACE = 2, REMOVE = 3, DESPAWN = 4;

/**
 * Hooks and observers can only queue commands, so the entity keeps its components while they run. Its row may still
 * move, when a relationship changes another entity in its table.
 */
export class Lifecycle {
  readonly #core: Core;
  readonly #watchedForRemoval: TypeInfo[] = [];

  constructor(core: Core) {
    this.#core = core;
  }

  /** Starts to record when entities lose the component, for the `removed` filter. */
  trackRemovals(info: TypeInfo): void {
    if (info.removedAt) return;
    this.#core.types.markHasListeners(info);
    info.removedAt = new Map();
    this.#watchedForRemoval.push(info);
  }

  get tracksRemovals(): boolean {
    return this.#watchedForRemoval.length > 0;
  }

  spawn(entity: Entity, values: readonly Value[]): void {
    const core = this.#core;
    const { entities, storage } = core;
    if (entities.status(entity) !== "not-spawned") throw this.#spawnError(entity);
    const plan = storage.plans.insert(storage.empty, values, false);
    core.charge(FUEL_COST.component * plan.table.infos.length);
    entities.setSpawner(entity, core.scope);
    storage.spawn(entity, plan, values);
    if (plan.hasListeners) this.#fireInsertEvents(entity, plan);
  }

  /** `from` is the entity's table. */
  insert(entity: Entity, from: Table, values: readonly Value[], ifNew: boolean): void {
    const core = this.#core;
    const plan = core.storage.plans.insert(from, values, ifNew);
    core.charge(FUEL_COST.component * plan.table.infos.length);
    if (plan.hasListeners) this.#notifyThenRunHooks(REPLACE, entity, plan.replaced);
    core.storage.insert(entity, plan, values);
    if (plan.hasListeners) this.#fireInsertEvents(entity, plan);
  }

  /** `from` is the entity's table. */
  remove(entity: Entity, from: Table, types: readonly Schema[], mode?: RemoveCommand["mode"]): void {
    const core = this.#core;
    const plan = core.storage.plans.remove(from, types, mode);
    if (plan.table === from) return;
    core.charge(FUEL_COST.component * from.infos.length);
    if (plan.hasListeners) this.#fireRemoveEvents(entity, plan.removed);
    core.storage.remove(entity, plan);
  }

  /** `table` is the entity's table. With `keepId`, the id stays allocated. */
  despawn(entity: Entity, table: Table, keepId: boolean = false): void {
    const core = this.#core;
    core.charge(FUEL_COST.component * table.infos.length);
    if (table.hasListeners) this.#fireDespawnEvents(entity, table.infos);
    core.storage.removeRow(entity, table);
    if (!keepId) core.entities.release(entity);
    if (this.tracksRemovals) this.#forgetRemovals(entity);
    core.routineEntities.endDependents(entity);
  }

  #spawnError(entity: Entity): EcsError {
    const { entities } = this.#core;
    return entities.tableOf(entity)
      ? new EcsError("invalid", `Cannot spawn entity ${entity}: it is already spawned`)
      : entities.notAliveError("spawn", entity);
  }

  #fireRemoveEvents(entity: Entity, infos: readonly TypeInfo[]): void {
    this.#notifyThenRunHooks(REPLACE, entity, infos);
    this.#notifyThenRunHooks(REMOVE, entity, infos);
    for (const info of infos) info.removedAt?.set(entity, this.#core.changeTick);
  }

  #fireDespawnEvents(entity: Entity, infos: readonly TypeInfo[]): void {
    this.#notifyThenRunHooks(DESPAWN, entity, infos);
    this.#notifyThenRunHooks(REPLACE, entity, infos);
    this.#notifyThenRunHooks(REMOVE, entity, infos);
  }

  #forgetRemovals(entity: Entity): void {
    for (const info of this.#watchedForRemoval) info.removedAt!.delete(entity);
  }

  /** For `Add` and `Insert`, hooks run before observers. */
  #fireInsertEvents(entity: Entity, { added, inserted }: InsertPlan): void {
    for (const info of added) info.removedAt?.delete(entity);
    this.#runHooks(ADD, entity, added);
    this.#notify(ADD, entity, added);
    this.#runHooks(INSERT, entity, inserted);
    this.#notify(INSERT, entity, inserted);
  }

  /** For `Replace`, `Remove` and `Despawn`, hooks run after observers. */
  #notifyThenRunHooks(phase: number, entity: Entity, infos: readonly TypeInfo[]): void {
    this.#notify(phase, entity, infos);
    this.#runHooks(phase, entity, infos);
  }

  #runHooks(phase: number, entity: Entity, infos: readonly TypeInfo[]): void {
    const { relations, routineEntities } = this.#core;
    for (const info of infos) {
      if (info.counterpart) {
        if (phase === INSERT) relations.onInsert(entity, info);
        else if (phase === REPLACE) relations.onReplace(entity, info);
        else if (phase === DESPAWN) relations.onDespawn(entity, info);
      } else if (phase === REMOVE && info.schema.managed) routineEntities.dispose(entity);
      info.hooks[phase]?.call([this.#cells(entity, info), entity]);
    }
  }

  #notify(phase: number, entity: Entity, infos: readonly TypeInfo[]): void {
    const { observers, time, executor } = this.#core;
    for (const info of infos) {
      if (!info.hasListeners) continue;
      const log = info.logs[phase];
      if (log && log.readers.size > 0) log.push(time.tick, [entity], executor.cause);
      const listeners = observers.listenersFor(info, phase, entity);
      if (listeners) observers.deliver(listeners, this.#cells(entity, info), entity, entity);
    }
  }

  #cells(entity: Entity, info: TypeInfo): readonly FieldCell[] {
    return this.#core.storage.read(entity, info)!;
  }
}
