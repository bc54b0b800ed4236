/**
 * Implements the spatial queries (ray and shape casts, overlaps, nearest points and distances) over the collider index
 * and the terrain.
 */
import type { Entity, World } from "../ecs/mod.ts";
import { boundsDistance, castRay, type ChargeFuel, distance, project, sweep } from "../geometry/collide.ts";
import { type DecomposedShape, shapeFromParts } from "../geometry/decomposed_shape.ts";
import { sweepRects } from "../geometry/time_interval.ts";
import { box, type PartHit } from "../geometry/convex_part.ts";
import type { Shape } from "../geometry/shape.ts";
import { type PlacementLike, toPlacement } from "../math/placement.ts";
import { Rect } from "../math/rect.ts";
import { Vec2 } from "../math/vec2.ts";
import type { ColliderEntry, ColliderIndex } from "./collider_index.ts";
import { Layer } from "./components.ts";
import { clampFinite, clampPlacement } from "./limits.ts";
import type { FuelPayer } from "./fuel_payer.ts";
import type { Measurable, Physics, PointProjection, RayHit, ShapeHit, SpatialFilter } from "./query_api.ts";
import type { TerrainQueries } from "./terrain_queries.ts";

/** The world, colliders and terrain that queries search. */
export interface PhysicsSpace {
  readonly world: World;
  readonly colliders: ColliderIndex;
  readonly terrain: TerrainQueries;
}

/** A cast is shortened to this length, which is far larger than any map, so that fractions of it stay precise. */
const MAX_CAST_DISTANCE = 1e6;
const CANDIDATE_FUEL = 20;
const FILTER_FUEL = 10;
const EVERYWHERE: Rect = { left: -Infinity, top: -Infinity, right: Infinity, bottom: Infinity };
const NO_FILTER: SpatialFilter = {};
const NONE: readonly never[] = [];

/** Answers spatial queries, and charges the work to `payer`. If a test runs out of fuel, it counts as a miss. */
export class SpatialQueries implements Physics {
  readonly #space: PhysicsSpace;
  readonly #payer: FuelPayer;

  constructor(space: PhysicsSpace, payer: FuelPayer) {
    this.#space = space;
    this.#payer = payer;
  }

