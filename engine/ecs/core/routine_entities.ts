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

/** A copy of the residents, and of who owns them. */
export type RoutineEntitiesState = readonly [ReadonlyMap<Entity, RoutineEntity>, MultiMap<Entity, Entity>];

/** The routines that are entities: observers, one-shot systems and coroutines. Each lives as long as its marker. */
export class RoutineEntities {
  readonly #core: Core;
  /** In the order in which they were spawned. */
  #all = new Map<Entity, RoutineEntity>();
  #owned = new MultiMap<Entity, Entity>();

  constructor(core: Core) {
    this.#core = core;
  }

  /** Spawns an allocated entity as the home of a routine. It ends when `owner` does. */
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

  /** The routine that lives in the entity, if it is of the given kind. */
  get(entity: Entity, marker?: Schema): RoutineInstance | undefined {
    const entry = this.#all.get(entity);
    return !marker || entry?.marker === marker ? entry?.instance : undefined;
  }

  /** Ends the entity's routine. */
  dispose(entity: Entity): void {
    const entry = this.#all.get(entity);
    if (!entry) return;
    this.#all.delete(entity);
    if (entry.owner) this.#owned.delete(entry.owner, entity);
    this.#core.observers.remove(entity);
    entry.instance.dispose();
  }

  /** Ends a routine, and leaves its id allocated for the routine that takes its place. */
  endAndKeepId(entity: Entity): void {
    this.dispose(entity);
    const table = this.#core.entities.tableOf(entity);
    if (table) this.#core.storage.removeRow(entity, table);
  }

  /** Ends a routine now, and despawns its entity when the operation in hand is over. */
  end(entity: Entity): void {
    this.dispose(entity);
    this.#core.executor.followUp([{ op: "despawn", entity, quiet: true }]);
  }

  /** Ends the routines that depended on a despawned entity. */
  endDependents(entity: Entity): void {
    if (!this.hasDependents(entity)) return;
    for (const idle of this.#core.observers.removeTarget(entity)) this.end(idle);
    for (const owned of this.#owned.take(entity)) this.end(owned);
  }

  /** Whether any routine would end with one of the table's entities. */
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
