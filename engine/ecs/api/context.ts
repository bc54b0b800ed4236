/**
 * The types of the context that every routine receives and of the declarations that add to it, and `reader`, which
 * declares a reader of buffered events.
 */
import type { Random } from "../../math/random.ts";
import type { Entity } from "../entity.ts";
import { type EventType, type LifecycleEvent, type Topic, topicOf } from "../schema/event.ts";
import type { Data, Fields, NoFields } from "../schema/schema.ts";
import type { Commands } from "./commands.ts";
import type { Item, Query } from "./query.ts";
import type { AccessTerm, QuerySpec, Term } from "./terms.ts";
import type { Time } from "./time.ts";
import type { WorldAccess, WorldView } from "./world_access.ts";

/** Reads buffered events. Each reader keeps its own position, so reading does not take events from other readers. */
export interface Reader<T> extends Iterable<T> {
  /** The number of unread events. */
  count(): number;
  /** Returns the unread events, oldest first, and marks them as read. Iterating over the reader does the same. */
  read(): T[];
}

/**
 * The declaration of a {@link Reader}.
 * @internal
 */
export interface ReaderSpec<T = unknown> extends Topic {
  /** Exists only for type inference, and is never set. */
  readonly item?: T;
}

/**
 * Declares a reader of the events that `send` buffers.
 *
 * @example
 * ```ts
 * const Scored = defineEvent({ id: "01MA9D7FQW8MPY7XC80BTBCDYD", name: "Scored", fields: { points: field.i32() } });
 * mod.addSystem({
 *   name: "log-scores",
 *   readers: { scores: reader(Scored) },
 *   run({ scores }) {
 *     for (const { points } of scores) console.log(points);
 *   },
 * });
 * ```
 */
export function reader<F extends Fields>(event: EventType<F>): ReaderSpec<Readonly<Data<F>>>;
/**
 * Declares a reader of a lifecycle event, which gives the affected entities. `Remove` also reports despawned ones.
 *
 * @example
 * ```ts
 * mod.addSystem({
 *   name: "log-lost-shields",
 *   readers: { unshielded: reader(Remove(Shield)) },
 *   run: ({ unshielded }) => unshielded.read().forEach((entity) => console.log(entity)),
 * });
 * ```
 */
export function reader<F extends Fields>(event: LifecycleEvent<F>): ReaderSpec<Entity>;
export function reader(event: unknown): ReaderSpec {
  return topicOf("declare a reader", event);
}

/**
 * Queries, by the names that they have in the context.
 * @internal
 */
export type QueryDeclarations = Readonly<Record<string, QuerySpec>>;
/**
 * Resources, by the names that they have in the context.
 * @internal
 */
export type ResourceDeclarations = Readonly<Record<string, AccessTerm<"resource">>>;
/**
 * Readers, by the names that they have in the context.
 * @internal
 */
export type ReaderDeclarations = Readonly<Record<string, ReaderSpec>>;

/**
 * What a system, observer, one-shot system or coroutine declares. Each key becomes a member of its context.
 * @internal
 */
export interface Declarations<Q, R, M, L> {
  /** The name in messages. */
  readonly name?: string;
  /** Queries made with `query(…)`. Each is in the context under its key. */
  readonly queries?: Q;
  /** `read(R)` or `write(R)`. Each is in the context under its key. */
  readonly resources?: R;
  /** `reader(E)`. Each is in the context under its key. */
  readonly readers?: M;
  /** Makes the context's `local`: state that is kept from run to run. */
  readonly local?: () => L;
  /**
   * The name that `creditOf` reports for the entities that this routine spawns, or that routines started by it spawn.
   */
  readonly credit?: string;
}

/**
 * What every context has. `X` is what the program adds to each, and `E` is true for exclusive code.
 * @internal
 */
export interface BaseContext<X, L = undefined, E extends boolean = false> {
  /** Queues changes, which are applied once this code has returned. */
  readonly commands: Commands<X>;
  /** Reads any entity. Exclusive code can also change the world through it, immediately. */
  readonly world: E extends true ? WorldAccess<X> : WorldView;
  /** The world's clock. */
  readonly time: Time;
  /** The world's seeded random source. */
  readonly random: Random;
  /** The state that the definition's `local` function made. It is kept from run to run. */
  readonly local: L;
}

/** The one argument of every system, observer, hook, one-shot system and coroutine. */
export type Context<X, Q = NoFields, R = NoFields, M = NoFields, L = undefined, E extends boolean = false> =
  & BaseContext<X, L, E>
  & X
  & { readonly [K in keyof Q]: Q[K] extends QuerySpec<infer T extends readonly Term[]> ? Query<T> : never }
  & { readonly [K in keyof R]: Item<R[K]> }
  & { readonly [K in keyof M]: M[K] extends ReaderSpec<infer T> ? Reader<T> : never };
