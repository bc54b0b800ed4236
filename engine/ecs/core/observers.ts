/** Records which observers and waiting coroutines listen to each event, and delivers and propagates events to them. */
import type { EventInput, EventOutput } from "../api/routine_kinds.ts";
import type { Entity } from "../entity.ts";
import { EcsError } from "../error.ts";
import { CUSTOM_PHASE } from "../schema/event.ts";
import type { FieldCell } from "../schema/field.ts";
import type { Value } from "../schema/schema.ts";
import { FUEL_COST } from "./author.ts";
import type { Core } from "./core.ts";
import { MultiMap } from "./multi_map.ts";
import type { TypeInfo } from "./type_registry.ts";

/** An event searches all of its target's watchers. Past this many, their authors pay for that. */
const MAX_FREE_WATCHERS = 32;

/** An observer, or a coroutine that waits for an event. */
export interface TopicListener {
  readonly entity: Entity;
  readonly topicId: number;
  receive(input: EventInput): EventOutput;
}

/** A copy of the listeners, for a snapshot. */
export type ObserversState = ReturnType<Observers["save"]>;

/** A number that identifies one phase of one type in this world. */
export function topicIdOf(info: TypeInfo, phase: number): number {
  return info.index * (CUSTOM_PHASE + 1) + phase;
}

export class Observers {
  readonly #core: Core;
  #byEntity = new Map<Entity, TopicListener>();
  #global = new MultiMap<number, TopicListener>();
  #watchers = new MultiMap<Entity, TopicListener>();
  #watched = new MultiMap<TopicListener, Entity>();

  constructor(core: Core) {
    this.#core = core;
  }

  /** Adds a listener. If it has no targets, it is global. */
  add(listener: TopicListener, targets: readonly Entity[]): void {
    this.#core.types.markHasListeners(this.#core.types.all[Math.floor(listener.topicId / (CUSTOM_PHASE + 1))]);
    this.#byEntity.set(listener.entity, listener);
    if (targets.length === 0) this.#global.add(listener.topicId, listener);
    for (const target of targets) this.watch(listener, target);
  }

  watch(listener: TopicListener, target: Entity): void {
    this.#watchers.add(target, listener);
    this.#watched.add(listener, target);
  }

  isWatched(target: Entity): boolean {
    return this.#watchers.get(target) !== undefined;
  }

  watchersOf(target: Entity): TopicListener[] {
    return [...this.#watchers.get(target) ?? []];
  }

  /** Removes the listener whose own entity this is, if there is one. */
  remove(entity: Entity): void {
    const listener = this.#byEntity.get(entity);
    if (!listener) return;
    this.#byEntity.delete(entity);
    this.#global.delete(listener.topicId, listener);
    for (const target of this.#watched.take(listener)) this.#watchers.delete(target, listener);
  }

  /** Forgets a despawned target, and returns the listeners that have nothing left to watch. */
  removeTarget(target: Entity): readonly Entity[] {
    const idle: Entity[] = [];
    for (const listener of this.#watchers.take(target)) {
      this.#watched.delete(listener, target);
      if (!this.#watched.get(listener)) idle.push(listener.entity);
    }
    return idle;
  }

  /** The global listeners and then the entity's own, or undefined if there are none. */
  listenersFor(info: TypeInfo, phase: number, entity: Entity | null): TopicListener[] | undefined {
    if (this.#byEntity.size === 0) return undefined;
    const topicId = topicIdOf(info, phase);
    const global = this.#global.get(topicId);
    const watchers = entity === null ? undefined : this.#watchers.get(entity);
    if (!global && !watchers) return undefined;
    if (watchers && watchers.size > MAX_FREE_WATCHERS) {
      for (const watcher of watchers) this.#core.chargeFor(watcher.entity, FUEL_COST.visit);
    }
    const listeners = global ? [...global] : [];
    for (const watcher of watchers ?? []) if (watcher.topicId === topicId) listeners.push(watcher);
    return listeners.length > 0 ? listeners : undefined;
  }

  /**
   * Calls each listener in turn. It returns the event's data after their changes, and the last value passed to
   * `propagate`, if any.
   */
  deliver(
    listeners: readonly TopicListener[],
    cells: readonly FieldCell[],
    entity: Entity | null,
    origin: Entity | null,
  ): NonNullable<EventOutput> {
    let shouldPropagate: boolean | null = null;
    for (const listener of listeners) {
      if (this.#byEntity.get(listener.entity) !== listener) continue;
      const output = listener.receive([cells, entity, origin, listener.entity]);
      cells = output?.[0] ?? cells;
      shouldPropagate = output?.[1] ?? shouldPropagate;
    }
    return [cells, shouldPropagate];
  }

  trigger({ schema, cells }: Value, origin: Entity | null): void {
    const { types, relations, entities } = this.#core;
    const info = types.of(schema);
    const { propagate } = schema;
    const path = propagate && new Set<Entity>();
    let shouldPropagate = propagate?.auto ?? false;
    let entity = origin;
    while (true) {
      const listeners = this.listenersFor(info, CUSTOM_PHASE, entity);
      if (listeners) {
        const output = this.deliver(listeners, cells, entity, origin);
        cells = output[0] ?? cells;
        shouldPropagate = output[1] ?? shouldPropagate;
      }
      if (!path || !shouldPropagate || entity === null) return;
      this.#core.charge(FUEL_COST.visit);
      path.add(entity);
      entity = relations.targetOf(entity, types.of(propagate.along));
      if (!entities.tableOf(entity)) return;
      if (path.has(entity)) {
        throw new EcsError(
          "cycle",
          `Cannot propagate ${schema.name} any further: ${propagate.along.name} leads back to entity ${entity}`,
        );
      }
    }
  }

  save(): [
    Map<Entity, TopicListener>,
    MultiMap<number, TopicListener>,
    MultiMap<Entity, TopicListener>,
    MultiMap<TopicListener, Entity>,
  ] {
    return [new Map(this.#byEntity), this.#global.copy(), this.#watchers.copy(), this.#watched.copy()];
  }

  load([byEntity, global, watchers, watched]: ObserversState): void {
    this.#byEntity = new Map(byEntity);
    this.#global = global.copy();
    this.#watchers = watchers.copy();
    this.#watched = watched.copy();
  }
}
