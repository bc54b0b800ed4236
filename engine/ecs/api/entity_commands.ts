/** The `EntityCommands` class, which inserts, removes, links, clones and despawns for one entity. */
import { checkEntity, type Entity } from "../entity.ts";
import { checkKeys, describe, EcsError } from "../error.ts";
import type { ComponentType } from "../schema/component.ts";
import { type AnyRelationship, ChildOf, relationshipOf } from "../schema/relationship.ts";
import { type AnyType, type Data, type Fields, type NoFields, type Schema, schemaOf } from "../schema/schema.ts";
import { asDefinition } from "./routine_kinds.ts";
import { type Bundle, flatten } from "./bundle.ts";
import { type CommandSink, spawnRelated } from "./command_sink.ts";
import type { CloneCommand, RelateCommand, RemoveCommand } from "./command_data.ts";
import type { Commands } from "./commands.ts";
import type { QueryDeclarations, ReaderDeclarations, ResourceDeclarations } from "./context.ts";
import { startCoroutine } from "./coroutine.ts";
import type { CoroutineDefinition, Observable, ObserverDefinition, OrRun } from "./definitions.ts";

/** @internal */
type Component = AnyType<"component">;

/** Which parts of an entity are cloned. */
export interface CloneOptions {
  /** Clone only those of these components that the entity has, and the components that they require. */
  readonly allow?: readonly Component[];
  /** Leave out these components, and the components that require them. */
  readonly deny?: readonly Component[];
  /** Also clone the children, and the sources of other relationships that have `linkedDespawn`. */
  readonly linked?: boolean;
  /** The observers that watch the original also watch the clone. */
  readonly observers?: boolean;
}

/**
 * Makes changes to one entity. If the entity has been despawned, inserting is an error, removing and despawning log a
 * warning, and the `try` forms do nothing.
 */
export class EntityCommands<X = unknown> {
  /** The entity that these commands are for. */
  declare readonly id: Entity;
  /** @internal */
  declare protected readonly sink: CommandSink;
  declare private readonly commands: Commands<X>;

  /** @internal */
  constructor(sink: CommandSink, commands: Commands<X>, id: Entity) {
    this.id = id;
    this.sink = sink;
    this.commands = commands;
  }

  /**
   * Spawns the entity whose id came from `allocate`.
   *
   * @example
   * ```ts
   * const boat = commands.allocate();
   * commands.entity(boat).spawn(Transform({ x: 300, y: 80 }));
   * ```
   */
  spawn(...bundle: readonly Bundle[]): this {
    const { values, related } = flatten("spawn", bundle);
    this.sink.submit({ op: "spawn", entity: this.id, values });
    spawnRelated(this.sink, this.id, related);
    return this;
  }

  /**
   * Adds the components, overwriting those that the entity already has.
   *
   * @example
   * ```ts
   * commands.entity(fish).insert(Shield({ seconds: 3 }));
   * ```
   */
  insert(...bundle: readonly Bundle[]): this {
    return insert(this, this.sink, bundle, false, false);
  }

  /**
   * Like `insert`, but does nothing if the entity has been despawned.
   *
   * @example
   * ```ts
   * yield seconds(1);
   * commands.entity(entity).tryInsert(Hazard({ owner }));
   * ```
   */
  tryInsert(...bundle: readonly Bundle[]): this {
    return insert(this, this.sink, bundle, false, true);
  }

  /**
   * Adds the components that the entity lacks, and leaves the others as they are.
   *
   * @example
   * ```ts
   * commands.entity(fish).insertIfNew(Shield({ seconds: 3 }));
   * ```
   */
  insertIfNew(...bundle: readonly Bundle[]): this {
    return insert(this, this.sink, bundle, true, false);
  }

  /**
   * Like `insertIfNew`, but does nothing if the entity has been despawned.
   *
   * @example
   * ```ts
   * yield seconds(1);
   * commands.entity(entity).tryInsertIfNew(Lifetime({ seconds: 2 }));
   * ```
   */
  tryInsertIfNew(...bundle: readonly Bundle[]): this {
    return insert(this, this.sink, bundle, true, true);
  }

