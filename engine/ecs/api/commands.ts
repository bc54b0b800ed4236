/** The `Commands` class, through which code spawns entities, changes resources, triggers events and starts routines. */
import { checkEntity, type Entity, type SystemId } from "../entity.ts";
import { describe, EcsError } from "../error.ts";
import { topicOf } from "../schema/event.ts";
import { type AnyType, checkValue, type NoFields, schemaOf, type Value } from "../schema/schema.ts";
import { asDefinition, observerRoutine, oneShotRoutine } from "./routine_kinds.ts";
import { type Bundle, flatten } from "./bundle.ts";
import { type CommandSink, spawnRelated } from "./command_sink.ts";
import type { BatchCommand, InsertCommand } from "./command_data.ts";
import type { Context, QueryDeclarations, ReaderDeclarations, ResourceDeclarations } from "./context.ts";
import { startCoroutine } from "./coroutine.ts";
import type { CoroutineDefinition, Observable, ObserverDefinition, OneShotDefinition, OrRun } from "./definitions.ts";
import { EntityCommands } from "./entity_commands.ts";
import { expandPrefab, type Prefab, type PrefabInstance } from "./prefab.ts";

/**
 * A bundle for every entity of a batch, or a function that makes one for each.
 * @internal
 */
export type BatchBundle = Bundle | ((index: number) => Bundle);

/**
 * Makes changes to the world. A context's `commands` are queued, and applied in order once its code has returned. Each
 * command's hooks, observers and follow-up commands finish before the next command starts.
 */
export class Commands<X = unknown> {
  /** @internal */
  declare protected readonly sink: CommandSink;

  /** @internal */
  constructor(sink: CommandSink) {
    this.sink = sink;
  }

  /**
   * Spawns an entity with these components, and returns its id immediately.
   *
   * @example
   * ```ts
   * const mine = commands.spawn(Transform({ x: 100, y: 50 }), Collider.circle(8), Hazard({ owner }));
   * ```
   */
  spawn(...bundle: readonly Bundle[]): Entity {
    const { sink } = this;
    const { values, related } = flatten("spawn", bundle);
    const entity = sink.fastPaths?.spawn(values) || spawn(sink, values);
    if (related.length > 0) spawnRelated(sink, entity, related);
    return entity;
  }

  /**
   * Reserves an id that can be stored now, and spawned later with `entity(id).spawn(…)`.
   *
   * @example
   * ```ts
   * const boat = commands.allocate();
   * yield seconds(1);
   * commands.entity(boat).spawn(Transform({ x: 300, y: 80 }));
   * ```
   */
  allocate(): Entity {
    return this.sink.backend.allocate();
  }

  /**
   * Spawns `count` entities, and returns their ids. Pass one bundle for all, or a function that makes each one's.
   *
   * @example
   * ```ts
   * commands.spawnBatch(5, (index) => [Transform({ x: 100 + index * 40 }), Velocity({ y: 200 })]);
   * ```
   */
  spawnBatch(count: number, bundle: BatchBundle): Entity[] {
    if (!Number.isInteger(count) || count < 0) {
      throw new EcsError("invalid", `Cannot spawn a batch: the count must be a whole number, got ${describe(count)}`);
    }
    const values = sharedValues("spawn a batch", bundle);
    if (!values) return bundlesOf("spawn a batch", count, bundle).map((each) => this.spawn(each));
    const spawned = this.sink.fastPaths?.spawnMany(count, values);
    if (spawned) return spawned;
    const entities = this.sink.backend.allocateMany(count);
    this.#batch(entities, { op: "spawn", values });
    return entities;
  }

  /**
   * Inserts components into each of the entities. Pass one bundle for all, or a function that makes each one's. It is
   * an error if any of the entities has been despawned.
   *
   * @example
   * ```ts
   * commands.insertBatch([entity, other], Lifetime({ seconds: 2 }));
   * ```
   */
  insertBatch(entities: readonly Entity[], bundle: BatchBundle): void {
    this.#insertBatch(entities, bundle, "insert", {});
  }

  /**
   * Like `insertBatch`, but skips the entities that have been despawned.
   *
   * @example
   * ```ts
   * yield seconds(1);
   * commands.tryInsertBatch([entity, other], Hazard({ owner }));
   * ```
   */
  tryInsertBatch(entities: readonly Entity[], bundle: BatchBundle): void {
    this.#insertBatch(entities, bundle, "tryInsert", { quiet: true });
  }

