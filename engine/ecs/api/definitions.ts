import type { Entity } from "../entity.ts";
import type { EcsError } from "../error.ts";
import type { LifecycleContext } from "../schema/component.ts";
import type { EventType, LifecycleEvent } from "../schema/event.ts";
import { type AnyType, type Data, type Fields, schemaOf } from "../schema/schema.ts";
import type { BuiltinCondition } from "./command_data.ts";
import type { Context, Declarations } from "./context.ts";
import type { Waiting } from "./coroutine.ts";

/** The stages in the order in which they run. `"startup"` runs once, before tick 0, and the rest on every tick. */
export const STAGES = ["startup", "first", "preUpdate", "update", "postUpdate", "last"] as const satisfies Stage[];

/** A part of the tick. */
export type Stage = "startup" | "first" | "preUpdate" | "update" | "postUpdate" | "last";

/**
 * Decides whether a system runs: `exists`, `resourceChanged`, or a function of its context.
 * @internal
 */
export type Condition<C> = BuiltinCondition | ((context: C) => boolean);

/** A run condition: some entity has the component, or the resource is there. It costs a mod no fuel. */
export function exists(type: AnyType<"component" | "resource">): BuiltinCondition {
  return { gate: "exists", schema: schemaOf("use exists", type, "component", "resource") };
}

/** A run condition: the resource was inserted or written since the system last ran. It costs a mod no fuel. */
export function resourceChanged(type: AnyType<"resource">): BuiltinCondition {
  return { gate: "changed", schema: schemaOf("use resourceChanged", type, "resource") };
}

/**
 * Code that runs in a stage of each tick, or in a named schedule.
 * @internal
 */
export interface SystemDefinition<X, Q, R, M, L, E extends boolean> extends Declarations<Q, R, M, L> {
  /** Other systems order themselves against this name, and those of other mods against `<mod id>/<name>`. */
  readonly name: string;
  /** It is `"update"` by default. */
  readonly stage?: Stage;
  /** In place of a stage: the name of a schedule that `runSchedule` runs on demand. */
  readonly schedule?: string;
  /** Systems of the same stage. Otherwise systems run in the order in which they were added. */
  readonly before?: string | readonly string[];
  /** The systems of the same stage that it must follow. */
  readonly after?: string | readonly string[];
  /** The system is skipped unless all of these hold. It misses no change or event by being skipped. */
  readonly runIf?: Condition<Context<X, Q, R, M, L>> | readonly Condition<Context<X, Q, R, M, L>>[];
  /** Gives the context a `world` that can be changed at once, in place of queries and resources. */
  readonly exclusive?: E;
  /** Runs once in its stage. */
  run(context: Context<X, Q, R, M, L, E>): void;
}

/**
 * Code that runs when it is called, with an input and an output. Across mods, both travel as JSON.
 * @internal
 */
export interface OneShotDefinition<X, Q, R, M, L, E extends boolean, In, Out> extends Declarations<Q, R, M, L> {
  /** Gives the context a `world` that can be changed at once, in place of queries and resources. */
  readonly exclusive?: E;
  /** Annotate `input` to give the system's id its type. */
  run(context: Context<X, Q, R, M, L, E>, input: In): Out;
}

/** What an observer of a custom event is told. */
export interface EventContext<F extends Fields> {
  /** The event's data. Later observers see what this one changes. */
  readonly event: Data<F>;
  /** The entity that the event has reached, or null if it is aimed at none. */
  readonly entity: Entity | null;
  /** The entity that the event was first aimed at. */
  readonly origin: Entity | null;
  /** Lets the event travel on to the next entity, or stops it after this entity's other observers. */
  propagate(onwards: boolean): void;
}

/**
 * Anything that can be observed.
 * @internal
 */
export type Observable = AnyType<"event"> & { readonly fields: Fields } | { readonly component: AnyType };

/**
 * What an observer of `T` is told, beside the id of the observer itself.
 * @internal
 */
export type Observed<T> =
  & { readonly observer: Entity }
  & (T extends LifecycleEvent<infer F> ? LifecycleContext<F> : T extends EventType<infer F> ? EventContext<F> : never);

/**
 * Code that runs when an event is triggered.
 * @internal
 */
export interface ObserverDefinition<X, Q, R, M, L, T> extends Declarations<Q, R, M, L> {
  /** Only events that reach these entities are observed, and the observer goes when the last of them does. */
  readonly watch?: readonly Entity[];
  /** Runs each time that the event is triggered. */
  run(context: Context<X, Q, R, M, L> & Observed<T>): void;
}

/**
 * A generator that the world resumes when what it yields has come to pass. Its context lasts across waits.
 * @internal
 */
export interface CoroutineDefinition<X, Q, R, M, L> extends Declarations<Q, R, M, L> {
  /** A generator, which is resumed when what it yields has come about. */
  run(context: Context<X, Q, R, M, L>): Waiting;
}

/**
 * A definition, or just its `run` if it declares nothing.
 * @internal
 */
export type OrRun<D extends { run: unknown }> = D | D["run"];

/**
 * Is told of a command that failed.
 * @internal
 */
export type ErrorHandler<X> = (context: Context<X> & { readonly error: EcsError | Error }) => void;