  /**
   * Inserts the components into the entity and all its descendants.
   *
   * @example
   * ```ts
   * commands.entity(entity).insertRecursive(Disabled());
   * ```
   */
  insertRecursive(bundle: Bundle, relationship: AnyRelationship = ChildOf): this {
    const action = "insert recursively";
    const { values, related } = flatten(action, [bundle]);
    if (related.length > 0) throw new EcsError("invalid", `Cannot ${action}: the bundle spawns other entities`);
    this.sink.submit({ op: "insert", entity: this.id, values, via: relationshipOf(action, relationship) });
    return this;
  }

  /**
   * Passes a copy of the component to `change`, and inserts the result. It works on immutable components too, and does
   * nothing if the entity lacks the component.
   *
   * @example
   * ```ts
   * commands.entity(fish).modify(Velocity, (velocity) => velocity.y -= 400);
   * ```
   */
  modify<F extends Fields>(type: ComponentType<F>, change: (data: Data<F>) => void): this {
    this.commands.queue(({ world }) => void world.entity(this.id).modify(type, change));
    return this;
  }

  /**
   * Removes the components. The components that they require stay.
   *
   * @example
   * ```ts
   * commands.entity(entity).remove(Hazard, Lifetime);
   * ```
   */
  remove(...types: readonly Component[]): this {
    return remove(this, this.sink, types);
  }

  /**
   * Like `remove`, but does not warn if the entity has been despawned.
   *
   * @example
   * ```ts
   * yield seconds(1);
   * commands.entity(entity).tryRemove(Hazard);
   * ```
   */
  tryRemove(...types: readonly Component[]): this {
    return remove(this, this.sink, types, undefined, true);
  }

  /**
   * Removes the components, and also the components that they require.
   *
   * @example
   * ```ts
   * // Transform requires GlobalTransform, so this removes both.
   * commands.entity(entity).removeWithRequires(Transform);
   * ```
   */
  removeWithRequires(...types: readonly Component[]): this {
    return remove(this, this.sink, types, "withRequires");
  }

  /**
   * Removes the components from the entity and all its descendants.
   *
   * @example
   * ```ts
   * commands.entity(entity).removeRecursive([Hazard, Collider]);
   * ```
   */
  removeRecursive(types: Component | readonly Component[], relationship: AnyRelationship = ChildOf): this {
    const via = relationshipOf("remove recursively", relationship);
    this.sink.submit({ op: "remove", entity: this.id, types: schemasOf("remove", [types].flat()), via });
    return this;
  }

  /**
   * Removes every component except these and the components that they require.
   *
   * @example
   * ```ts
   * commands.entity(entity).retain(Sprite, Transform);
   * ```
   */
  retain(...types: readonly Component[]): this {
    return remove(this, this.sink, types, "allBut");
  }

  /**
   * Removes every component. The entity stays alive.
   *
   * @example
   * ```ts
   * commands.entity(entity).clear();
   * ```
   */
  clear(): this {
    return this.retain();
  }

  /**
   * Despawns the entity, and then its descendants. If its id was allocated but never spawned, the id is released.
   *
   * @example
   * ```ts
   * commands.entity(entity).despawn();
   * ```
   */
  despawn(): void {
    const { sink, id: entity } = this;
    if (!sink.fastPaths?.despawn(entity)) sink.submit({ op: "despawn", entity });
  }

  /**
   * Like `despawn`, but does not warn if the entity has already been despawned.
   *
   * @example
   * ```ts
   * yield seconds(3);
   * commands.entity(entity).tryDespawn();
   * ```
   */
  tryDespawn(): void {
    this.sink.submit({ op: "despawn", entity: this.id, quiet: true });
  }