  /**
   * Like `insertBatch`, but leaves the components that an entity already has as they are.
   *
   * @example
   * ```ts
   * commands.insertBatchIfNew([entity, other], Lifetime({ seconds: 2 }));
   * ```
   */
  insertBatchIfNew(entities: readonly Entity[], bundle: BatchBundle): void {
    this.#insertBatch(entities, bundle, "insertIfNew", { ifNew: true });
  }

  /**
   * Like `insertBatchIfNew`, but skips the entities that have been despawned.
   *
   * @example
   * ```ts
   * yield seconds(1);
   * commands.tryInsertBatchIfNew([entity, other], Lifetime({ seconds: 2 }));
   * ```
   */
  tryInsertBatchIfNew(entities: readonly Entity[], bundle: BatchBundle): void {
    this.#insertBatch(entities, bundle, "tryInsertIfNew", { ifNew: true, quiet: true });
  }

  /**
   * Removes components from each of the entities.
   *
   * @example
   * ```ts
   * commands.removeBatch([entity, other], Hazard, Velocity);
   * ```
   */
  removeBatch(entities: readonly Entity[], ...types: readonly AnyType<"component">[]): void {
    const action = "remove from a batch";
    checkEntities(action, entities);
    this.#batch(entities, { op: "remove", types: types.map((type) => schemaOf(action, type, "component")) });
  }

  /**
   * Despawns each of the entities.
   *
   * @example
   * ```ts
   * commands.despawnBatch([entity, other]);
   * ```
   */
  despawnBatch(entities: readonly Entity[]): void {
    checkEntities("despawn a batch", entities);
    this.#batch(entities, { op: "despawn" });
  }

  /**
   * Spawns a prefab's tree of entities. `patch` overrides just the fields that it sets on the root.
   *
   * @example
   * ```ts
   * const Buoy = definePrefab({ components: [Sprite({ image: "buoy.svg" }), Transform({ y: 80 })] });
   * const { root } = commands.spawnPrefab(Buoy, Transform({ x: 300 }));
   * ```
   */
  spawnPrefab(prefab: Prefab, ...patch: readonly Bundle[]): PrefabInstance {
    const { sink } = this;
    const { instance, entities } = expandPrefab(prefab, patch, sink);
    // Every entity is spawned before any gets components, so that a relationship may point to a later sibling.
    for (const { entity } of entities) sink.submit({ op: "spawn", entity, values: [] });
    // The observers come before the components, so that they see those being added.
    for (const { entity, observers } of entities) {
      for (const observer of observers) {
        sink.submit({ op: "observe", entity: sink.backend.allocate(), watch: [entity], ...observer });
      }
    }
    for (const { entity, parent, bundle: { values, related } } of entities) {
      sink.submit({ op: "insert", entity, values, quiet: true, owner: parent });
      spawnRelated(sink, entity, related);
    }
    return instance;
  }

  /**
   * Returns the commands for one entity. Most of them can be chained.
   *
   * @example
   * ```ts
   * commands.entity(entity).insert(Lifetime({ seconds: 1 })).remove(Hazard);
   * ```
   */
  entity(entity: Entity): EntityCommands<X> {
    return new EntityCommands(this.sink, this, checkEntity("use entity(…)", entity));
  }

  /**
   * Adds a resource, or overwrites it.
   *
   * @example
   * ```ts
   * const Tide = defineResource({ id: "01MA9D74N5YG5VYTWZZP1W178N", name: "Tide", fields: { level: field.f64() } });
   * commands.insertResource(Tide({ level: 40 }));
   * ```
   */
  insertResource(resource: Value<"resource">): void {
    this.sink.submit({ op: "insertResource", values: [checkValue("insert a resource", resource, "resource")] });
  }

  /**
   * Adds a resource, unless the world already has it.
   *
   * @example
   * ```ts
   * const Tide = defineResource({ id: "01MA9D74N5YG5VYTWZZP1W178N", name: "Tide", fields: { level: field.f64() } });
   * commands.insertResourceIfNew(Tide());
   * ```
   */
  insertResourceIfNew(resource: Value<"resource">): void {
    const values = [checkValue("insert a resource", resource, "resource")];
    this.sink.submit({ op: "insertResource", values, ifNew: true });
  }

