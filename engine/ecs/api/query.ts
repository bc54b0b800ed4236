/** The public `Query` interface, and the types that derive its rows and chunks from its terms. */
import type { Entity } from "../entity.ts";
import type { Data, Fields } from "../schema/schema.ts";
import type { AccessTerm, Filter, HasTerm, Term } from "./terms.ts";

type Optional<T, O> = O extends true ? T | undefined : T;

/**
 * The item that a data term gives for one entity.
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
 * The entities that match a declared query, in a deterministic order. The query, and the components that it gives, can
 * be used only while its system is running.
 *
 * @example
 * ```ts
 * mod.addSystem({
 *   name: "despawn-fallen",
 *   queries: { hazards: query(read(Transform), withAll(Hazard)) },
 *   run({ hazards, commands, map }) {
 *     for (const [transform, entity] of hazards) {
 *       if (transform.y > map.height) commands.entity(entity).despawn();
 *     }
 *   },
 * });
 * ```
 */
export interface Query<T extends readonly Term[]> extends Iterable<Row<T>> {
  /**
   * Calls back for each match. The component objects last only until the callback returns, so copy any that you keep.
   *
   * @example
   * ```ts
   * mod.addSystem({
   *   name: "wind",
   *   queries: { shots: query(write(Velocity), withAll(Projectile)) },
   *   run: ({ shots, time }) => shots.each((velocity) => velocity.x += 50 * time.delta),
   * });
   * ```
   */
  each(callback: (...row: Row<T>) => void): void;
  /**
   * The fastest way to loop. It calls back for each chunk of matches, with a typed array for each numeric field. Only
   * the first `count` items of an array are matches. Strings and lists are left out. The writes are checked when the
   * loop ends: an invalid one is undone, and then thrown as an error.
   *
   * @example
   * ```ts
   * mod.addSystem({
   *   name: "wind",
   *   queries: { shots: query(write(Velocity), withAll(Projectile)) },
   *   run({ shots, time }) {
   *     const push = 50 * time.delta;
   *     shots.chunks((count, { x }) => {
   *       for (let i = 0; i < count; i++) x[i] += push;
   *     });
   *   },
   * });
   * ```
   */
  chunks(callback: (...chunk: ChunkRow<T>) => void): void;
  /**
   * The number of matches.
   *
   * @example
   * ```ts
   * const survivors = mod.run({ queries: { alive: query(withAll(Fish, Alive)) }, run: ({ alive }) => alive.count() });
   * ```
   */
  count(): number;
  /**
   * Whether the query matches the entity.
   *
   * @example
   * ```ts
   * mod.addObserver(Hit, {
   *   queries: { flying: query(withAll(Projectile)) },
   *   run({ event, flying }) {
   *     if (flying.contains(event.source)) console.log("hit by a projectile");
   *   },
   * });
   * ```
   */
  contains(entity: Entity | null): boolean;
  /**
   * Returns the entity's row. Otherwise it throws an error whose `code` says whether the entity is not alive or does
   * not match.
   *
   * @example
   * ```ts
   * mod.addObserver(Add(Fish), {
   *   queries: { players: query(read(Fish)) },
   *   run({ entity, players }) {
   *     const [{ seat }] = players.get(entity);
   *     console.log(`seat ${seat} has joined`);
   *   },
   * });
   * ```
   */
  get(entity: Entity): Row<T>;
  /**
   * Returns the entity's row, or undefined if the query does not match it.
   *
   * @example
   * ```ts
   * mod.addObserver(PlayerKilled, {
   *   queries: { movers: query(write(Velocity)) },
   *   run({ event, movers }) {
   *     const row = movers.tryGet(event.killer);
   *     if (row) row[0].y = -300;
   *   },
   * });
   * ```
   */
  tryGet(entity: Entity | null): Row<T> | undefined;
  /**
   * Returns the rows of all these entities, and throws if any does not match. If the query writes, no entity may be
   * listed twice.
   *
   * @example
   * ```ts
   * mod.run({
   *   queries: { placed: query(write(Transform)) },
   *   run({ placed }) {
   *     const [[a], [b]] = placed.getMany([entity, other]);
   *     [a.x, b.x] = [b.x, a.x];
   *   },
   * });
   * ```
   */
  getMany(entities: readonly Entity[]): Row<T>[];
  /**
   * Returns the rows of the given entities that match, in the order given, and skips the others.
   *
   * @example
   * ```ts
   * mod.run({
   *   queries: { sprites: query(write(Sprite)) },
   *   run({ sprites, world }) {
   *     for (const [sprite] of sprites.among(world.descendants(entity))) sprite.alpha = 0.5;
   *   },
   * });
   * ```
   */
  among(entities: Iterable<Entity>): Row<T>[];
  /**
   * Returns the only match. Otherwise it throws an error whose `code` is `"missing"` or `"several"`.
   *
   * @example
   * ```ts
   * mod.addSystem({
   *   name: "last-fish",
   *   queries: { alive: query(read(Fish), withAll(Alive)) },
   *   runIf: ({ alive }) => alive.count() === 1,
   *   run({ alive, commands }) {
   *     const [, winner] = alive.single();
   *     commands.entity(winner).insertIfNew(Shield());
   *   },
   * });
   * ```
   */
  single(): Row<T>;
  /**
   * Every set of `size` different matches, once each.
   *
   * @example
   * ```ts
   * mod.addSystem({
   *   name: "near-misses",
   *   queries: { players: query(read(Transform), withAll(Fish)) },
   *   run({ players }) {
   *     for (const [[a], [b]] of players.combinations(2)) {
   *       if (Vec2.distance(a, b) < 20) console.log("close!");
   *     }
   *   },
   * });
   * ```
   */
  combinations(size: number): Iterable<Row<T>[]>;
  /**
   * Returns the matches, sorted stably by a comparison function.
   *
   * @example
   * ```ts
   * mod.addObserver(RoundEnded, {
   *   queries: { players: query(read(Fish)) },
   *   run({ players }) {
   *     for (const [{ seat, kills }] of players.sorted(([a], [b]) => b.kills - a.kills)) console.log(seat, kills);
   *   },
   * });
   * ```
   */
  sorted(compare: (a: Row<T>, b: Row<T>) => number): Row<T>[];
  /**
   * Returns the matches, sorted stably by ascending key. The key is computed once for each match.
   *
   * @example
   * ```ts
   * mod.addObserver(RoundEnded, {
   *   queries: { players: query(read(Fish)) },
   *   run({ players }) {
   *     for (const [{ seat, kills }] of players.sortedBy(({ seat }) => seat)) console.log(seat, kills);
   *   },
   * });
   * ```
   */
  sortedBy(key: (...row: Row<T>) => number | string): Row<T>[];
}
