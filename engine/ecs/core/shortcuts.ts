import type { Shortcuts } from "../api/ports.ts";
import type { Entity } from "../entity.ts";
import type { Schema, Value } from "../schema/schema.ts";
import type { Core } from "./core.ts";
import type { Table } from "./table.ts";

/**
 * The commonest direct changes, for when they can set nothing off and so need no command. Each leaves the world exactly
 * as its command would, or else declines, having done nothing.
 */
export class CoreShortcuts implements Shortcuts {
  readonly #core: Core;

  constructor(core: Core) {
    this.#core = core;
  }

  spawn(values: readonly Value[]): Entity | 0 {
    const core = this.#core;
    if (!this.#mayChange()) return 0;
    const plan = core.storage.plans.insert(core.storage.empty, values, false);
    if (plan.heard) return 0;
    const entity = core.allocate();
    core.storage.spawn(entity, plan, values);
    return entity;
  }

  insert(entity: Entity, values: readonly Value[]): boolean {
    const { storage } = this.#core;
    const from = this.#tableToChange(entity);
    const plan = from && storage.plans.insert(from, values, false);
    if (!plan || plan.heard) return false;
    storage.insert(entity, plan, values);
    return true;
  }

  remove(entity: Entity, types: readonly Schema[]): boolean {
    const { storage } = this.#core;
    const from = this.#tableToChange(entity);
    const plan = from && storage.plans.remove(from, types);
    if (!plan || plan.heard) return false;
    storage.remove(entity, plan);
    return true;
  }

  despawn(entity: Entity): boolean {
    const { storage, entities, lifecycle, residents } = this.#core;
    const table = this.#tableToChange(entity);
    if (!table || table.heard || lifecycle.tracksRemovals || residents.dependOn(entity)) return false;
    storage.displace(entity, table);
    entities.release(entity);
    return true;
  }

  /** Whether the code in hand has direct access. A mod's changes come as commands, so they are always charged for. */
  #mayChange(): boolean {
    const { current, executor } = this.#core;
    executor.serial++;
    return current === undefined || current.routine.exclusive;
  }

  #tableToChange(entity: Entity): Table | undefined {
    const core = this.#core;
    return this.#mayChange() && entity !== core.holder ? core.entities.tableOf(entity) : undefined;
  }
}