  /**
   * Removes a resource, if the world has it.
   *
   * @example
   * ```ts
   * const Storm = defineResource({ id: "01MA9D7EMSVXGVB84P47FZQCAC", name: "Storm" });
   * commands.insertResource(Storm());
   * yield seconds(5);
   * commands.removeResource(Storm);
   * ```
   */
  removeResource(type: AnyType<"resource">): void {
    this.sink.submit({ op: "removeResource", types: [schemaOf("remove a resource", type, "resource")] });
  }

  /**
   * Runs the event's observers: once if there are no targets, and otherwise once for each target.
   *
   * @example
   * ```ts
   * commands.trigger(Shake({ strength: 8 }));
   * commands.trigger(Strike({ by: owner }), fish);
   * ```
   */
  trigger(event: Value<"event">, ...targets: readonly Entity[]): void {
    const values = [checkValue("trigger an event", event, "event")];
    if (targets.length === 0) this.sink.submit({ op: "trigger", values, target: null });
    for (const target of targets.map((each) => checkEntity("aim an event", each))) {
      this.sink.submit({ op: "trigger", values, target });
    }
  }

  /**
   * Buffers an event for the systems that declare a `reader` of it. Observers do not run.
   *
   * @example
   * ```ts
   * const Scored = defineEvent({ id: "01MA9D7FQW8MPY7XC80BTBCDYD", name: "Scored", fields: { points: field.i32() } });
   * commands.send(Scored({ points: 10 }));
   * ```
   */
  send(event: Value<"event">): void {
    this.sink.submit({ op: "send", values: [checkValue("send an event", event, "event")] });
  }

  /**
   * Spawns an observer of an event, or of `Add(C)`, `Insert(C)`, `Replace(C)`, `Remove(C)` or `Despawn(C)`. Despawn the
   * returned entity to stop observing.
   *
   * @example
   * ```ts
   * mod.addObserver(PlayerKilled, ({ commands, event }) => {
   *   commands.trigger(Particles({ x: event.x, y: event.y }));
   * });
   * ```
   */
  addObserver<
    T extends Observable,
    Q extends QueryDeclarations = NoFields,
    R extends ResourceDeclarations = NoFields,
    M extends ReaderDeclarations = NoFields,
    L = undefined,
  >(event: T, observer: OrRun<ObserverDefinition<X, Q, R, M, L, T>>): Entity {
    const { sink } = this;
    const topic = topicOf("add an observer", event);
    const routine = observerRoutine(sink.factory, topic, asDefinition(observer));
    const { watch } = observer as { watch?: readonly Entity[] };
    if (watch !== undefined && !(Array.isArray(watch) && watch.length > 0)) {
      throw new EcsError("invalid", `Cannot register ${routine.label}: watch must list one entity or more`);
    }
    const watched = watch?.map((each) => checkEntity("watch an entity", each)) ?? [];
    const entity = sink.backend.allocate();
    sink.submit({ op: "observe", entity, topic, watch: watched, routine });
    return entity;
  }

  /**
   * Registers a one-shot system, and returns its id, which `runSystem` calls and a `field.system()` can hold.
   *
   * @example
   * ```ts
   * const grantShield = mod.registerSystem(({ commands }, target: Entity) => {
   *   commands.entity(target).insert(Shield({ seconds: 3 }));
   * });
   * commands.runSystem(grantShield, fish);
   * ```
   */
  registerSystem<
    In = void,
    Out = void,
    Q extends QueryDeclarations = NoFields,
    R extends ResourceDeclarations = NoFields,
    M extends ReaderDeclarations = NoFields,
    L = undefined,
    E extends boolean = false,
  >(system: OrRun<OneShotDefinition<X, Q, R, M, L, E, In, Out>>): SystemId<In, Out> {
    const routine = oneShotRoutine(this.sink.factory, "one-shot system", system);
    const entity = this.sink.backend.allocate();
    this.sink.submit({ op: "registerSystem", entity, routine });
    return entity;
  }