  castRay(from: Vec2, direction: Vec2, maxDistance: number, filter: SpatialFilter = NO_FILTER): RayHit | null {
    const origin = { x: clampFinite(from.x), y: clampFinite(from.y) };
    const { x: dx, y: dy } = castVector(direction, maxDistance);
    const found = this.#firstHit<PartHit>(
      Rect.fromCenter(origin, 0, 0),
      dx,
      dy,
      filter,
      (charge) => this.#space.terrain.castRay(origin, dx, dy, filter.platforms === true, charge),
      (decomposed, charge) => castRay(decomposed, origin, dx, dy, charge),
    );
    if (!found) return null;
    const { entity, hit: { time, normal } } = found;
    const point = { x: roundResult(origin.x + dx * time), y: roundResult(origin.y + dy * time) };
    return { entity, distance: roundResult(time * Vec2.length({ x: dx, y: dy })), point, normal };
  }

  castShape(
    shape: Shape,
    at: PlacementLike,
    direction: Vec2,
    maxDistance: number,
    filter: SpatialFilter = NO_FILTER,
  ): ShapeHit | null {
    const mover = this.#place(shape, at);
    if (!mover) return null;
    const { x: dx, y: dy } = castVector(direction, maxDistance);
    const timed = (time: number | null): { time: number } | null => time === null ? null : { time };
    const found = this.#firstHit(
      mover.bounds,
      dx,
      dy,
      filter,
      (charge) => timed(this.#space.terrain.sweep(mover, dx, dy, filter.platforms === true, charge)),
      (decomposed, charge) => timed(sweep(mover, dx, dy, decomposed, charge)),
    );
    return found && { entity: found.entity, distance: roundResult(found.hit.time * Vec2.length({ x: dx, y: dy })) };
  }

  projectPoint(from: Vec2, filter: SpatialFilter = NO_FILTER): PointProjection | null {
    const origin = { x: clampFinite(from.x), y: clampFinite(from.y) };
    const pointBounds = Rect.fromCenter(origin, 0, 0);
    let best = null as PointProjection | null;
    const consider = (entity: Entity | null, point: Vec2 | null | undefined): void => {
      const distance = point ? Vec2.distance(origin, point) : Infinity;
      if (point && distance < (best?.distance ?? Infinity)) best = { entity, distance, point, inside: distance === 0 };
    };
    for (
      const { entity, rank } of this.#rankedCandidates(
        EVERYWHERE,
        filter,
        (bounds) => boundsDistance(bounds, pointBounds),
      )
    ) {
      if (best && rank >= best.distance) break;
      consider(entity, this.#test(entity, (decomposed, charge) => project(decomposed, origin, charge)));
    }
    if (includesTerrain(filter)) {
      const limit = best?.distance ?? Infinity;
      consider(
        null,
        this.#payer.attempt(
          null,
          (charge) => this.#space.terrain.project(origin, limit, filter.platforms === true, charge),
        ),
      );
    }
    return best;
  }

  containing(point: Vec2, filter: SpatialFilter = NO_FILTER): Entity[] {
    return this.#overlapping(pointShape(point), filter);
  }

  overlapping(shape: Shape, at: PlacementLike, filter: SpatialFilter = NO_FILTER): Entity[] {
    const decomposed = this.#place(shape, at);
    return decomposed ? this.#overlapping(decomposed, filter) : [];
  }

  overlapsTerrain(shape: Shape, at: PlacementLike): boolean {
    const decomposed = this.#place(shape, at);
    return !!decomposed &&
      this.#payer.attempt(null, (charge) => this.#space.terrain.sweep(decomposed, 0, 0, false, charge)) === 0;
  }

  /** Whether `overlapping` would find anything. It stops at the first. */
  overlapsAny(shape: Shape, at: PlacementLike, filter: SpatialFilter): boolean {
    const decomposed = this.#place(shape, at);
    return !!decomposed &&
      this.#candidates(decomposed.bounds, filter).some(({ entity }) => this.#overlaps(decomposed, entity));
  }

  /** The exact test is skipped for nearby entities for which `isRelevant` returns false. */
  touching(entity: Entity, filter: SpatialFilter = NO_FILTER, isRelevant?: (other: Entity) => boolean): Entity[] {
    const { colliders } = this.#space;
    const subject = this.#payer.attempt(null, (charge) => colliders.get(entity, charge));
    if (!subject) return [];
    const candidates = this.#candidates(subject.bounds, filter, subject);
    if (candidates.length === 0) return [];
    const hits: { entity: Entity; time: number }[] = [];
    for (const { entity: other } of candidates) {
      if (isRelevant && !isRelevant(other)) continue;
      const time = this.#payer.attempt(other, (charge) => {
        const details = colliders.get(other, charge);
        return details && colliders.timeOfImpact(subject, details, charge);
      });
      if (typeof time === "number") hits.push({ entity: other, time });
    }
    return hits.sort((a, b) => a.time - b.time || a.entity - b.entity).map((each) => each.entity);
  }

  distance(a: Measurable, b: Measurable): number | null {
    const [one, other] = [a, b].map((thing) => {
      if (typeof thing === "number") {
        return this.#payer.attempt(null, (charge) => this.#space.colliders.currentShape(thing, charge));
      }
      return thing.shape ? this.#place(thing.shape, thing) : pointShape(thing);
    });
    return one && other ? this.#payer.attempt(null, (charge) => distance(one, other, charge)) ?? null : null;
  }

  #place(shape: Shape, at: PlacementLike): DecomposedShape | null | undefined {
    const placement = clampPlacement(toPlacement(at));
    return this.#payer.attempt(null, (charge) => this.#space.colliders.shapes.place(shape, placement, charge));
  }

  #test<T>(entity: Entity, test: (decomposed: DecomposedShape, charge: ChargeFuel) => T): T | null | undefined {
    return this.#payer.attempt(entity, (charge) => {
      const decomposed = this.#space.colliders.currentShape(entity, charge);
      return decomposed && test(decomposed, charge);
    });
  }

  #overlapping(decomposed: DecomposedShape, filter: SpatialFilter): Entity[] {
    return this.#candidates(decomposed.bounds, filter).map(({ entity }) => entity)
      .filter((entity) => this.#overlaps(decomposed, entity))
      .sort((a, b) => a - b);
  }

  #overlaps(decomposed: DecomposedShape, entity: Entity): boolean {
    return this.#test(entity, (other, charge) => sweep(decomposed, 0, 0, other, charge)) === 0;
  }

  /** The earliest hit of a cast. Terrain wins a tie, so that nothing is hit through the wall that it lies against. */
  #firstHit<H extends { readonly time: number }>(
    from: Rect,
    dx: number,
    dy: number,
    filter: SpatialFilter,
    testTerrain: (charge: ChargeFuel) => H | null,
    testCollider: (decomposed: DecomposedShape, charge: ChargeFuel) => H | null,
  ): { entity: Entity | null; hit: H } | null {
    const terrainHit = includesTerrain(filter) ? this.#payer.attempt(null, testTerrain) : null;
    let best = terrainHit ? { entity: null as Entity | null, hit: terrainHit } : null;
    const area = Rect.union(from, Rect.translate(from, Vec2.scale({ x: dx, y: dy }, terrainHit?.time ?? 1)));
    for (
      const { entity, rank } of this.#rankedCandidates(
        area,
        filter,
        (bounds) => sweepRects(from, dx, dy, bounds)?.enter,
      )
    ) {
      if (best && rank >= best.hit.time) break;
      const hit = this.#test(entity, testCollider);
      if (hit && (!best || hit.time < best.hit.time)) best = { entity, hit };
    }
    return best;
  }

  /** The candidates in ascending order of `rankOf`, a lower bound on their result, so that a search can stop early. */
  #rankedCandidates(
    area: Rect,
    filter: SpatialFilter,
    rankOf: (bounds: Rect) => number | undefined,
  ): { entity: Entity; rank: number }[] {
    return this.#candidates(area, filter)
      .map(({ entity, bounds }) => ({ entity, rank: rankOf(bounds) ?? Infinity }))
      .filter(({ rank }) => rank < Infinity)
      .sort((a, b) => a.rank - b.rank || a.entity - b.entity);
  }

  /** The entities near an area that pass a filter. With `own`, they and it must also accept each other's layers. */
  #candidates(area: Rect, filter: SpatialFilter, own?: ColliderEntry): ColliderEntry[] {
    if (filter.layers === Layer.terrain) return [];
    const { world, colliders } = this.#space;
    const { layers = Layer.all, sensors = false, with: required = NONE, without: forbidden = NONE, only, exclude } =
      filter;
    const wanted = layers & (own?.filter ?? Layer.all);
    const accepts = (other: ColliderEntry): boolean =>
      (other.member & wanted) !== 0 && (!other.isSensor || sensors) &&
      (!own || (other.entity !== own.entity && (own.member & other.filter) !== 0));
    return this.#payer.attempt(null, (charge) => {
      // Testing a few listed entities is quicker than rebuilding the index.
      const found = (only ? colliders.searchAmong(only, area, charge) : colliders.search(area, charge)).filter(accepts);
      charge(found.length * (CANDIDATE_FUEL + FILTER_FUEL * (required.length + forbidden.length)));
      if (found.length === 0 || (!exclude && required.length + forbidden.length === 0)) return found;
      const excluded = new Set(exclude);
      return found.filter(({ entity }) =>
        !excluded.has(entity) && required.every((type) => world.has(entity, type)) &&
        !forbidden.some((type) => world.has(entity, type))
      );
    }) ?? [];
  }
}

/** Terrain has no components, so a filter that asks for some, or for certain entities, leaves it out. */
function includesTerrain({ layers = Layer.all, with: required, only }: SpatialFilter): boolean {
  return (layers & Layer.terrain) !== 0 && !required?.length && !only;
}

function castVector(direction: Vec2, maxDistance: number): Vec2 {
  return Vec2.scale(Vec2.normalize(direction), Math.max(0, clampFinite(maxDistance, MAX_CAST_DISTANCE)));
}

function pointShape({ x, y }: Vec2): DecomposedShape {
  return shapeFromParts([box(clampFinite(x), clampFinite(y), 0, 0)]);
}

/** Rounds away floating-point error, so that a wall 48 pixels away is reported at exactly 48. */
function roundResult(value: number): number {
  return Math.round(value * 1e8) / 1e8 + 0;
}
