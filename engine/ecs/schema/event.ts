import { checkKeys, describe } from "../error.ts";
import { type AnyRelationship, ChildOf, relationshipOf } from "./relationship.ts";
import {
  createSchema,
  createType,
  type Definition,
  type Fields,
  type NoFields,
  PHASES,
  type Schema,
  schemaOf,
  type Type,
} from "./schema.ts";

/** A type of event. `trigger` gives a value of it to observers at once, and `send` keeps it for readers. */
export type EventType<F extends Fields = Fields> = Type<"event", F, true>;

/**
 * What {@link defineEvent} takes.
 * @internal
 */
export interface EventDefinition<F extends Fields> extends Definition<F> {
  /**
   * Lets the event travel from its target along a relationship (`ChildOf` by default). With `auto: false` it travels
   * only when an observer asks.
   */
  readonly propagate?: boolean | { readonly along?: AnyRelationship; readonly auto?: boolean };
}

/** Defines a type of event. */
export function defineEvent<F extends Fields = NoFields>(definition: EventDefinition<F>): EventType<F> {
  const action = `define event ${describe(definition?.name)}`;
  checkKeys(action, definition, ["id", "name", "fields", "propagate"]);
  const schema = createSchema("event", definition);
  if (definition.propagate) {
    const options = definition.propagate === true ? {} : definition.propagate;
    checkKeys(`${action} with this propagation`, options, ["along", "auto"]);
    schema.propagate = { along: relationshipOf(action, options.along ?? ChildOf), auto: options.auto ?? true };
  }
  return createType(schema);
}

/** The `phase` of a {@link Topic} that is an event of its own, not a moment in a component's life. */
export const CUSTOM_PHASE = 5;

/**
 * What an observer or reader listens to: an event, or a component and an index into {@link PHASES}.
 * @internal
 */
export interface Topic {
  readonly schema: Schema;
  readonly phase: number;
}

/**
 * A moment in the life of a component with fields `F`.
 * @internal
 */
export interface LifecycleEvent<F extends Fields> extends Topic {
  readonly component: Type<"component" | "resource", F>;
}

/** The topic of an event type or lifecycle event. */
export function topicOf(action: string, event: unknown): Topic {
  if (typeof event === "object" && event !== null && "phase" in event) return event as Topic;
  return { schema: schemaOf(action, event, "event"), phase: CUSTOM_PHASE };
}

/** A topic's name in messages. */
export function topicName({ schema, phase }: Topic): string {
  return phase === CUSTOM_PHASE ? schema.name : `${PHASES[phase].slice(2)}(${schema.name})`;
}

function lifecycleEvent<F extends Fields>(
  component: Type<"component" | "resource", F>,
  phase: number,
): LifecycleEvent<F> {
  return { component, phase, schema: schemaOf(`use ${PHASES[phase].slice(2)}`, component, "component", "resource") };
}

/** The component was put on an entity that lacked it. */
export function Add<F extends Fields>(component: Type<"component" | "resource", F>): LifecycleEvent<F> {
  return lifecycleEvent(component, 0);
}

/** The component was inserted, whether or not the entity had it. */
export function Insert<F extends Fields>(component: Type<"component" | "resource", F>): LifecycleEvent<F> {
  return lifecycleEvent(component, 1);
}

/** The component's value is about to be overwritten or removed. */
export function Replace<F extends Fields>(component: Type<"component" | "resource", F>): LifecycleEvent<F> {
  return lifecycleEvent(component, 2);
}

/** The component is about to leave its entity, by removal or despawning. */
export function Remove<F extends Fields>(component: Type<"component" | "resource", F>): LifecycleEvent<F> {
  return lifecycleEvent(component, 3);
}

/** An entity that has the component is about to be despawned. */
export function Despawn<F extends Fields>(component: Type<"component", F>): LifecycleEvent<F> {
  return lifecycleEvent(component, 4);
}
