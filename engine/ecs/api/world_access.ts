/**
 * Direct access to a world: `WorldAccess` and `EntityAccess`, which read it and apply commands immediately. `World`, a
 * mod's `mod` and every context's `world` are built on them.
 */
import { checkEntity, type Entity, type EntityStatus, isEntity, notAliveError, type SystemId } from "../entity.ts";
import { EcsError } from "../error.ts";
import type { ComponentType, ResourceType } from "../schema/component.ts";
import { type AnyRelationship, ChildOf, relationshipOf } from "../schema/relationship.ts";
import {
  type AnyType,
  createType,
  type Data,
  decodeCells,
  type Fields,
  type Init,
  type NoFields,
  type Schema,
  schemaOf,
} from "../schema/schema.ts";
import { asDefinition, errorHandlerRoutine, oneShotRoutine, systemCommand } from "./routine_kinds.ts";
import { Commands } from "./commands.ts";
import type { QueryDeclarations, ReaderDeclarations, ResourceDeclarations } from "./context.ts";
import type { ErrorHandler, OneShotDefinition, OrRun, SystemDefinition } from "./definitions.ts";
import { EntityCommands } from "./entity_commands.ts";
import type { Backend } from "./ports.ts";
import type { Row } from "./query.ts";
import type { ContextFactory } from "./routine.ts";
import { type AccessTerm, type Filter, type HasTerm, query } from "./terms.ts";

/** The part of {@link WorldAccess} that only reads, which every context has as `world`. */
export type WorldView = Pick<
  WorldAccess,
  | "isAlive"
  | "status"
  | "get"
  | "has"
  | "resource"
  | "componentsOf"
  | "componentById"
  | "related"
  | "ancestors"
  | "descendants"
  | "creditOf"
  | "hash"
>;

/**
 * Reads a world, and changes it immediately: each change's hooks, observers and their commands finish before it
 * returns.
 *
 * @example
 * ```ts
 * function spawnLamp(target: WorldAccess, x: number): Entity {
 *   return target.spawn(Transform({ x, y: 60 }), Sprite({ image: "lamp.svg" }));
 * }
 * commands.queue(({ world }) => console.log(world.isAlive(spawnLamp(world, 100)))); // true
 * ```
 */
export class WorldAccess<X = unknown> extends Commands<X> {
  /** @internal */
  constructor(backend: Backend) {
    super({
      backend,
      factory: CONTEXT_FACTORY,
      isDirect: true,
      fastPaths: backend.fastPaths,
      submit: (command) => backend.apply(command),
    });
  }

  /**
   * Whether the entity is spawned, and not yet despawned.
   *
   * @example
   * ```ts
   * if (world.isAlive(entity)) commands.entity(entity).insert(Hazard({ owner }));
   * ```
   */
  isAlive(entity: Entity | null): boolean {
    return this.status(entity) === "alive";
  }

  /**
   * Whether the entity is alive, allocated but not spawned yet, or despawned.
   *
   * @example
   * ```ts
   * const shot = commands.spawn(Transform());
   * console.log(world.status(shot)); // "not-spawned", until the command is applied
   * ```
   */
  status(entity: Entity | null): EntityStatus {
    return isEntity(entity) ? this.sink.backend.status(entity) : "despawned";
  }

  /**
   * A read-only copy of a component, if the entity is alive and has it. For many entities, a query is faster.
   *
   * @example
   * ```ts
   * const at = world.get(fish, Transform);
   * if (at) commands.spawn(Transform({ x: at.x, y: at.y - 100 }), Velocity({ y: 300 }));
   * ```
   */
  get<F extends Fields>(entity: Entity | null, type: ComponentType<F>): Readonly<Data<F>> | undefined {
    const schema = schemaOf("get a component", type, "component");
    return isEntity(entity) ? this.#read(entity, schema) : undefined;
  }

  /**
   * Whether the entity is alive and has the component.
   *
   * @example
   * ```ts
   * if (!world.has(fish, Shield)) commands.trigger(Strike({ by: owner }), fish);
   * ```
   */
  has(entity: Entity | null, type: AnyType<"component">): boolean {
    const schema = schemaOf("look for a component", type, "component");
    return isEntity(entity) && this.sink.backend.has(entity, schema);
  }

  /**
   * A read-only copy of a resource, if the world has it.
   *
   * @example
   * ```ts
   * yield until(() => world.resource(Round)?.phase === "playing");
   * ```
   */
  resource<F extends Fields>(type: ResourceType<F>): Readonly<Data<F>> | undefined {
    return this.#read(null, schemaOf("get a resource", type, "resource"));
  }

  /**
   * The types of the entity's components, in the order of their ids.
   *
   * @example
   * ```ts
   * console.log(world.componentsOf(entity).map(({ name }) => name));
   * ```
   */
  componentsOf(entity: Entity): ComponentType[] {
    return this.sink.backend.componentsOf(checkEntity("list components", entity)).map(componentType);
  }

