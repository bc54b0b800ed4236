import { checkEntity, type Entity, type SystemId } from "../entity.ts";
import { describe, EcsError } from "../error.ts";
import { topicOf } from "../schema/event.ts";
import { type AnyType, checkValue, type NoFields, schemaOf, type Value } from "../schema/schema.ts";
import { asDefinition, observerRoutine, oneShotRoutine } from "./behaviours.ts";
import { type Bundle, flatten } from "./bundle.ts";
import { type Channel, spawnRelated } from "./channel.ts";
import type { Context, QueryDeclarations, ReaderDeclarations, ResourceDeclarations } from "./context.ts";
import { coroutineRoutine } from "./coroutine.ts";
import type { CoroutineDefinition, Observable, ObserverDefinition, OneShotDefinition, OrRun } from "./definitions.ts";
import { EntityCommands } from "./entity_commands.ts";
import { expandPrefab, type Prefab, type PrefabInstance } from "./prefab.ts";

/** A bundle for every entity of a batch, or a function that makes one for each. */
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
    const entity = channel.backend.allocate();
    channel.submit({ op: "spawn", entity, values });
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
    return bundlesOf("spawn a batch", count, bundle).map((each) => this.spawn(...each));
  }

  /** Inserts into each of the entities. */
  insertBatch(entities: readonly Entity[], bundle: BatchBundle): void {
    const bundles = bundlesOf("insert a batch", entities.length, bundle);
    entities.map((entity) => this.entity(entity)).forEach((entity, index) => entity.insert(...bundles[index]));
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
    const routine = coroutineRoutine(this.channel.facades, coroutine);
    const entity = this.channel.backend.allocate();
    this.channel.submit({ op: "startCoroutine", entity, owner: null, routine });
    return entity;
  }
}

/** Checks every bundle of a batch before any is used, so that a bad one leaves the world as it was. */
function bundlesOf(action: string, count: number, bundle: BatchBundle): (readonly Bundle[])[] {
  const members = (each: Bundle): readonly Bundle[] => {
    const { values, related } = flatten(action, [each]);
    return [...values as readonly Bundle[], ...related];
  };
  const shared = typeof bundle === "function" && !("schema" in bundle) ? undefined : members(bundle as Bundle);
  return Array.from({ length: count }, (_, index) => shared ?? members((bundle as (index: number) => Bundle)(index)));
}