  /**
   * Like `despawn`, but the entity's id stays allocated, so that `spawn` can use it again and stored copies of the id
   * then name the new entity. A mod can keep only the ids of its own entities.
   *
   * @example
   * ```ts
   * const boat = commands.spawn(Transform({ x: 300, y: 80 }));
   * commands.entity(boat).despawnKeepingId();
   * yield seconds(3);
   * commands.entity(boat).spawn(Transform({ x: 100, y: 80 }));
   * ```
   */
  despawnKeepingId(): this {
    this.sink.submit({ op: "despawn", entity: this.id, keepId: true });
    return this;
  }

  /**
   * Links the sources to this entity. They go into its list of sources at `index`, or by default at the end. A source
   * that was linked to another entity keeps the relationship's other fields.
   *
   * @example
   * ```ts
   * const flag = commands.spawn(Transform({ y: -20 }), Sprite({ image: "flag.svg" }));
   * commands.entity(entity).addRelated(ChildOf, [flag]);
   * ```
   */
  addRelated(relationship: AnyRelationship, sources: readonly Entity[], index?: number): this {
    if (index !== undefined && !(Number.isInteger(index) && index >= 0)) {
      throw new EcsError("invalid", `Cannot link entities: the index must be a whole number, got ${describe(index)}`);
    }
    relate(this.sink, this.id, relationship, sources, index ?? "end");
    return this;
  }

  /**
   * Makes these the entity's only sources, in this order. The others lose their link.
   *
   * @example
   * ```ts
   * commands.entity(entity).replaceRelated(ChildOf, [other]);
   * ```
   */
  replaceRelated(relationship: AnyRelationship, sources: readonly Entity[]): this {
    relate(this.sink, this.id, relationship, sources, "replace");
    return this;
  }

  /**
   * Despawns the entity's sources, which by default are its children. The entity itself stays.
   *
   * @example
   * ```ts
   * commands.entity(entity).despawnRelated();
   * ```
   */
  despawnRelated(relationship: AnyRelationship = ChildOf): this {
    const via = relationshipOf("despawn related entities", relationship);
    this.sink.submit({ op: "despawnRelated", entity: this.id, via });
    return this;
  }

  /**
   * Spawns a copy of the entity, and returns its id immediately.
   *
   * @example
   * ```ts
   * const twin = commands.entity(entity).clone({ linked: true });
   * commands.entity(twin).insert(Velocity({ x: -200 }));
   * ```
   */
  clone(options: CloneOptions = {}): Entity {
    const parts = parseCloneOptions(options);
    const target = this.sink.backend.allocate();
    this.sink.submit({ op: "clone", entity: this.id, target, mode: "clone", ...parts });
    return target;
  }

  /**
   * Copies components to another entity.
   *
   * @example
   * ```ts
   * commands.entity(entity).copyTo(other, { allow: [Sprite] });
   * ```
   */
  copyTo(target: Entity, options: CloneOptions = {}): this {
    transfer(this.sink, this.id, "copy", target, options);
    return this;
  }

  /**
   * Moves components to another entity. A component that a remaining one requires is copied instead of moved. Moving
   * `Children`, or the inverse of any relationship, links its sources to the other entity.
   *
   * @example
   * ```ts
   * commands.entity(fish).moveTo(owner, { allow: [Shield] });
   * ```
   */
  moveTo(target: Entity, options: Pick<CloneOptions, "allow" | "deny"> = {}): this {
    checkKeys("move components", options, ["allow", "deny"]);
    transfer(this.sink, this.id, "move", target, options);
    return this;
  }

  /**
   * Spawns an observer of the events that reach this entity, and returns it. It is despawned with this entity.
   *
   * @example
   * ```ts
   * commands.entity(entity).observe(End, ({ commands }) => commands.trigger(Shake({ strength: 4 })));
   * ```
   */
  observe<
    T extends Observable,
    Q extends QueryDeclarations = NoFields,
    R extends ResourceDeclarations = NoFields,
    M extends ReaderDeclarations = NoFields,
    L = undefined,
  >(event: T, observer: OrRun<Omit<ObserverDefinition<X, Q, R, M, L, T>, "watch">>): Entity {
    const definition = { ...asDefinition(observer), watch: [this.id] };
    return this.commands.addObserver(event, definition as ObserverDefinition<X, Q, R, M, L, T>);
  }