  /**
   * The type of component with this ULID, if it has been used or registered. Use it for a type that you cannot import.
   *
   * @example
   * ```ts
   * const Sway = world.componentById("01KCXW5Q3M8T0V6R2N9B4D7FGH");
   * if (Sway) commands.entity(entity).remove(Sway);
   * ```
   */
  componentById(id: string): ComponentType | undefined {
    const schema = this.sink.backend.lookUp(String(id).toUpperCase());
    return schema?.kind === "component" ? componentType(schema) : undefined;
  }

  /**
   * The entities that link to this one, in order. By default these are its children.
   *
   * @example
   * ```ts
   * const [item] = world.related(fish, HeldBy);
   * ```
   */
  related(entity: Entity, relationship: AnyRelationship = ChildOf): readonly Entity[] {
    relationshipOf("list related entities", relationship);
    return this.get(entity, relationship.inverse)?.entities ?? [];
  }

  /**
   * The entity's parent, then that one's parent, and so on.
   *
   * @example
   * ```ts
   * const root = world.ancestors(entity).at(-1) ?? entity;
   * ```
   */
  ancestors(entity: Entity, relationship: AnyRelationship = ChildOf): readonly Entity[] {
    const action = "list ancestors";
    return this.sink.backend.walk(checkEntity(action, entity), relationshipOf(action, relationship), "up");
  }

  /**
   * The entity's children, their children and so on, depth first.
   *
   * @example
   * ```ts
   * for (const part of world.descendants(entity)) commands.entity(part).remove(Hazard);
   * ```
   */
  descendants(entity: Entity, relationship: AnyRelationship = ChildOf): readonly Entity[] {
    const action = "list descendants";
    return this.sink.backend.walk(checkEntity(action, entity), relationshipOf(action, relationship), "down");
  }

  /**
   * Who spawned the entity: `<mod id>/<credit>`, with either part left out if there is none.
   *
   * @example
   * ```ts
   * if (world.creditOf(entity).startsWith(`${mod.id}/`)) commands.entity(entity).despawn();
   * ```
   */
  creditOf(entity: Entity): string {
    return this.sink.backend.creditOf(checkEntity("look up credit", entity));
  }

  /**
   * A digest of every entity, component and resource, and of the tick. Equal worlds give equal digests.
   *
   * @example
   * ```ts
   * console.log(`tick ${time.tick}: ${world.hash()}`);
   * ```
   */
  hash(): string {
    return this.sink.backend.hash();
  }

  /**
   * Returns direct access to one entity, whose changes are applied immediately.
   *
   * @example
   * ```ts
   * const lamp = mod.spawn(Transform({ x: 100, y: 60 }));
   * mod.entity(lamp).insert(Sprite({ image: "lamp.svg" }));
   * ```
   */
  override entity(entity: Entity): EntityAccess<X> {
    return new EntityAccess(this.sink, this, checkEntity("use entity(…)", entity));
  }

  /**
   * Registers types before their first use, so that `componentById` finds them and any error in them is thrown now.
   *
   * @example
   * ```ts
   * const Sticky = defineComponent({ id: "01MA9D7GSBEVB1RQBJE4GS306V", name: "Sticky" });
   * mod.register(Sticky);
   * ```
   */
  register(...types: readonly AnyType[]): void {
    for (const type of types) {
      this.sink.backend.register(schemaOf("register", type, type?.schema?.kind ?? "component"));
    }
  }

  /**
   * Adds a system to a stage, or to a named schedule.
   *
   * @example
   * ```ts
   * mod.addSystem({
   *   name: "sink",
   *   stage: "update",
   *   queries: { shots: query(write(Velocity), withAll(Projectile)) },
   *   run({ shots, time }) {
   *     shots.each((velocity) => velocity.y += 200 * time.delta);
   *   },
   * });
   * ```
   */
  addSystem<
    Q extends QueryDeclarations = NoFields,
    R extends ResourceDeclarations = NoFields,
    M extends ReaderDeclarations = NoFields,
    L = undefined,
    E extends boolean = false,
  >(system: SystemDefinition<X, Q, R, M, L, E>): void {
    this.sink.submit(systemCommand(CONTEXT_FACTORY, system));
  }

  /**
   * Runs a one-shot system, applies its commands, and returns its output.
   *
   * @example
   * ```ts
   * const roll = mod.registerSystem(({ random }, sides: number) => random.int(1, sides));
   * const result = mod.runSystem(roll, 6);
   * ```
   */
  override runSystem<In, Out>(system: SystemId<In, Out>, ...input: In extends void ? [] : [input: NoInfer<In>]): Out {
    return this.sink.submit({
      op: "runSystem",
      entity: checkEntity("run a system", system),
      input: input[0],
    }) as Out;
  }

