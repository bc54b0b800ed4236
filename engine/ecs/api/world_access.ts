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

/** A world that can be read, and changed at once: each change has set off all that it will before it returns. */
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

  /** Whether the entity is spawned, and not yet despawned. */
  isAlive(entity: Entity | null): boolean {
    return this.status(entity) === "alive";
  }

  /** Tells an entity that is not spawned yet from one that is gone. */
  status(entity: Entity | null): EntityStatus {
    return isEntity(entity) ? this.sink.backend.status(entity) : "despawned";
  }

  /** A read-only copy of a component, if the entity is alive and has it. For many entities, a query is faster. */
  get<F extends Fields>(entity: Entity | null, type: ComponentType<F>): Readonly<Data<F>> | undefined {
    const schema = schemaOf("get a component", type, "component");
    return isEntity(entity) ? this.#read(entity, schema) : undefined;
  }

  /** Whether the entity is alive and has the component. */
  has(entity: Entity | null, type: AnyType<"component">): boolean {
    const schema = schemaOf("look for a component", type, "component");
    return isEntity(entity) && this.sink.backend.has(entity, schema);
  }

  /** A read-only copy of a resource, if the world has it. */
  resource<F extends Fields>(type: ResourceType<F>): Readonly<Data<F>> | undefined {
    return this.#read(null, schemaOf("get a resource", type, "resource"));
  }

  /** The types of the entity's components, in the order of their ids. */
  componentsOf(entity: Entity): ComponentType[] {
    return this.sink.backend.componentsOf(checkEntity("list components", entity)).map(componentType);
  }

  /** The type of component with this ULID, if the world knows one. */
  componentById(id: string): ComponentType | undefined {
    const schema = this.sink.backend.lookUp(String(id).toUpperCase());
    return schema?.kind === "component" ? componentType(schema) : undefined;
  }

  /** The entity's sources in order: by default, its children. */
  related(entity: Entity, relationship: AnyRelationship = ChildOf): readonly Entity[] {
    relationshipOf("list related entities", relationship);
    return this.get(entity, relationship.inverse)?.entities ?? [];
  }

  /** The entity's parent, then that one's parent, and so on. */
  ancestors(entity: Entity, relationship: AnyRelationship = ChildOf): readonly Entity[] {
    const action = "list ancestors";
    return this.sink.backend.walk(checkEntity(action, entity), relationshipOf(action, relationship), "up");
  }

  /** Everything below the entity, depth first. */
  descendants(entity: Entity, relationship: AnyRelationship = ChildOf): readonly Entity[] {
    const action = "list descendants";
    return this.sink.backend.walk(checkEntity(action, entity), relationshipOf(action, relationship), "down");
  }

  /** Who spawned the entity: `<mod id>/<credit>`, with either part left out if there is none. */
  creditOf(entity: Entity): string {
    return this.sink.backend.creditOf(checkEntity("look up credit", entity));
  }

  /** A digest of every entity, component and resource, and of the tick. Equal worlds give equal digests. */
  hash(): string {
    return this.sink.backend.hash();
  }

  /** Direct access to one entity. */
  override entity(entity: Entity): EntityAccess<X> {
    return new EntityAccess(this.sink, this, checkEntity("use entity(…)", entity));
  }

  /** Makes types known before their first use, so that `componentById` finds them and their faults show now. */
  register(...types: readonly AnyType[]): void {
    for (const type of types) {
      this.sink.backend.register(schemaOf("register", type, type?.schema?.kind ?? "component"));
    }
  }

  /** Adds a system to a stage, or to a named schedule. */
  addSystem<
    Q extends QueryDeclarations = NoFields,
    R extends ResourceDeclarations = NoFields,
    M extends ReaderDeclarations = NoFields,
    L = undefined,
    E extends boolean = false,
  >(system: SystemDefinition<X, Q, R, M, L, E>): void {
    this.sink.submit(systemCommand(CONTEXT_FACTORY, system));
  }

  /** Runs a one-shot system, applies its commands, and returns its output. */
  override runSystem<In, Out>(system: SystemId<In, Out>, ...input: In extends void ? [] : [input: NoInfer<In>]): Out {
    return this.sink.submit({
      op: "runSystem",
      entity: checkEntity("run a system", system),
      input: input[0],
    }) as Out;
  }

  /** Runs code with declared access once, applies its commands, and returns its output. */
  run<
    Out,
    Q extends QueryDeclarations = NoFields,
    R extends ResourceDeclarations = NoFields,
    M extends ReaderDeclarations = NoFields,
    L = undefined,
  >(system: OrRun<Omit<OneShotDefinition<X, Q, R, M, L, false, void, Out>, "exclusive">>): Out {
    const definition = asDefinition(system);
    let output: unknown;
    // The output stays on this side of any bridge, so it need not be JSON.
    const run = (context: never): void => void (output = definition.run(context));
    this.sink.submit({ op: "run", routine: oneShotRoutine(CONTEXT_FACTORY, "system", { ...definition, run }) });
    return output as Out;
  }

  /** Copies of all the rows that match. */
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
   * Chooses what happens when a queued command fails. Without a handler, a mod logs the error, and a `World` throws it
   * once the work in hand is done. A `World`'s handler is also told when one of its systems or observers throws.
   */
  setErrorHandler(handler: ErrorHandler<X>): void {
    this.sink.submit({ op: "setErrorHandler", routine: errorHandlerRoutine(CONTEXT_FACTORY, handler) });
  }

  #read<T>(entity: Entity | null, schema: Schema): T | undefined {
    const cells = this.sink.backend.read(entity, schema);
    return cells && Object.freeze(decodeCells(schema, cells)) as T;
  }
}

/** Changes to one entity that take effect at once, and so can give results. */
export class EntityAccess<X = unknown> extends EntityCommands<X> {
  /** Removes a component, and returns the data that it had. */
  take<F extends Fields>(type: ComponentType<F>): Data<F> | undefined {
    const data = this.#copy("take", type);
    if (data) this.remove(type);
    return data;
  }

  /** A read-only copy of a component, which is inserted first if the entity lacks it. */
  getOrInsert<F extends Fields>(type: ComponentType<F>, init?: Init<F>): Readonly<Data<F>> {
    const data = this.insertIfNew(type(init)).#copy("get", type);
    if (data) return Object.freeze(data);
    throw new EcsError("missing", `Cannot get ${type.name}: a hook or observer removed it as soon as it was inserted`);
  }

  /** Changes a component's data at once. */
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

/** The context's `commands` and `world`. */
export const CONTEXT_FACTORY: ContextFactory = {
  commands: (backend, submit) =>
    new Commands({ backend, factory: CONTEXT_FACTORY, isDirect: false, fastPaths: undefined, submit }),
  world: (backend) => new WorldAccess(backend),
};
