import { checkEntity, type Entity, type SystemId } from "../entity.ts";
import { describe, EcsError } from "../error.ts";
import { topicOf } from "../schema/event.ts";
import { type AnyType, checkValue, type NoFields, schemaOf, type Value } from "../schema/schema.ts";
import { asDefinition, observerRoutine, oneShotRoutine } from "./routine_kinds.ts";
import { type Bundle, flatten } from "./bundle.ts";
import { type CommandSink, spawnRelated } from "./command_sink.ts";
import type { BatchCommand } from "./command_data.ts";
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
 * Changes to the world. A context's `commands` are applied in order once its code has returned, each with all that it
 * sets off before the next.
 */
export class Commands<X = unknown> {
  /** @internal */
  declare protected readonly sink: CommandSink;

  /** @internal */
  constructor(sink: CommandSink) {
    this.sink = sink;
  }

  /** Spawns an entity, and returns its id at once. */
  spawn(...bundle: readonly Bundle[]): Entity {
    const { sink } = this;
    const { values, related } = flatten("spawn", bundle);
    const entity = sink.fastPaths?.spawn(values) || spawn(sink, values);
    if (related.length > 0) spawnRelated(sink, entity, related);
    return entity;
  }

  /** Gives an id that can be stored now, and spawned later with `entity(id).spawn(…)`. */
  allocate(): Entity {
    return this.sink.backend.allocate();
  }

  /** Spawns `count` entities. */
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

  /** Inserts into each of the entities. */
  insertBatch(entities: readonly Entity[], bundle: BatchBundle): void {
    const action = "insert a batch";
    checkEntities(action, entities);
    const values = sharedValues(action, bundle);
    if (values) return this.#batch(entities, { op: "insert", values });
    bundlesOf(action, entities.length, bundle).forEach((each, index) => this.entity(entities[index]).insert(each));
  }

  /** Removes components from each of the entities. */
  removeBatch(entities: readonly Entity[], ...types: readonly AnyType<"component">[]): void {
    const action = "remove from a batch";
    checkEntities(action, entities);
    this.#batch(entities, { op: "remove", types: types.map((type) => schemaOf(action, type, "component")) });
  }

  /** Despawns each of the entities. */
  despawnBatch(entities: readonly Entity[]): void {
    checkEntities("despawn a batch", entities);
    this.#batch(entities, { op: "despawn" });
  }

  /** Spawns a prefab's tree. The bundle patches its root, field by field. */
  spawnPrefab(prefab: Prefab, ...patch: readonly Bundle[]): PrefabInstance {
    const { sink } = this;
    const { instance, entities } = expandPrefab(prefab, patch, () => sink.backend.allocate());
    // All are alive before any has components, so that a relationship may point to a later sibling.
    for (const [entity] of entities) sink.submit({ op: "spawn", entity, values: [] });
    for (const [entity, { values, related }] of entities) {
      sink.submit({ op: "insert", entity, values });
      spawnRelated(sink, entity, related);
    }
    return instance;
  }

  /** The commands for one entity. */
  entity(entity: Entity): EntityCommands<X> {
    return new EntityCommands(this.sink, this, checkEntity("use entity(…)", entity));
  }

  /** Adds a resource, or overwrites it. */
  insertResource(resource: Value<"resource">): void {
    this.sink.submit({ op: "insertResource", values: [checkValue("insert a resource", resource, "resource")] });
  }

  /** Adds a resource, unless the world has it. */
  insertResourceIfNew(resource: Value<"resource">): void {
    const values = [checkValue("insert a resource", resource, "resource")];
    this.sink.submit({ op: "insertResource", values, ifNew: true });
  }

  /** Removes a resource, if the world has it. */
  removeResource(type: AnyType<"resource">): void {
    this.sink.submit({ op: "removeResource", types: [schemaOf("remove a resource", type, "resource")] });
  }

  /** Runs the event's observers: once if there are no targets, and otherwise once for each. */
  trigger(event: Value<"event">, ...targets: readonly Entity[]): void {
    const values = [checkValue("trigger an event", event, "event")];
    if (targets.length === 0) this.sink.submit({ op: "trigger", values, target: null });
    for (const target of targets.map((each) => checkEntity("aim an event", each))) {
      this.sink.submit({ op: "trigger", values, target });
    }
  }

  /** Buffers an event for its readers. */
  send(event: Value<"event">): void {
    this.sink.submit({ op: "send", values: [checkValue("send an event", event, "event")] });
  }

  /** Spawns an observer of an event, or of `Add(C)`, `Insert(C)`, `Replace(C)`, `Remove(C)` or `Despawn(C)`. */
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

  /** Spawns a one-shot system, which `runSystem` calls and a `field.system()` can hold. */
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

  /** Runs a one-shot system, and applies its commands. */
  runSystem<In>(system: SystemId<In>, ...input: In extends void ? [] : [input: NoInfer<In>]): void {
    this.sink.submit({ op: "runSystem", entity: checkEntity("run a system", system), input: input[0] });
  }

  /** Runs the systems of a named schedule, in their order. */
  runSchedule(schedule: string): void {
    this.sink.submit({ op: "runSchedule", schedule });
  }

  /** A custom command: code whose `world` changes things at once, and so can use the results. */
  queue(command: (context: Context<X, NoFields, NoFields, NoFields, undefined, true>) => void): void {
    const routine = oneShotRoutine(this.sink.factory, "custom command", { exclusive: true, run: command });
    this.sink.submit({ op: "run", routine });
  }

  /** Starts a coroutine, which runs up to its first wait. Despawn the returned entity to end it early. */
  startCoroutine<
    Q extends QueryDeclarations = NoFields,
    R extends ResourceDeclarations = NoFields,
    M extends ReaderDeclarations = NoFields,
    L = undefined,
  >(coroutine: OrRun<CoroutineDefinition<X, Q, R, M, L>>): Entity {
    return startCoroutine(this.sink, coroutine, null);
  }

  #batch(entities: readonly Entity[], command: BatchCommand["command"]): void {
    // A queued command must not see what the caller does to the list afterwards.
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

/** The values of a bundle that is the same for every entity, and that spawns no others. */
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
