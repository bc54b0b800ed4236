import type { EventInput, EventOutput } from "../api/behaviours.ts";
import type { Entity } from "../entity.ts";
import { EcsError } from "../error.ts";
import { CUSTOM } from "../schema/event.ts";
import type { Cell } from "../schema/field.ts";
import type { Value } from "../schema/schema.ts";
import { COST } from "./author.ts";
import type { Core } from "./core.ts";
import { MultiMap } from "./multi_map.ts";
import type { TypeInfo } from "./registry.ts";

/** An observer, or a coroutine that waits for an event. */
export interface Listener {
  readonly entity: Entity;
  readonly channel: number;
  hear(input: EventInput): EventOutput;
}

/** A copy of who listens to what. */
export type ObserversState = ReturnType<Observers["save"]>;

/** The number that stands for one phase of one type. */
export function channelOf(info: TypeInfo, phase: number): number {
  return info.index * (CUSTOM + 1) + phase;
}

/** Who listens to what, and the delivery of events to them. */
export class Observers {
  readonly #core: Core;
  #byEntity = new Map<Entity, Listener>();
  #global = new MultiMap<number, Listener>();
  #watchers = new MultiMap<Entity, Listener>();
  #watched = new MultiMap<Listener, Entity>();

  constructor(core: Core) {
    this.#core = core;
  }

  /** A listener with no targets is global. */
  add(listener: Listener, targets: readonly Entity[]): void {
    this.#core.types.listenTo(this.#core.types.all[Math.floor(listener.channel / (CUSTOM + 1))]);
    this.#byEntity.set(listener.entity, listener);
    if (targets.length === 0) this.#global.add(listener.channel, listener);
    for (const target of targets) this.watch(listener, target);
  }

  watch(listener: Listener, target: Entity): void {
    this.#watchers.add(target, listener);
    this.#watched.add(listener, target);
  }

  isWatched(target: Entity): boolean {
    return this.#watchers.get(target) !== undefined;
  }

  watchersOf(target: Entity): Listener[] {
    return [...this.#watchers.get(target) ?? []];
  }

  /** Silences the listener that is this entity, if there is one. */
  remove(entity: Entity): void {
    const listener = this.#byEntity.get(entity);
    if (!listener) return;
    this.#byEntity.delete(entity);
    this.#global.delete(listener.channel, listener);
    for (const target of this.#watched.take(listener)) this.#watchers.delete(target, listener);
  }

  /** Forgets a despawned target, and returns the listeners that have nothing left to watch. */
  forget(target: Entity): readonly Entity[] {
    const idle: Entity[] = [];
    for (const listener of this.#watchers.take(target)) {
      this.#watched.delete(listener, target);
      if (!this.#watched.get(listener)) idle.push(listener.entity);
    }
    return idle;
  }

  /** The global listeners and then the entity's own, or undefined if there are none. */
  listening(info: TypeInfo, phase: number, entity: Entity | null): Listener[] | undefined {
    if (this.#byEntity.size === 0) return undefined;
    const channel = channelOf(info, phase);
    const global = this.#global.get(channel);
    const watchers = entity === null ? undefined : this.#watchers.get(entity);
    if (!global && !watchers) return undefined;
    const listeners = global ? [...global] : [];
    for (const watcher of watchers ?? []) if (watcher.channel === channel) listeners.push(watcher);
    return listeners.length > 0 ? listeners : undefined;
  }

  /** Tells each in turn, and returns the event as they left it, and their last word on propagation. */
  tell(
    listeners: readonly Listener[],
    cells: readonly Cell[],
    entity: Entity | null,
    origin: Entity | null,
  ): NonNullable<EventOutput> {
    let onwards: boolean | null = null;
    for (const listener of listeners) {
      if (this.#byEntity.get(listener.entity) !== listener) continue;
      const output = listener.hear([cells, entity, origin, listener.entity]);
      cells = output?.[0] ?? cells;
      onwards = output?.[1] ?? onwards;
    }
    return [cells, onwards];
  }

  trigger({ schema, cells }: Value, origin: Entity | null): void {
    const { types, relations, entities } = this.#core;
    const info = types.of(schema);
    const { propagate } = schema;
    const path = propagate && new Set<Entity>();
    let onwards = propagate?.auto ?? false;
    let entity = origin;
    while (true) {
      const listeners = this.listening(info, CUSTOM, entity);
      if (listeners) {
        const output = this.tell(listeners, cells, entity, origin);
        cells = output[0] ?? cells;
        onwards = output[1] ?? onwards;
      }
      if (!path || !onwards || entity === null) return;
      this.#core.charge(COST.visit);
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

  save(): [Map<Entity, Listener>, MultiMap<number, Listener>, MultiMap<Entity, Listener>, MultiMap<Listener, Entity>] {
    return [new Map(this.#byEntity), this.#global.copy(), this.#watchers.copy(), this.#watched.copy()];
  }

  load([byEntity, global, watchers, watched]: ObserversState): void {
    this.#byEntity = new Map(byEntity);
    this.#global = global.copy();
    this.#watchers = watchers.copy();
    this.#watched = watched.copy();
  }
}
