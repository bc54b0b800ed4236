/**
 * Declares queries: `query`, its data terms (`read`, `write`, `optional`, `has`) and its filters (`withAll`, `changed`
 * and so on).
 */
import { describe, EcsError } from "../error.ts";
import { type AnyType, type Fields, type Kind, type Schema, schemaOf, type Type } from "../schema/schema.ts";

/** A term that gives a query's callback one argument. */
export interface DataTerm {
  readonly term: "read" | "write" | "has";
  readonly schema: Schema;
  readonly optional: boolean;
}

/**
 * Access to the data of a component or resource.
 * @internal
 */
export interface AccessTerm<
  K extends Kind = Kind,
  F extends Fields = Fields,
  W extends "read" | "write" = "read" | "write",
  O extends boolean = boolean,
> extends DataTerm {
  readonly term: W;
  readonly schema: Schema<K>;
  readonly optional: O;
  /** Exists only for type inference, and is never set. */
  readonly fields?: F;
}

/**
 * The term that `has` returns.
 * @internal
 */
export interface HasTerm extends DataTerm {
  readonly term: "has";
}

/**
 * A term that only decides which entities match.
 * @internal
 */
export type Filter =
  | { readonly term: "with" | "without" | "added" | "changed" | "removed"; readonly schema: Schema }
  | { readonly term: "and" | "or"; readonly filters: readonly Filter[] };

/**
 * Anything that {@link query} takes.
 * @internal
 */
export type Term = AccessTerm<"component"> | HasTerm | Filter;

/**
 * A query's terms, split by what they do.
 * @internal
 */
export interface QuerySpec<T extends readonly Term[] = readonly Term[]> {
  readonly data: readonly DataTerm[];
  readonly filters: readonly Filter[];
  /** Exists only for type inference, and is never set. */
  readonly terms?: T;
}

/** The most data terms in a query, and also the most filters. */
export const MAX_TERMS = 24;

/**
 * Declares a query, which matches the entities that have all of its components and pass all of its filters. A row has
 * an item for each `read`, `write` and `has`, and then the entity.
 *
 * @example
 * ```ts
 * mod.addSystem({
 *   name: "face-forward",
 *   queries: { movers: query(write(Sprite), read(Velocity), without(Fish)) },
 *   run: ({ movers }) => movers.each((sprite, velocity) => sprite.flipX = velocity.x < 0),
 * });
 * ```
 */
export function query<const T extends readonly Term[]>(...terms: T): QuerySpec<T> {
  const data: DataTerm[] = [];
  const filters: Filter[] = [];
  for (const term of terms) {
    if (term?.term !== "read" && term?.term !== "write" && term?.term !== "has") filters.push(checkFilter(term));
    else if (term.schema.kind === "component") data.push(term);
    else throw new EcsError("invalid", `Cannot query ${term.schema.name}: declare a resource under \`resources\``);
  }
  if (data.length > MAX_TERMS || filters.length > MAX_TERMS) {
    throw new EcsError("limit", `Cannot make a query of ${terms.length} terms: the limit is ${MAX_TERMS}`);
  }
  return { data, filters };
}

/**
 * Declares read-only access to a component, in a query, or to a resource, under `resources`.
 *
 * @example
 * ```ts
 * mod.addSystem({
 *   name: "log-positions",
 *   queries: { players: query(read(Fish), read(Transform)) },
 *   resources: { round: read(Round) },
 *   run({ players, round }) {
 *     if (round.phase === "over") players.each(({ seat }, { x, y }) => console.log(seat, x, y));
 *   },
 * });
 * ```
 */
export function read<K extends "component" | "resource", F extends Fields>(
  type: Type<K, F>,
): AccessTerm<K, F, "read", false> {
  return { term: "read", schema: schemaOf("read", type, "component", "resource") as Schema<K>, optional: false };
}

/**
 * Declares read and write access to a component, in a query, or to a resource, under `resources`.
 *
 * @example
 * ```ts
 * mod.addSystem({
 *   name: "spin",
 *   queries: { hazards: query(write(Transform), withAll(Hazard)) },
 *   run: ({ hazards, time }) => hazards.each((transform) => transform.rotation += 3 * time.delta),
 * });
 * ```
 */
export function write<K extends "component" | "resource", F extends Fields>(
  type: Type<K, F, true>,
): AccessTerm<K, F, "write", false> {
  const schema = schemaOf("write", type, "component", "resource") as Schema<K>;
  if (schema.immutable) {
    throw new EcsError("access", `Cannot write ${schema.name}: it is immutable. Insert a new value, or use modify`);
  }
  return { term: "write", schema, optional: false };
}

