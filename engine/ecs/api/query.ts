import type { Entity } from "../entity.ts";
import type { Data, Fields } from "../schema/schema.ts";
import type { AccessTerm, Filter, HasTerm, Term } from "./terms.ts";

type Optional<T, O> = O extends true ? T | undefined : T;

/**
 * What a term gives for one entity.
 * @internal
 */
export type Item<T> = T extends HasTerm ? boolean
  : T extends AccessTerm<infer _K, infer F, infer W, infer O>
    ? Optional<W extends "write" ? Data<F> : Readonly<Data<F>>, O>
  : never;

/** A column that can be read but not written. */
export type ReadonlyColumn = ArrayLike<number> & Iterable<number>;

type Arrays<F extends Fields, W> = {
  readonly [K in keyof F as [NonNullable<F[K]["column"]>] extends [never] ? never : K]: W extends "write"
    ? NonNullable<F[K]["column"]>
    : ReadonlyColumn;
};

type ChunkItem<T> = T extends HasTerm ? boolean
  : T extends AccessTerm<infer _K, infer F, infer W, infer O> ? Optional<Arrays<F, W>, O>
  : never;

/** @internal */
type DataTerms<T extends readonly Term[]> = T extends readonly [infer First, ...infer Rest extends readonly Term[]]
  ? First extends Filter ? DataTerms<Rest> : [First, ...DataTerms<Rest>]
  : [];

/** @internal */
type Items<T extends readonly unknown[]> = { [I in keyof T]: Item<T[I]> };
type ChunkItems<T extends readonly unknown[]> = { [I in keyof T]: ChunkItem<T[I]> };

/** One match: an item for each data term, and then the entity. */
export type Row<T extends readonly Term[]> = [...Items<DataTerms<T>>, entity: Entity];

/**
 * One chunk: the number of rows, the columns of each data term, and then the entities.
 * @internal
 */
export type ChunkRow<T extends readonly Term[]> = [
  count: number,
  ...ChunkItems<DataTerms<T>>,
  entities: ArrayLike<Entity>,
];

/**
 * The entities that match a declared query, in an order that is the same on every run. It can be used, like the
 * components that it gives, only while its system is running.
 */
export interface Query<T extends readonly Term[]> extends Iterable<Row<T>> {
  /** Calls back for each match. The component objects are reused from row to row, so copy what you keep. */
  each(callback: (...row: Row<T>) => void): void;
  /**
   * The fast form. Each numeric field is a typed array, of which the first `count` items are the matches. Strings and
   * lists are left out.
   */
  chunks(callback: (...chunk: ChunkRow<T>) => void): void;
  /** The number of matches. */
  count(): number;
  /** Whether the query matches the entity. */
  contains(entity: Entity | null): boolean;
  /** The entity's row. The error tells a dead entity from one that does not match. */
  get(entity: Entity): Row<T>;
  /** The entity's row, if the query matches it. */
  tryGet(entity: Entity | null): Row<T> | undefined;
  /** The rows of all these entities. A query that writes refuses duplicates. */
  getMany(entities: readonly Entity[]): Row<T>[];
  /** The rows of those of these entities that match, in the order given. */
  among(entities: Iterable<Entity>): Row<T>[];
  /** The only match. The error tells none from several. */
  single(): Row<T>;
  /** Every set of `size` different matches, once each. */
  combinations(size: number): Iterable<Row<T>[]>;
  /** The matches in a stable order, by a comparator. */
  sorted(compare: (a: Row<T>, b: Row<T>) => number): Row<T>[];
  /** The matches in a stable order, by a key that is worked out once for each. */
  sortedBy(key: (...row: Row<T>) => number | string): Row<T>[];
}
