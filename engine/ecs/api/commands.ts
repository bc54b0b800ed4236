import { checkEntity, type Entity, type SystemId } from "../entity.ts";
import { describe, EcsError } from "../error.ts";
import { topicOf } from "../schema/event.ts";
import { type AnyType, checkValue, type NoFields, schemaOf, type Value } from "../schema/schema.ts";
import { asDefinition, observerRoutine, oneShotRoutine } from "./behaviours.ts";
import { type Bundle, flatten } from "./bundle.ts";
import { type Channel, spawnRelated } from "./channel.ts";
import type { BatchCommand } from "./command.ts";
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
  declare protected readonly channel: Channel;

  /** @internal */
  constructor(channel: Channel) {
    this.channel = channel;
  }

  /** Spawns an entity, and returns its id at once. */
  spawn(...bundle: readonly Bundle[]): Entity {
    const { channel } = this;
    const { values, related } = flatten("spawn", bundle);
    const entity = channel.shortcuts?.spawn(values) || spawn(channel, values);
    if (related.length > 0) spawnRelated(channel, entity, related);
    return entity;
  }

  /** Gives an id that can be stored now, and spawned later with `entity(id).spawn(…)`. */
  allocate(): Entity {
    return this.channel.backend.allocate();
  }

  /** Spawns `count` entities. */
  spawnBatch(count: number, bundle: BatchBundle): Entity[] {
    if (!Number.isInteger(count) || count < 0) {
      throw new EcsError("invalid", `Cannot spawn a batch: the count must be a whole number, got ${describe(count)}`);
    }
    const values = sharedValues("spawn a batch", bundle);
    if (!values) return bundlesOf("spawn a batch", count, bundle).map((each) => this.spawn(each));
    const spawned = this.channel.shortcuts?.spawnMany(count, values);
    if (spawned) return spawned;
    const entities = this.channel.backend.allocateMany(count);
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
    const { channel } = this;
    const { instance, entities } = expandPrefab(prefab, patch, () => channel.backend.allocate());
    // All are alive before any has components, so that a relationship may point to a later sibling.
    for (const [entity] of entities) channel.submit({ op: "spawn", entity, values: [] });
    for (const [entity, { values, related }] of entities) {
      channel.submit({ op: "insert", entity, values });
      spawnRelated(channel, entity, related);
    }
    return instance;
  }

  /** The commands for one entity. */
  entity(entity: Entity): EntityCommands<X> {
    return new EntityCommands(this.channel, this, checkEntity("use entity(…)", entity));
  }

  /** Adds a resource, or overwrites it. */
  insertResource(resource: Value<"resource">): void {
    this.channel.submit({ op: "insertResource", values: [checkValue("insert a resource", resource, "resource")] });
  }

  /** Adds a resource, unless the world has it. */
  insertResourceIfNew(resource: Value<"resource">): void {
    const values = [checkValue("insert a resource", resource, "resource")];
    this.channel.submit({ op: "insertResource", values, ifNew: true });
  }

  /** Removes a resource, if the world has it. */
  removeResource(type: AnyType<"resource">): void {
    this.channel.submit({ op: "removeResource", types: [schemaOf("remove a resource", type, "resource")] });
  }

  /** Runs the event's observers: once if there are no targets, and otherwise once for each. */
  trigger(event: Value<"event">, ...targets: readonly Entity[]): void {
    const values = [checkValue("trigger an event", event, "event")];
    if (targets.length === 0) this.channel.submit({ op: "trigger", values, target: null });
    for (const target of targets.map((each) => checkEntity("aim an event", each))) {
      this.channel.submit({ op: "trigger", values, target });
    }
  }

  /** Buffers an event for its readers. */
  send(event: Value<"event">): void {
    this.channel.submit({ op: "send", values: [checkValue("send an event", event, "event")] });
  }

  /** Spawns an observer of an event, or of `Add(C)`, `Insert(C)`, `Replace(C)`, `Remove(C)` or `Despawn(C)`. */
  addObserver<
    T extends Observable,
    Q extends QueryDeclarations = NoFields,
    R extends ResourceDeclarations = NoFields,
    M extends ReaderDeclarations = NoFields,
    L = undefined,
  >(event: T, observer: OrRun<ObserverDefinition<X, Q, R, M, L, T>>): Entity {
    const { channel } = this;
    const topic = topicOf("add an observer", event);
    const routine = observerRoutine(channel.facades, topic, asDefinition(observer));
    const { watch } = observer as { watch?: readonly Entity[] };
    if (watch !== undefined && !(Array.isArray(watch) && watch.length > 0)) {
      throw new EcsError("invalid", `Cannot register ${routine.label}: watch must list one entity or more`);
    }
    const watched = watch?.map((each) => checkEntity("watch an entity", each)) ?? [];
    const entity = channel.backend.allocate();
    channel.submit({ op: "observe", entity, topic, watch: watched, routine });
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
    const routine = oneShotRoutine(this.channel.facades, "one-shot system", system);
    const entity = this.channel.backend.allocate();
    this.channel.submit({ op: "registerSystem", entity, routine });
    return entity;
  }

  /** Runs a one-shot system, and applies its commands. */
  runSystem<In>(system: SystemId<In>, ...input: In extends void ? [] : [input: NoInfer<In>]): void {
    this.channel.submit({ op: "runSystem", entity: checkEntity("run a system", system), input: input[0] });
  }

  /** Runs the systems of a named schedule, in their order. */
  runSchedule(schedule: string): void {
    this.channel.submit({ op: "runSchedule", schedule });
  }

  /** A custom command: code whose `world` changes things at once, and so can use the results. */
  queue(command: (context: Context<X, NoFields, NoFields, NoFields, undefined, true>) => void): void {
    const routine = oneShotRoutine(this.channel.facades, "custom command", { exclusive: true, run: command });
    this.channel.submit({ op: "run", routine });
  }

  /** Starts a coroutine, which runs up to its first wait. Despawn the returned entity to end it early. */
  startCoroutine<
    Q extends QueryDeclarations = NoFields,
    R extends ResourceDeclarations = NoFields,
    M extends ReaderDeclarations = NoFields,
    L = undefined,
  >(coroutine: OrRun<CoroutineDefinition<X, Q, R, M, L>>): Entity {
    return startCoroutine(this.channel, coroutine, null);
  }

  #batch(entities: readonly Entity[], command: BatchCommand["command"]): void {
    // A queued command must not see what the caller does to the list afterwards.
    this.channel.submit({ op: "batch", entities: this.channel.isDirect ? entities : entities.slice(), command });
  }
}

function spawn(channel: Channel, values: readonly Value[]): Entity {
  const entity = channel.backend.allocate();
  channel.submit({ op: "spawn", entity, values });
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
