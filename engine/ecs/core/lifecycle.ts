import type { Entity } from "../entity.ts";
import { EcsError } from "../error.ts";
import type { Cell } from "../schema/field.ts";
import type { Value } from "../schema/schema.ts";
import { COST } from "./author.ts";
import type { Core } from "./core.ts";
import { isHeard, type TypeInfo } from "./registry.ts";
import type { InsertPlan } from "./storage.ts";
import type { Table } from "./table.ts";

const ADD = 0, INSERT = 1, REPLACE = 2, REMOVE = 3, DESPAWN = 4;

/**
 * The structural changes, each with its hooks and observers in order. Those can only queue commands, so the entity
 * keeps its components meanwhile. Its row may still move, when a relationship changes another entity in its table.
 */
export class Lifecycle {
  readonly #core: Core;
  readonly #watchedForRemoval: TypeInfo[] = [];

  constructor(core: Core) {
    this.#core = core;
  }

  /** Remembers from now on when entities lose the component. */
  trackRemovals(info: TypeInfo): void {
    if (info.removedAt) return;
    info.heard = true;
    info.removedAt = new Map();
    this.#watchedForRemoval.push(info);
  }

  get tracksRemovals(): boolean {
    return this.#watchedForRemoval.length > 0;
  }

  spawn(entity: Entity, values: readonly Value[]): void {
    const { entities, storage } = this.#core;
    const status = entities.status(entity);
    if (status === "despawned") throw entities.refusal("spawn", entity);
    if (status === "alive") throw new EcsError("invalid", `Cannot spawn entity ${entity}: it is already spawned`);
    this.insert(entity, storage.empty, values, false);
  }

  /** `from` is the entity's table. */
  insert(entity: Entity, from: Table, values: readonly Value[], ifNew: boolean): void {
    const core = this.#core;
    const plan = core.storage.planInsert(from, values, ifNew);
    const { table, written, required, replaced, added, inserted } = plan;
    core.charge(COST.component * table.infos.length);
    const heard = isHeard(inserted);
    if (heard) this.#tell(REPLACE, entity, replaced);
    if (core.onChange && core.entities.tableOf(entity)) this.#announce(entity, plan, values);
    core.storage.move(entity, table);
    const row = core.entities.rowOf(entity);
    const { changeTick } = core;
    const { byType } = table;
    for (let i = 0; i < written.length; i++) {
      const info = written[i];
      if (info) byType[info.index]!.write(row, values[i].cells, changeTick);
    }
    for (let i = 0; i < required.length; i++) byType[required[i].info.index]!.write(row, required[i].cells, changeTick);
    for (let i = 0; i < added.length; i++) if (added[i].tracked) byType[added[i].index]!.added![row] = changeTick;
    if (heard) this.#welcome(entity, added, inserted);
  }

  /** `from` is the entity's table, and has all of `infos`. */
  remove(entity: Entity, from: Table, infos: readonly TypeInfo[]): void {
    if (infos.length === 0) return;
    const core = this.#core;
    core.charge(COST.component * from.infos.length);
    if (isHeard(infos)) {
      this.#tell(REPLACE, entity, infos);
      this.#tell(REMOVE, entity, infos);
      for (const info of infos) info.removedAt?.set(entity, core.changeTick);
    }
    if (core.onChange) { for (const info of infos) core.onChange(entity, info); }
    core.storage.move(entity, core.storage.without(from, infos));
  }

  /** `table` is the entity's table. */
  despawn(entity: Entity, { infos }: Table): void {
    const core = this.#core;
    core.charge(COST.component * infos.length);
    if (isHeard(infos)) {
      this.#tell(DESPAWN, entity, infos);
      this.#tell(REPLACE, entity, infos);
      this.#tell(REMOVE, entity, infos);
    }
    core.storage.move(entity, undefined);
    core.entities.release(entity);
    if (this.tracksRemovals) { for (const info of this.#watchedForRemoval) info.removedAt!.delete(entity); }
    core.residents.despawned(entity);
  }

  #announce(entity: Entity, { written, required }: InsertPlan, values: readonly Value[]): void {
    const onChange = this.#core.onChange!;
    written.forEach((info, i) => info && onChange(entity, info, values[i].cells));
    for (const { info, cells } of required) onChange(entity, info, cells);
  }

  /** When components come, their hooks are the first to hear. */
  #welcome(entity: Entity, added: readonly TypeInfo[], inserted: readonly TypeInfo[]): void {
    for (const info of added) info.removedAt?.delete(entity);
    this.#runHooks(ADD, entity, added);
    this.#notify(ADD, entity, added);
    this.#runHooks(INSERT, entity, inserted);
    this.#notify(INSERT, entity, inserted);
  }

  /** When they go, their hooks are the last. */
  #tell(phase: number, entity: Entity, infos: readonly TypeInfo[]): void {
    this.#notify(phase, entity, infos);
    this.#runHooks(phase, entity, infos);
  }

  #runHooks(phase: number, entity: Entity, infos: readonly TypeInfo[]): void {
    const { relations, residents } = this.#core;
    for (const info of infos) {
      if (info.counterpart) {
        if (phase === INSERT) relations.inserted(entity, info);
        else if (phase === REPLACE) relations.replacing(entity, info);
        else if (phase === DESPAWN) relations.despawning(entity, info);
      } else if (phase === REMOVE && info.schema.managed) residents.evict(entity);
      info.hooks[phase]?.call([this.#cells(entity, info), entity]);
    }
  }

  #notify(phase: number, entity: Entity, infos: readonly TypeInfo[]): void {
    const { observers, time } = this.#core;
    for (const info of infos) {
      if (!info.heard) continue;
      const log = info.logs[phase];
      if (log && log.readers.size > 0) log.push(time.tick, [entity]);
      const listeners = observers.listening(info, phase, entity);
      if (listeners) observers.tell(listeners, this.#cells(entity, info), entity, entity);
    }
  }

  #cells(entity: Entity, info: TypeInfo): readonly Cell[] {
    return this.#core.storage.read(entity, info)!;
  }
}