  /**
   * Starts a coroutine that ends when this entity is despawned, and returns the coroutine's entity.
   *
   * @example
   * ```ts
   * commands.entity(entity).startCoroutine(function* ({ commands }) {
   *   yield seconds(1);
   *   commands.entity(entity).insert(Hazard({ owner }));
   * });
   * ```
   */
  startCoroutine<
    Q extends QueryDeclarations = NoFields,
    R extends ResourceDeclarations = NoFields,
    M extends ReaderDeclarations = NoFields,
    L = undefined,
  >(coroutine: OrRun<CoroutineDefinition<X, Q, R, M, L>>): Entity {
    return startCoroutine(this.sink, coroutine, this.id);
  }
}

// These are functions and not private methods, because private methods would make each `entity(id)` slower to create.

function insert<C extends { id: Entity }>(
  self: C,
  sink: CommandSink,
  bundle: readonly Bundle[],
  ifNew: boolean,
  quiet: boolean,
): C {
  const { values, related } = flatten("insert", bundle);
  if (quiet && related.length > 0) insertIfAlive(sink, self.id, bundle, ifNew);
  else {
    if (ifNew || !sink.fastPaths?.insert(self.id, values)) {
      sink.submit({ op: "insert", entity: self.id, values, ifNew, quiet });
    }
    if (related.length > 0) spawnRelated(sink, self.id, related);
  }
  return self;
}

/**
 * Queues the insert as a custom command, because the related entities must not be spawned if this entity is gone by
 * then.
 */
function insertIfAlive(sink: CommandSink, entity: Entity, bundle: Bundle, ifNew: boolean): void {
  sink.factory.commands(sink.backend, sink.submit).queue(({ world }) => {
    if (world.isAlive(entity)) world.entity(entity)[ifNew ? "insertIfNew" : "insert"](bundle);
  });
}

function remove<C extends { id: Entity }>(
  self: C,
  sink: CommandSink,
  types: readonly Component[],
  mode?: RemoveCommand["mode"],
  quiet?: boolean,
): C {
  const schemas = schemasOf("remove", types);
  if (mode || !sink.fastPaths?.remove(self.id, schemas)) {
    sink.submit({ op: "remove", entity: self.id, types: schemas, mode, quiet });
  }
  return self;
}

function relate(
  sink: CommandSink,
  entity: Entity,
  relationship: AnyRelationship,
  given: readonly Entity[],
  index: RelateCommand["index"],
): void {
  const via = relationshipOf("link entities", relationship);
  if (!Array.isArray(given)) {
    throw new EcsError("invalid", `Cannot link entities: expected a list of sources, got ${describe(given)}`);
  }
  const sources = given.map((source) => checkEntity("link entities", source));
  sink.submit({ op: "relate", entity, via, sources, index });
}

function transfer(
  sink: CommandSink,
  entity: Entity,
  mode: "copy" | "move",
  target: Entity,
  options: CloneOptions,
): void {
  sink.submit({
    op: "clone",
    entity,
    target: checkEntity(`${mode} components`, target),
    mode,
    ...parseCloneOptions(options),
  });
}

function schemasOf(action: string, types: readonly Component[]): Schema[] {
  if (types.length === 1) return [schemaOf(action, types[0], "component")];
  return types.map((type) => schemaOf(action, type, "component"));
}

function parseCloneOptions(options: CloneOptions): Pick<CloneCommand, keyof CloneOptions> {
  checkKeys("clone", options, ["allow", "deny", "linked", "observers"]);
  const { allow, deny, linked, observers } = options;
  return { allow: allow && schemasOf("clone", allow), deny: deny && schemasOf("clone", deny), linked, observers };
}