  /**
   * Runs a one-shot system, and applies its commands.
   *
   * @example
   * ```ts
   * const shake = mod.registerSystem(({ commands }, strength: number) => commands.trigger(Shake({ strength })));
   * commands.runSystem(shake, 10);
   * ```
   */
  runSystem<In>(system: SystemId<In>, ...input: In extends void ? [] : [input: NoInfer<In>]): void {
    this.sink.submit({ op: "runSystem", entity: checkEntity("run a system", system), input: input[0] });
  }

  /**
   * Runs the systems of a named schedule, in their order.
   *
   * @example
   * ```ts
   * mod.addSystem({ name: "rumble", schedule: "quake", run: ({ commands }) => commands.trigger(Shake()) });
   * commands.runSchedule("quake");
   * ```
   */
  runSchedule(schedule: string): void {
    this.sink.submit({ op: "runSchedule", schedule });
  }

  /**
   * Queues a custom command: a function whose `world` applies changes immediately, so that it can use their results.
   *
   * @example
   * ```ts
   * commands.queue(({ world }) => {
   *   const shield = world.entity(fish).take(Shield);
   *   if (shield) world.entity(owner).insert(Shield(shield));
   * });
   * ```
   */
  queue(command: (context: Context<X, NoFields, NoFields, NoFields, undefined, true>) => void): void {
    const routine = oneShotRoutine(this.sink.factory, "custom command", { exclusive: true, run: command });
    this.sink.submit({ op: "run", routine });
  }

  /**
   * Starts a coroutine, which runs up to its first wait. Despawn the returned entity to end it early.
   *
   * @example
   * ```ts
   * commands.startCoroutine(function* ({ commands }) {
   *   yield seconds(2);
   *   commands.trigger(Shake({ strength: 10 }));
   * });
   * ```
   */
  startCoroutine<
    Q extends QueryDeclarations = NoFields,
    R extends ResourceDeclarations = NoFields,
    M extends ReaderDeclarations = NoFields,
    L = undefined,
  >(coroutine: OrRun<CoroutineDefinition<X, Q, R, M, L>>): Entity {
    return startCoroutine(this.sink, coroutine, null);
  }

  /** `method` and `flags` are the same form of insert: the first for one entity, and the second for a whole batch. */
  #insertBatch(
    entities: readonly Entity[],
    bundle: BatchBundle,
    method: "insert" | "tryInsert" | "insertIfNew" | "tryInsertIfNew",
    flags: Pick<InsertCommand, "ifNew" | "quiet">,
  ): void {
    const action = "insert a batch";
    checkEntities(action, entities);
    const values = sharedValues(action, bundle);
    if (values) return this.#batch(entities, { op: "insert", values, ...flags });
    bundlesOf(action, entities.length, bundle).forEach((each, index) => this.entity(entities[index])[method](each));
  }

  #batch(entities: readonly Entity[], command: BatchCommand["command"]): void {
    // A queued command gets a copy of the list, in case the caller changes it afterwards.
    this.sink.submit({ op: "batch", entities: this.sink.isDirect ? entities : entities.slice(), command });
  }
}

function spawn(sink: CommandSink, values: readonly Value[]): Entity {
  const entity = sink.backend.allocate();
  sink.submit({ op: "spawn", entity, values });
  return entity;
}

function checkEntities(action: string, entities: readonly Entity[]): void {
  if (!Array.isArray(entities)) {
    throw new EcsError("invalid", `Cannot ${action}: expected a list, got ${describe(entities)}`);
  }
  for (let i = 0; i < entities.length; i++) if (!(entities[i] > 0)) checkEntity(action, entities[i]);
}

function isFactory(bundle: BatchBundle): bundle is (index: number) => Bundle {
  return typeof bundle === "function" && !("schema" in bundle);
}

/** Returns the bundle's components if every entity of the batch gets the same ones, and no related entities. */
function sharedValues(action: string, bundle: BatchBundle): readonly Value[] | undefined {
  const flat = isFactory(bundle) ? undefined : flatten(action, [bundle]);
  return flat?.related.length === 0 ? flat.values : undefined;
}

/** Checks every bundle of a batch before any is used, so that a bad one leaves the world as it was. */
function bundlesOf(action: string, count: number, bundle: BatchBundle): Bundle[] {
  const bundles = Array.from({ length: count }, (_, index) => isFactory(bundle) ? bundle(index) : bundle);
  for (const each of bundles) flatten(action, [each]);
  return bundles;
}