/**
 * Makes `read` or `write` optional: it gives `undefined` where the component or resource is missing.
 *
 * @example
 * ```ts
 * mod.addSystem({
 *   name: "log-shields",
 *   queries: { players: query(read(Fish), optional(read(Shield))) },
 *   run: ({ players }) => players.each(({ seat }, shield) => console.log(seat, shield?.seconds ?? 0)),
 * });
 * ```
 */
export function optional<K extends Kind, F extends Fields, W extends "read" | "write">(
  access: AccessTerm<K, F, W>,
): AccessTerm<K, F, W, true> {
  if (access?.term !== "read" && access?.term !== "write") {
    throw new EcsError("invalid", `Cannot use optional: expected read(…) or write(…), got ${describe(access)}`);
  }
  return { ...access, optional: true };
}

/**
 * Gives true or false for whether the entity has the component, and matches either way.
 *
 * @example
 * ```ts
 * mod.addSystem({
 *   name: "dim-harmless",
 *   queries: { shots: query(write(Sprite), has(Hazard), withAll(Projectile)) },
 *   run: ({ shots }) => shots.each((sprite, isHazard) => sprite.alpha = isHazard ? 1 : 0.5),
 * });
 * ```
 */
export function has(type: AnyType<"component">): HasTerm {
  return { term: "has", schema: schemaOf("use has", type, "component"), optional: true };
}

function filterForAll(term: "with" | "without", types: readonly AnyType[]): Filter {
  return { term: "and", filters: types.map((type) => ({ term, schema: schemaOf("filter", type, "component") })) };
}

/**
 * Matches entities that have all of these components. It is not called `with`, because that is a reserved word.
 *
 * @example
 * ```ts
 * const livingFish = query(read(Transform), withAll(Fish, Alive));
 * ```
 */
export function withAll(...types: readonly AnyType<"component">[]): Filter {
  return filterForAll("with", types);
}

/**
 * Matches entities that have none of these components.
 *
 * @example
 * ```ts
 * const unshieldedFish = query(read(Fish), without(Shield));
 * ```
 */
export function without(...types: readonly AnyType<"component">[]): Filter {
  return filterForAll("without", types);
}

/**
 * Matches entities that gained the component since the system last ran.
 *
 * @example
 * ```ts
 * const newHazards = query(read(Transform), added(Hazard));
 * ```
 */
export function added(type: AnyType<"component">): Filter {
  return { term: "added", schema: schemaOf("use added", type, "component") };
}

/**
 * Matches entities whose component was added, overwritten or written since the system last ran.
 *
 * @example
 * ```ts
 * const changedFish = query(read(Fish), changed(Fish));
 * ```
 */
export function changed(type: AnyType<"component">): Filter {
  return { term: "changed", schema: schemaOf("use changed", type, "component") };
}

/**
 * Matches living entities that lost the component since the system last ran, and still lack it.
 *
 * @example
 * ```ts
 * const justUnshielded = query(read(Fish), removed(Shield));
 * ```
 */
export function removed(type: AnyType<"component">): Filter {
  return { term: "removed", schema: schemaOf("use removed", type, "component") };
}

/**
 * Matches entities that pass any of the filters.
 *
 * @example
 * ```ts
 * const dangers = query(read(Transform), or(withAll(Hazard), withAll(Explosive)));
 * ```
 */
export function or(...filters: readonly Filter[]): Filter {
  return { term: "or", filters: filters.map(checkFilter) };
}

/**
 * Matches entities that pass all of the filters. Use it to group filters inside `or`.
 *
 * @example
 * ```ts
 * const targets = query(read(Transform), or(withAll(Item), and(withAll(Fish), without(Shield))));
 * ```
 */
export function and(...filters: readonly Filter[]): Filter {
  return { term: "and", filters: filters.map(checkFilter) };
}

function checkFilter(filter: unknown): Filter {
  const { term, schema } = (filter ?? {}) as Partial<DataTerm>;
  if (term && term !== "read" && term !== "write" && term !== "has") return filter as Filter;
  const actual = schema && !term ? `${schema.name} alone. Write read(${schema.name}) or withAll(${schema.name})` : "";
  throw new EcsError("invalid", `Cannot make a query: expected a filter, got ${actual || term || describe(filter)}`);
}

/** Flattens `and` and `or` groups into the filters that name a component. */
export function leafFiltersOf(filters: readonly Filter[]): Extract<Filter, { schema: Schema }>[] {
  return filters.flatMap((filter) => "filters" in filter ? leafFiltersOf(filter.filters) : [filter]);
}
