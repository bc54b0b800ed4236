/** Defines relationship types, which link a source entity to a target, and the built-in `ChildOf` and `Children`. */
import type { Entity } from "../entity.ts";
import { checkKeys, describe, EcsError } from "../error.ts";
import type { ComponentType } from "./component.ts";
import { type Field, field } from "./field.ts";
import {
  type AnyType,
  createSchema,
  createType,
  type Definition,
  type Fields,
  type NoFields,
  type Schema,
  schemaOf,
} from "./schema.ts";

/**
 * The component on a relationship's target, which lists its sources in order. The world keeps it up to date.
 * @internal
 */
export type InverseType = ComponentType<{ readonly entities: Field<readonly Entity[], never> }, false>;

/**
 * Any relationship, whatever its fields.
 * @internal
 */
export interface AnyRelationship extends AnyType<"component"> {
  readonly inverse: InverseType;
}

/** A component that links its entity, the source, to the target in its field `K`. */
export type RelationshipType<K extends string = "target", F extends Fields = NoFields> =
  & ComponentType<{ readonly [P in K]: Field<Entity, Float64Array> } & F, false>
  & AnyRelationship;

/**
 * What {@link defineRelationship} takes. `fields` are extra fields of the source's component, besides the target.
 * @internal
 */
export interface RelationshipDefinition<K extends string, F extends Fields> extends Definition<F> {
  /** The name of the field that holds the target. It is `"target"` by default. */
  readonly field?: K;
  /** The id and name of the component that lists a target's sources. */
  readonly inverse: { readonly id: string; readonly name: string };
  /** A target has at most one source. Linking a new source removes the old source's link. */
  readonly oneToOne?: boolean;
  /** Despawning a target despawns its sources, and linked cloning copies them. */
  readonly linkedDespawn?: boolean;
  /** A link that would form a cycle is removed with a warning. */
  readonly acyclic?: boolean;
}

/**
 * Defines a relationship between entities, like `ChildOf`.
 *
 * @example
 * ```ts
 * const Follows = defineRelationship({
 *   id: "01MA9D79R97KHFPBQ4R7RGJ8C5",
 *   name: "Follows",
 *   field: "leader",
 *   inverse: { id: "01MA9D7B7H6YDR8QWKWJ76RPYZ", name: "Followers" },
 * });
 * commands.entity(entity).insert(Follows({ leader: fish }));
 * ```
 */
export function defineRelationship<K extends string = "target", F extends Fields = NoFields>(
  definition: RelationshipDefinition<K, F>,
): RelationshipType<K, F> {
  const action = `define relationship ${describe(definition?.name)}`;
  checkKeys(action, definition, ["id", "name", "field", "fields", "inverse", "oneToOne", "linkedDespawn", "acyclic"]);
  checkKeys(`${action} with this inverse`, definition.inverse, ["id", "name"]);
  const { field: key = "target", fields = {}, oneToOne = false, linkedDespawn = false, acyclic = false } = definition;
  if (key in fields) throw new EcsError("invalid", `Cannot ${action}: field "${key}" already holds the target`);
  // The target is always the first field.
  const source = createSchema("component", { ...definition, fields: { [key]: field.entity(), ...fields } });
  const inverse = createSchema("component", {
    ...definition.inverse,
    fields: { entities: field.list(field.entity()) },
  });
  if (source.id === inverse.id) throw new EcsError("invalid", `Cannot ${action}: its inverse needs an id of its own`);
  source.link = inverse.link = { source, inverse, oneToOne, linkedDespawn, acyclic };
  source.immutable = inverse.immutable = inverse.managed = true;
  return Object.assign(createType(source), { inverse: createType(inverse) }) as unknown as RelationshipType<K, F>;
}

/** Returns the schema of a relationship's source component, or throws if the type is not a relationship. */
export function relationshipOf(action: string, type: unknown): Schema {
  const schema = schemaOf(action, type, "component");
  if (schema.link?.source === schema) return schema;
  const hint = schema.link ? `. Use ${schema.link.source.name}` : "";
  throw new EcsError("invalid", `Cannot ${action}: ${schema.name} is not a relationship${hint}`);
}

/**
 * Makes its entity a child of `parent`. Children are despawned with their parent.
 *
 * @example
 * ```ts
 * commands.spawn(ChildOf({ parent: fish }), Transform({ y: -30 }), Sprite({ image: "hat.svg" }));
 * ```
 */
export const ChildOf: RelationshipType<"parent"> = defineRelationship({
  id: "01KCY0ECS00000000000CH11D0",
  name: "ChildOf",
  field: "parent",
  inverse: { id: "01KCY0ECS00000000000CH11D1", name: "Children" },
  linkedDespawn: true,
  acyclic: true,
});

/**
 * Lists an entity's children in order. The world keeps it up to date, and removes it when there are none.
 *
 * @example
 * ```ts
 * for (const child of world.get(entity, Children)?.entities ?? []) commands.entity(child).remove(Hazard);
 * ```
 */
export const Children: InverseType = ChildOf.inverse;
