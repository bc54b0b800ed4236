/**
 * Implements the spatial queries (ray and shape casts, overlaps, nearest points and distances) over the collider index
 * and the terrain.
 */
import type { Entity, World } from "../ecs/mod.ts";
import { boundsDistance, castRay, type ChargeFuel, distance, project, sweep } from "../geometry/collide.ts";
import { type DecomposedShape, shapeFromParts } from "../geometry/decomposed_shape.ts";
import { castRayFromInside, projectFromInside } from "../geometry/hollow.ts";
import { sweepRects } from "../geometry/time_interval.ts";
import { box, type PartHit } from "../geometry/convex_part.ts";
import type { Shape } from "../geometry/shape.ts";
import { type PlacementLike, toPlacement } from "../math/placement.ts";
import { Rect } from "../math/rect.ts";
import { Vec2 } from "../math/vec2.ts";
import type { ColliderEntry, ColliderIndex } from "./collider_index.ts";
import type { ColumnReader } from "./column_reader.ts";
import { Layer } from "./components.ts";
import { clampFinite, clampPlacement } from "./limits.ts";
import type { FuelPayer } from "./fuel_payer.ts";
import type { Hierarchy } from "./hierarchy.ts";
import type {
  InteriorOption,
  Measurable,
  Physics,
  PointProjection,
  RayHit,
  ShapeHit,
  SpatialFilter,
} from "./query_api.ts";
import type { TerrainQueries } from "./terrain_queries.ts";

/** The world, colliders and terrain that queries search. */
export interface PhysicsSpace {
  readonly world: World;
  readonly columns: ColumnReader;
  readonly hierarchy: Hierarchy;
  readonly colliders: ColliderIndex;
  readonly terrain: TerrainQueries;
}

type Projection = Pick<PointProjection, "point" | "inside">;

/** A cast is shortened to this length, which is far larger than any map, so that fractions of it stay precise. */
const MAX_CAST_DISTANCE = 1e6;
/** Charged for each collider that the index finds. Sorting them by distance costs `RANK_FUEL` more for each. */
const CANDIDATE_FUEL = 40;
const RANK_FUEL = 60;
const TEST_FUEL = 60;
const FILTER_FUEL = 10;
const EVERYWHERE: Rect = { left: -Infinity, top: -Infinity, right: Infinity, bottom: Infinity };
const NO_FILTER = {};
const NONE: readonly never[] = [];

/** Answers spatial queries, and charges the work to `payer`. If a test runs out of fuel, it counts as a miss. */
export class SpatialQueries implements Physics {
  readonly #space: PhysicsSpace;
  readonly #payer: FuelPayer;

  constructor(space: PhysicsSpace, payer: FuelPayer) {
    this.#space = space;
    this.#payer = payer;
  }

