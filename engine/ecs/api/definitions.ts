/**
 * The types that define systems, one-shot systems, observers and coroutines, with the stages and the built-in run
 * conditions.
 */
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

/** A stage of the tick, in which systems run. */
export type Stage = "startup" | "first" | "preUpdate" | "update" | "postUpdate" | "last";

/**
 * Decides whether a system runs: `exists`, `resourceChanged`, or a function of its context.
 * @internal
 */
export type Condition<C> = BuiltinCondition | ((context: C) => boolean);

/**
 * A run condition that holds while some entity has the component, or the resource exists. It costs a mod no fuel.
 *
 * @example
 * ```ts
 * mod.addSystem({
 *   name: "hum",
 *   runIf: exists(Shield),
 *   run: ({ commands }) => commands.trigger(Shake({ strength: 1 })),
 * });
 * ```
 */
export function exists(type: AnyType<"component" | "resource">): BuiltinCondition {
  return { gate: "exists", schema: schemaOf("use exists", type, "component", "resource") };
}

/**
 * A run condition that holds if the resource was inserted or written since the system last ran. It costs a mod no fuel.
 *
 * @example
 * ```ts
 * mod.addSystem({
 *   name: "log-lives",
 *   runIf: resourceChanged(Rules),
 *   resources: { rules: read(Rules) },
 *   run: ({ rules }) => console.log(rules.lives),
 * });
 * ```
 */
export function resourceChanged(type: AnyType<"resource">): BuiltinCondition {
  return { gate: "changed", schema: schemaOf("use resourceChanged", type, "resource") };
}

/**
 * Code that runs in a stage of each tick, or in a named schedule.
 * @internal
 */
export interface SystemDefinition<X, Q, R, M, L, E extends boolean> extends Declarations<Q, R, M, L> {
  /** The name that other systems use in `before` and `after`. Other mods write it as `<mod id>/<name>`. */
  readonly name: string;
  /** The stage that it runs in. It is `"update"` by default. */
  readonly stage?: Stage;
  /** In place of a stage: the name of a schedule that `runSchedule` runs on demand. */
  readonly schedule?: string;
  /** The systems of the same stage that it must run before. By default, systems run in the order of their addition. */
  readonly before?: string | readonly string[];
  /** The systems of the same stage that it must run after. */
  readonly after?: string | readonly string[];
  /** The system is skipped unless all of these hold. It misses no change or event by being skipped. */
  readonly runIf?: Condition<Context<X, Q, R, M, L>> | readonly Condition<Context<X, Q, R, M, L>>[];
  /** Gives the context a `world` that applies changes immediately. It cannot then declare queries or resources. */
  readonly exclusive?: E;
  /** Runs once each time that its stage or schedule does. */
  run(context: Context<X, Q, R, M, L, E>): void;
}

/**
 * Code that runs when it is called, with an input and an output. Across mods, both travel as JSON.
 * @internal
 */
export interface OneShotDefinition<X, Q, R, M, L, E extends boolean, In, Out> extends Declarations<Q, R, M, L> {
  /** Gives the context a `world` that applies changes immediately. It cannot then declare queries or resources. */
  readonly exclusive?: E;
  /** Annotate `input` to give the system's id its type. */
  run(context: Context<X, Q, R, M, L, E>, input: In): Out;
}

/** What an observer of a custom event receives in its context. */
export interface EventContext<F extends Fields> {
  /** The event's data. Later observers see what this one changes. */
  readonly event: Data<F>;
  /** The entity that the event has reached, or null if it was triggered without a target. */
  readonly entity: Entity | null;
  /** The event's original target, before any propagation. */
  readonly origin: Entity | null;
  /** With true, the event propagates to the next entity. With false, it stops after this entity's other observers. */
  propagate(shouldPropagate: boolean): void;
}

/**
 * Anything that can be observed.
 * @internal
 */
export type Observable = AnyType<"event"> & { readonly fields: Fields } | { readonly component: AnyType };

/**
 * What an observer of `T` receives in its context, including the id of the observer itself.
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
  /** Only events that reach these entities are observed. The observer is despawned with the last of them. */
  readonly watch?: readonly Entity[];
  /** Runs each time that the event is triggered. */
  run(context: Context<X, Q, R, M, L> & Observed<T>): void;
}

/**
 * A generator that the world resumes when the wait that it yielded is over. Its context stays valid across waits.
 * @internal
 */
export interface CoroutineDefinition<X, Q, R, M, L> extends Declarations<Q, R, M, L> {
  /** The generator function. It yields waits, such as `seconds(1)`. */
  run(context: Context<X, Q, R, M, L>): Waiting;
}

/**
 * A definition, or just its `run` if it declares nothing.
 * @internal
 */
export type OrRun<D extends { run: unknown }> = D | D["run"];

/**
 * A function that receives the error of a failed command.
 * @internal
 */
export type ErrorHandler<X> = (context: Context<X> & { readonly error: EcsError | Error }) => void;
