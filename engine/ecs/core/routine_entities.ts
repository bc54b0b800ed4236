/**
 * Tracks the routines that are entities (observers, one-shot systems and coroutines), and ends them with their
 * entities.
 */
import type { Routine } from "../api/ports.ts";
import type { Entity } from "../entity.ts";
import { type Schema, Value } from "../schema/schema.ts";
import type { Core } from "./core.ts";
import { RoutineInstance } from "./routine_instance.ts";
import { MultiMap } from "./multi_map.ts";
import type { Table } from "./table.ts";

interface RoutineEntity {
  readonly instance: RoutineInstance;
  readonly marker: Schema;
  readonly owner: Entity | null;
}

/** A copy of the routine entities and their owners, for a snapshot. */
export type RoutineEntitiesState = readonly [ReadonlyMap<Entity, RoutineEntity>, MultiMap<Entity, Entity>];

/** Each routine lasts for as long as its entity has its marker component. */
export class RoutineEntities {
  readonly #core: Core;
  /** In the order in which they were spawned. */
  #all = new Map<Entity, RoutineEntity>();
  #owned = new MultiMap<Entity, Entity>();

  constructor(core: Core) {
    this.#core = core;
  }

  /** Spawns an allocated entity that holds a routine. The routine ends when `owner` is despawned. */
  spawn(entity: Entity, marker: Schema, routine: Routine, owner: Entity | null = null): RoutineInstance {
    const instance = new RoutineInstance(this.#core, routine);
    try {
      this.#core.lifecycle.spawn(entity, [new Value(marker, marker.defaults)]);
    } catch (error) {
      instance.dispose();
      throw error;
    }
    this.#all.set(entity, { instance, marker, owner });
    if (owner) this.#owned.add(owner, entity);
    return instance;
  }

  /** Returns the entity's routine. With `marker`, it returns only a routine of that kind. */
  get(entity: Entity, marker?: Schema): RoutineInstance | undefined {
    const entry = this.#all.get(entity);
    return !marker || entry?.marker === marker ? entry?.instance : undefined;
  }

  /** Ends the entity's routine, without despawning the entity. */
  dispose(entity: Entity): void {
    const entry = this.#all.get(entity);
    if (!entry) return;
    this.#all.delete(entity);
    if (entry.owner) this.#owned.delete(entry.owner, entity);
    this.#core.observers.remove(entity);
    entry.instance.dispose();
  }

  /** Ends a routine, and leaves its id allocated for the routine that replaces it in a reload. */
  endAndKeepId(entity: Entity): void {
    this.dispose(entity);
    const table = this.#core.entities.tableOf(entity);
    if (table) this.#core.storage.removeRow(entity, table);
  }

  /** Ends a routine now, and despawns its entity when the current operation has finished. */
  end(entity: Entity): void {
    this.dispose(entity);
    this.#core.executor.followUp([{ op: "despawn", entity, quiet: true }]);
  }

  /** Ends the coroutines that a despawned entity owned, and the listeners that watched nothing else. */
  endDependents(entity: Entity): void {
    if (!this.hasDependents(entity)) return;
    for (const idle of this.#core.observers.removeTarget(entity)) this.end(idle);
    for (const owned of this.#owned.take(entity)) this.end(owned);
  }

  /** Whether any of the table's entities owns a coroutine, or is watched by a listener. */
  anyHasDependents({ entities, count }: Table): boolean {
    return this.#all.size > 0 && entities.subarray(0, count).some((entity) => this.hasDependents(entity as Entity));
  }

  hasDependents(entity: Entity): boolean {
    return this.#all.size > 0 && (this.#core.observers.isWatched(entity) || this.#owned.get(entity) !== undefined);
  }

  save(): RoutineEntitiesState {
    return [new Map(this.#all), this.#owned.copy()];
  }

  load([all, owned]: RoutineEntitiesState): void {
    this.#all = new Map(all);
    this.#owned = owned.copy();
  }
}