  castRay(
    from: Vec2,
    direction: Vec2,
    maxDistance: number,
    filter: SpatialFilter & InteriorOption = NO_FILTER,
  ): RayHit | null {
    const origin = { x: clampFinite(from.x), y: clampFinite(from.y) };
    const { x: dx, y: dy } = castVector(direction, maxDistance);
    const { terrain } = this.#space;
    const isHollow = filter.solid === false;
    const found = this.#firstHit<PartHit>(
      Rect.fromCenter(origin, 0, 0),
      dx,
      dy,
      filter,
      (charge) =>
        isHollow && terrain.isInside(origin)
          ? terrain.castRayFromInside(origin, dx, dy, charge)
          : terrain.castRay(origin, dx, dy, filter.platforms === true, charge),
      (decomposed, charge) => {
        const hit = castRay(decomposed, origin, dx, dy, charge);
        return isHollow && hit?.time === 0 ? castRayFromInside(decomposed, origin, { x: dx, y: dy }, charge) : hit;
      },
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

  projectPoint(from: Vec2, filter: SpatialFilter & InteriorOption = NO_FILTER): PointProjection | null {
    const origin = { x: clampFinite(from.x), y: clampFinite(from.y) };
    const pointBounds = Rect.fromCenter(origin, 0, 0);
    const isHollow = filter.solid === false;
    let best = null as PointProjection | null;
    const consider = (entity: Entity | null, found: Projection | null | undefined): void => {
      const distance = found ? Vec2.distance(origin, found.point) : Infinity;
      if (found && distance < (best?.distance ?? Infinity)) best = { entity, distance, ...found };
    };
    for (
      const { entity, rank } of this.#rankedCandidates(
        EVERYWHERE,
        filter,
        (bounds) => boundsDistance(bounds, pointBounds),
      )
    ) {
      if (best && rank >= best.distance) break;
      consider(entity, this.#test(entity, (decomposed, charge) => projectOn(decomposed, origin, isHollow, charge)));
    }
    if (includesTerrain(filter)) {
      const { terrain } = this.#space;
      const limit = best?.distance ?? Infinity;
      const fromInside = isHollow && terrain.isInside(origin);
      const point = this.#payer.attempt(
        null,
        (charge) =>
          fromInside
            ? terrain.projectFromInside(origin, charge)
            : terrain.project(origin, limit, filter.platforms === true, charge),
      );
      consider(null, point && { point, inside: fromInside || Vec2.distance(origin, point) === 0 });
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
    const candidates = this.#candidates(subject.bounds, filter, CANDIDATE_FUEL, subject);
    if (candidates.length === 0) return [];
    this.#payer.noteShape?.(subject.shape);
    const hits: { entity: Entity; time: number }[] = [];
    for (const { entity: other } of candidates) {
      if (isRelevant && !isRelevant(other)) continue;
      const time = this.#payer.attempt(other, (charge) => {
        charge(TEST_FUEL);
        const details = colliders.get(other, charge);
        return details && colliders.timeOfImpact(subject, details, charge);
      }, entity);
      if (typeof time === "number") hits.push({ entity: other, time });
    }
    return hits.sort((a, b) => a.time - b.time || a.entity - b.entity).map((each) => each.entity);
  }

  distance(a: Measurable, b: Measurable, { solid = true }: InteriorOption = NO_FILTER): number | null {
    const [one, other] = [a, b].map((thing) => {
      if (typeof thing === "number") return this.#test(thing, (decomposed) => decomposed);
      return thing.shape ? this.#place(thing.shape, thing) : pointShape(thing);
    });
    if (!one || !other) return null;
    // The owner of the more complex collider comes first in paying for the test.
    const [first = null, second] = (one.weight >= other.weight ? [a, b] : [b, a]).filter((it) =>
      typeof it === "number"
    );
    return this.#payer.attempt(first, (charge) => {
      const gap = distance(one, other, charge);
      if (solid || gap > 0) return gap;
      const [shape, point] = isPoint(b) ? [one, Rect.center(other.bounds)] : [other, Rect.center(one.bounds)];
      const found = projectFromInside(shape, point, charge);
      return found && Vec2.distance(point, found);
    }, second) ?? null;
  }

  #place(shape: Shape, at: PlacementLike): DecomposedShape | null | undefined {
    const placement = clampPlacement(toPlacement(at));
    this.#payer.noteShape?.(shape);
    return this.#payer.attempt(null, (charge) => this.#space.colliders.shapes.place(shape, placement, charge));
  }

  #test<T>(entity: Entity, test: (decomposed: DecomposedShape, charge: ChargeFuel) => T): T | null | undefined {
    return this.#payer.attempt(entity, (charge) => {
      charge(TEST_FUEL);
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
    return this.#candidates(area, filter, CANDIDATE_FUEL + RANK_FUEL)
      .map(({ entity, bounds }) => ({ entity, rank: rankOf(bounds) ?? Infinity }))
      .filter(({ rank }) => rank < Infinity)
      .sort((a, b) => a.rank - b.rank || a.entity - b.entity);
  }

  /**
   * The entities near an area that pass a filter. `fuel` is charged for each one that is near. With `own`, they and it
   * must also accept each other's layers.
   */
  #candidates(area: Rect, filter: SpatialFilter, fuel: number = CANDIDATE_FUEL, own?: ColliderEntry): ColliderEntry[] {
    if (filter.layers === Layer.terrain) return [];
    const { world, colliders } = this.#space;
    const { layers = Layer.all, sensors = false, with: required = NONE, without: forbidden = NONE, only, exclude } =
      filter;
    const wanted = layers & (own?.filter ?? Layer.all);
    const accepts = (other: ColliderEntry): boolean =>
      (other.member & wanted) !== 0 && (!other.isSensor || sensors) &&
      (!own || (other.entity !== own.entity && (own.member & other.filter) !== 0));
    return this.#payer.attempt(null, (charge) => {
      const each = fuel + FILTER_FUEL * (required.length + forbidden.length);
      // Testing a few listed entities is quicker than rebuilding the index.
      const near = only ? colliders.searchAmong(only, area, each, charge) : colliders.search(area, each, charge);
      const found = near.filter(accepts);
      if (found.length === 0 || (!exclude && required.length + forbidden.length === 0)) return found;
      const excluded = new Set(exclude);
      return found.filter(({ entity }) =>
        !excluded.has(entity) && required.every((type) => world.has(entity, type)) &&
        !forbidden.some((type) => world.has(entity, type))
      );
    }) ?? [];
  }
}

/** Whether something that `distance` measures is a bare point. */
export function isPoint(thing: Measurable): boolean {
  return typeof thing !== "number" && !thing.shape;
}

function projectOn(shape: DecomposedShape, from: Vec2, isHollow: boolean, charge: ChargeFuel): Projection | null {
  const nearest = project(shape, from, charge);
  const inside = Vec2.distance(from, nearest) === 0;
  const point = inside && isHollow ? projectFromInside(shape, from, charge) : nearest;
  return point && { point, inside };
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
