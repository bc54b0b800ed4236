/** Defines component and resource types, and works out the components that a component requires. */
import type { Context, QueryDeclarations } from "../api/context.ts";
import type { Entity } from "../entity.ts";
import { checkKeys, describe, EcsError } from "../error.ts";
import {
  type AnyType,
  checkValue,
  createSchema,
  createType,
  createValue,
  type Data,
  type Definition,
  type Fields,
  type Init,
  type NoFields,
  PHASES,
  type Schema,
  schemaOf,
  type Type,
  type Value,
} from "./schema.ts";

/** A type of component. Call it to make a value: `Health({ points: 3 })`. */
export type ComponentType<F extends Fields = Fields, Mutable extends boolean = boolean> = Type<"component", F, Mutable>;
/** A type of resource: data of which a world holds at most one. */
export type ResourceType<F extends Fields = Fields> = Type<"resource", F, true>;

/**
 * What a hook, or an observer of a lifecycle event such as `Add`, receives in its context.
 * @internal
 */
export interface LifecycleContext<F extends Fields> {
  /** The entity that has the component. */
  readonly entity: Entity;
  /** The component's data: the new value for add and insert, and the old value for replace, remove and despawn. */
  readonly value: Readonly<Data<F>>;
}

/**
 * The functions that a component runs on its own lifecycle events. They all share the access that `queries` declares.
 */
export type Hooks<F extends Fields, Q extends QueryDeclarations, X> =
  & { readonly queries?: Q }
  & { readonly [P in (typeof PHASES)[number]]?: (context: Context<X, Q> & LifecycleContext<F>) => void };

/** A required component: either a type, which is inserted with its defaults, or a value. */
export type Requirement = AnyType<"component"> | Value<"component">;

/**
 * What {@link defineComponent} takes.
 * @internal
 */
export interface ComponentDefinition<F extends Fields, I extends boolean, Q extends QueryDeclarations, X>
  extends Definition<F> {
  /**
   * Components that are inserted with this one if the entity lacks them. Pass a function to name types that are defined
   * further down the file.
   */
  readonly requires?: readonly Requirement[] | (() => readonly Requirement[]);
  /** An immutable component changes only by being inserted again, so its hooks and observers see every change. */
  readonly immutable?: I;
  /** Like `Disabled`, a disabling component hides its entity from every query that does not name the component. */
  readonly disabling?: boolean;
  /** Functions that run when this component is added, inserted, replaced or removed, or its entity is despawned. */
  readonly hooks?: Hooks<NoInfer<F>, Q, X>;
  /**
   * What a clone of the entity gets: a copy of this component (the default), nothing, or the data that a function
   * returns. If the function returns nothing, the clone lacks the component.
   */
  readonly clone?:
    | "copy"
    | "ignore"
    | ((context: Context<X> & LifecycleContext<NoInfer<F>> & { readonly clone: Entity }) => Init<NoInfer<F>> | void);
}

/**
 * Defines a type of component. Without `fields` it is a marker.
 *
 * @example
 * ```ts
 * const Health = defineComponent({
 *   id: "01MA9D737TVV7NDAMARP72QYYT",
 *   name: "Health",
 *   fields: { points: field.i32(3) },
 * });
 * commands.spawn(Health({ points: 5 }));
 * ```
 */
export function defineComponent<
  F extends Fields = NoFields,
  I extends boolean = false,
  Q extends QueryDeclarations = NoFields,
  X = unknown,
>(definition: ComponentDefinition<F, I, Q, X>): ComponentType<F, I extends true ? false : true> {
  const action = `define component ${describe(definition?.name)}`;
  checkKeys(action, definition, ["id", "name", "fields", "requires", "immutable", "disabling", "hooks", "clone"]);
  const schema = createSchema("component", definition);
  const { requires, hooks, clone } = definition;
  if (hooks) checkKeys(`${action} with these hooks`, hooks, [...PHASES, "queries"]);
  if (clone !== undefined && clone !== "copy" && clone !== "ignore" && typeof clone !== "function") {
    throw new EcsError("invalid", `Cannot ${action}: clone must be "copy", "ignore" or a function`);
  }
  schema.immutable = definition.immutable === true;
  schema.hooks = hooks;
  schema.clone = clone;
  if (typeof requires === "function") schema.requires = () => requirementValues(action, requires());
  else if (requires !== undefined) {
    const values = requirementValues(action, requires);
    schema.requires = () => values;
  }
  return createType(schema);
}

/**
 * Defines a type of resource: data of which a world holds at most one.
 *
 * @example
 * ```ts
 * const Tide = defineResource({ id: "01MA9D74N5YG5VYTWZZP1W178N", name: "Tide", fields: { level: field.f64() } });
 * commands.insertResource(Tide({ level: 40 }));
 * ```
 */
export function defineResource<F extends Fields = NoFields>(definition: Definition<F>): ResourceType<F> {
  checkKeys(`define resource ${describe(definition?.name)}`, definition, ["id", "name", "fields"]);
  return createType(createSchema("resource", definition));
}

function requirementValues(action: string, requirements: readonly Requirement[]): Value[] {
  if (!Array.isArray(requirements)) {
    throw new EcsError("invalid", `Cannot ${action}: requires must be a list, got ${describe(requirements)}`);
  }
  return requirements.map((each) =>
    typeof each === "function"
      ? createValue(schemaOf(action, each, "component"), undefined)
      : checkValue(action, each, "component")
  );
}

/**
 * Lists the components that a component requires, directly or indirectly. If several give a value for one type, a
 * direct requirement wins, and otherwise the first that is found depth first.
 */
export function requirementsOf(root: Schema): readonly Value[] {
  const known = new Map<Schema, Value[]>();
  const visit = (schema: Schema, path: readonly Schema[]): Value[] => {
    const start = path.findIndex(({ id }) => id === schema.id);
    if (start >= 0) {
      const cycle = [...path.slice(start), schema].map(({ name }) => name).join(" → ");
      throw new EcsError("cycle", `Cannot register component "${root.name}": its requirements form a cycle: ${cycle}`);
    }
    let all = known.get(schema);
    if (!all) {
      const direct = schema.requires?.() ?? [];
      const found = new Map<string, Value>();
      for (const value of [...direct, ...direct.flatMap((each) => visit(each.schema, [...path, schema]))]) {
        if (!found.has(value.schema.id)) found.set(value.schema.id, value);
      }
      known.set(schema, all = [...found.values()]);
    }
    return all;
  };
  return visit(root, []);
}
