/**
 * Bundles, which are nested lists of components and related entities to spawn, and how they are validated and
 * flattened.
 */
import type { Entity } from "../entity.ts";
import { EcsError } from "../error.ts";
import { type AnyRelationship, ChildOf, relationshipOf } from "../schema/relationship.ts";
import { checkValue, type Schema, Value } from "../schema/schema.ts";

/**
 * The result of `children` or `related`: entities to spawn with another entity, and to link to it.
 * @internal
 */
export class Related {
  declare readonly relationship: Schema;
  declare readonly members: readonly FlatBundle[];

  constructor(relationship: Schema, members: readonly FlatBundle[]) {
    this.relationship = relationship;
    this.members = members;
  }
}

/** Components to put on one entity. Lists nest, and `undefined`, `null` and `false` are skipped. */
export type Bundle = Value<"component"> | Related | readonly Bundle[] | undefined | null | false;

/** A flattened bundle: its components in order, and the related entities to spawn with it. */
export interface FlatBundle {
  readonly values: readonly Value[];
  readonly related: readonly Related[];
}

const NO_RELATED: readonly Related[] = [];

/**
 * A member of a bundle that spawns one child for each of these bundles.
 *
 * @example
 * ```ts
 * commands.spawn(
 *   Transform({ x: 200, y: 100 }),
 *   children(
 *     [Transform({ x: -20 }), Sprite({ image: "claw.svg" })],
 *     [Transform({ x: 20 }), Sprite({ image: "claw.svg", flipX: true })],
 *   ),
 * );
 * ```
 */
export function children(...bundles: readonly Bundle[]): Related {
  return related(ChildOf, ...bundles);
}

/**
 * A member of a bundle that spawns one entity for each of these bundles, and links each to the bundle's entity.
 *
 * @example
 * ```ts
 * const Follows = defineRelationship({
 *   id: "01MA9D7CMNRJ7P4BXG2N25ENP6",
 *   name: "Follows",
 *   inverse: { id: "01MA9D7DNK9K7Q13DRNBJDDHVR", name: "Followers" },
 * });
 * commands.spawn(Transform(), related(Follows, Transform({ x: -20 }), Transform({ x: -40 })));
 * ```
 */
export function related(relationship: AnyRelationship, ...bundles: readonly Bundle[]): Related {
  const action = "spawn related entities";
  const schema = relationshipOf(action, relationship);
  const members = bundles.map((bundle) => flatten(action, [bundle]));
  if (members.some(({ values }) => values.some((value) => value.schema.id === schema.id))) {
    throw new EcsError("invalid", `Cannot ${action}: they are given their ${schema.name}, so leave it out`);
  }
  return new Related(schema, members);
}

/** Creates the relationship component that links a source to the target. Its other fields are taken from `cells`. */
export function linkTo(relationship: Schema, target: Entity, cells: Value["cells"] = relationship.defaults): Value {
  return new Value(relationship, cells.with(0, target));
}

/** Validates bundles and flattens them. The result may share the array that is passed. */
export function flatten(action: string, bundles: readonly Bundle[]): FlatBundle {
  // A fast path for the usual bundle, a flat list of components. In the sandbox, every step here costs fuel on every
  // spawn.
  let seen = 0;
  for (let i = 0; i < bundles.length; i++) {
    const value = bundles[i];
    if (!(value instanceof Value)) return flattenNested(action, bundles);
    const { schema } = value;
    if (schema.kind !== "component" || schema.managed) rejectValue(action, value);
    // `seen` has a bit for each type's hash, so the search for a duplicate runs only when two hashes collide.
    if (seen & (1 << schema.bucket) && isDuplicate(bundles as readonly Value[], i)) rejectValue(action, value);
    seen |= 1 << schema.bucket;
  }
  return { values: bundles as readonly Value[], related: NO_RELATED };
}

function isDuplicate(values: readonly Value[], index: number): boolean {
  for (let before = 0; before < index; before++) if (values[before].schema === values[index].schema) return true;
  return false;
}

function flattenNested(action: string, bundles: readonly Bundle[]): FlatBundle {
  const values: Value[] = [];
  const related: Related[] = [];
  const members = (bundles as unknown[]).flat(32);
  for (let i = 0; i < members.length; i++) {
    const member = members[i];
    if (member instanceof Value) values.push(member);
    else if (member instanceof Related) related.push(member);
    else if (member !== false && member !== null && member !== undefined) checkValue(action, member, "component");
  }
  return { values: flatten(action, values as readonly Bundle[]).values, related };
}

function rejectValue(action: string, value: Value): never {
  const { managed, name, link } = checkValue(action, value, "component").schema;
  const hint = link ? `. Insert ${link.source.name} on the other entities` : "";
  const state = managed ? `the world keeps ${name} up to date by itself${hint}` : `the bundle has ${name} twice`;
  throw new EcsError("invalid", `Cannot ${action}: ${state}`);
}