  /**
   * Runs code with declared access once, applies its commands, and returns its output.
   *
   * @example
   * ```ts
   * const players = mod.run({ queries: { all: query(withAll(Fish)) }, run: ({ all }) => all.count() });
   * ```
   */
  run<
    Out,
    Q extends QueryDeclarations = NoFields,
    R extends ResourceDeclarations = NoFields,
    M extends ReaderDeclarations = NoFields,
    L = undefined,
  >(system: OrRun<Omit<OneShotDefinition<X, Q, R, M, L, false, void, Out>, "exclusive">>): Out {
    const definition = asDefinition(system);
    let output: unknown;
    // The output is captured in a variable and never crosses the sandbox bridge, so it need not be JSON.
    const run = (context: never): void => void (output = definition.run(context));
    this.sink.submit({ op: "run", routine: oneShotRoutine(CONTEXT_FACTORY, "system", { ...definition, run }) });
    return output as Out;
  }

  /**
   * Returns read-only copies of all the rows that match. In a system, declare a query instead.
   *
   * @example
   * ```ts
   * for (const [{ seat }, entity] of mod.query(read(Fish))) console.log(`seat ${seat} is entity ${entity}`);
   * ```
   */
  query<const T extends readonly (AccessTerm<"component", Fields, "read"> | HasTerm | Filter)[]>(
    ...terms: T
  ): Row<T>[] {
    const rows: unknown[][] = [];
    this.run({
      queries: { all: query(...terms as readonly Filter[]) },
      run: ({ all }) =>
        all.each((...row: unknown[]) => {
          rows.push(row.map((item) => typeof item === "object" ? Object.freeze({ ...item }) : item));
        }),
    });
    return rows as Row<T>[];
  }

  /**
   * Sets the function that is called when a queued command fails. Without a handler, a mod logs the error, and a
   * `World` throws it once the current operation has finished. A `World`'s handler also receives the errors that its
   * systems and observers throw.
   *
   * @example
   * ```ts
   * mod.setErrorHandler(({ error }) => {
   *   if (!(error instanceof EcsError && error.code === "despawned")) console.error(error.message);
   * });
   * ```
   */
  setErrorHandler(handler: ErrorHandler<X>): void {
    this.sink.submit({ op: "setErrorHandler", routine: errorHandlerRoutine(CONTEXT_FACTORY, handler) });
  }

  #read<T>(entity: Entity | null, schema: Schema): T | undefined {
    const cells = this.sink.backend.read(entity, schema);
    return cells && Object.freeze(decodeCells(schema, cells)) as T;
  }
}

/**
 * Makes changes to one entity that are applied immediately, and so can return results.
 *
 * @example
 * ```ts
 * commands.queue(({ world }) => {
 *   const shield = world.entity(fish).insert(Shield({ seconds: 2 })).take(Shield);
 *   console.log(shield?.seconds); // 2
 * });
 * ```
 */
export class EntityAccess<X = unknown> extends EntityCommands<X> {
  /**
   * Removes a component, and returns the data that it had.
   *
   * @example
   * ```ts
   * commands.queue(({ world }) => {
   *   const shield = world.entity(fish).take(Shield);
   *   if (shield) console.log(`${shield.seconds} seconds were left`);
   * });
   * ```
   */
  take<F extends Fields>(type: ComponentType<F>): Data<F> | undefined {
    const data = this.#copy("take", type);
    if (data) this.remove(type);
    return data;
  }

  /**
   * A read-only copy of a component, which is inserted first if the entity lacks it.
   *
   * @example
   * ```ts
   * commands.queue(({ world }) => console.log(world.entity(fish).getOrInsert(Shield, { seconds: 2 }).seconds));
   * ```
   */
  getOrInsert<F extends Fields>(type: ComponentType<F>, init?: Init<F>): Readonly<Data<F>> {
    const data = this.insertIfNew(type(init)).#copy("get", type);
    if (data) return Object.freeze(data);
    throw new EcsError("missing", `Cannot get ${type.name}: a hook or observer removed it as soon as it was inserted`);
  }

  /**
   * Passes a copy of the component to `change`, and inserts the result immediately. It does nothing if the entity lacks
   * the component.
   *
   * @example
   * ```ts
   * commands.queue(({ world }) => void world.entity(fish).modify(Velocity, (velocity) => velocity.y -= 400));
   * ```
   */
  override modify<F extends Fields>(type: ComponentType<F>, change: (data: Data<F>) => void): this {
    const data = this.#copy("modify", type);
    if (!data) return this;
    change(data);
    return this.insert(type(data));
  }

  #copy<F extends Fields>(verb: string, type: ComponentType<F>): Data<F> | undefined {
    const { backend } = this.sink;
    const schema = schemaOf(`${verb} a component`, type, "component");
    const cells = backend.read(this.id, schema);
    const status = cells ? "alive" : backend.status(this.id);
    if (status !== "alive") throw notAliveError(`${verb} ${schema.name}`, this.id, status);
    return cells && decodeCells(schema, cells) as Data<F>;
  }
}

function componentType(schema: Schema): ComponentType {
  return (schema.type ?? createType(schema)) as ComponentType;
}

/** Creates the `commands` and `world` of every context. */
export const CONTEXT_FACTORY: ContextFactory = {
  commands: (backend, submit) =>
    new Commands({ backend, factory: CONTEXT_FACTORY, isDirect: false, fastPaths: undefined, submit }),
  world: (backend) => new WorldAccess(backend),
};
