/**
 * Defines custom event types, and the lifecycle events of components: `Add`, `Insert`, `Replace`, `Remove` and
 * `Despawn`.
 */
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

/** A type of event. `trigger` passes a value of it to observers immediately, and `send` buffers one for readers. */
export type EventType<F extends Fields = Fields> = Type<"event", F, true>;

/**
 * What {@link defineEvent} takes.
 * @internal
 */
export interface EventDefinition<F extends Fields> extends Definition<F> {
  /**
   * Makes the event propagate from its target along a relationship (`ChildOf` by default). With `auto: false` it
   * propagates only when an observer calls `propagate(true)`.
   */
  readonly propagate?: boolean | { readonly along?: AnyRelationship; readonly auto?: boolean };
}

/**
 * Defines a type of event.
 *
 * @example
 * ```ts
 * const Splash = defineEvent({ id: "01MA9D76WTMQXN3X9SNRWC48MV", name: "Splash", fields: { size: field.f64(1) } });
 * mod.addObserver(Splash, ({ event }) => console.log(event.size));
 * mod.trigger(Splash({ size: 3 }));
 * ```
 */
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

/** The `phase` of a {@link Topic} that is a custom event, rather than a component's lifecycle event. */
export const CUSTOM_PHASE = 5;

/**
 * What an observer or reader listens to: a custom event, or a component and an index into {@link PHASES}.
 * @internal
 */
export interface Topic {
  readonly schema: Schema;
  readonly phase: number;
}

/**
 * A lifecycle event, such as `Add(C)`, of a component with fields `F`.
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

/**
 * The lifecycle event for a component that was added to an entity that lacked it.
 *
 * @example
 * ```ts
 * mod.addObserver(Add(Shield), ({ entity, value }) => {
 *   console.log(`${entity} is shielded for ${value.seconds} seconds`);
 * });
 * ```
 */
export function Add<F extends Fields>(component: Type<"component" | "resource", F>): LifecycleEvent<F> {
  return lifecycleEvent(component, 0);
}

/**
 * The lifecycle event for a component that was inserted, whether or not the entity already had it.
 *
 * @example
 * ```ts
 * mod.addObserver(Insert(Shield), ({ commands }) => commands.trigger(Sound({ pitch: 880 })));
 * ```
 */
export function Insert<F extends Fields>(component: Type<"component" | "resource", F>): LifecycleEvent<F> {
  return lifecycleEvent(component, 1);
}

/**
 * The lifecycle event for a component whose value is about to be overwritten by an insert, or removed.
 *
 * @example
 * ```ts
 * mod.addObserver(Replace(Shield), ({ value }) => console.log(`the old shield had ${value.seconds} seconds left`));
 * ```
 */
export function Replace<F extends Fields>(component: Type<"component" | "resource", F>): LifecycleEvent<F> {
  return lifecycleEvent(component, 2);
}

/**
 * The lifecycle event for a component that is about to be removed, or whose entity is about to be despawned.
 *
 * @example
 * ```ts
 * mod.addObserver(Remove(Shield), ({ entity }) => console.log(`${entity} lost its shield`));
 * ```
 */
export function Remove<F extends Fields>(component: Type<"component" | "resource", F>): LifecycleEvent<F> {
  return lifecycleEvent(component, 3);
}

/**
 * The lifecycle event for an entity with this component that is about to be despawned.
 *
 * @example
 * ```ts
 * mod.addObserver(Despawn(Projectile), ({ commands, entity, world }) => {
 *   const at = world.get(entity, Transform);
 *   if (at) commands.trigger(Particles({ x: at.x, y: at.y }));
 * });
 * ```
 */
export function Despawn<F extends Fields>(component: Type<"component", F>): LifecycleEvent<F> {
  return lifecycleEvent(component, 4);
}
