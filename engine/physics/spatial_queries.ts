import type { Entity, World } from "../ecs/mod.ts";
import { boundsGap, castRay, type Charge, distance, project, sweep } from "../geometry/collide.ts";
import { type Figure, figureFrom } from "../geometry/figure.ts";
import { sweepRects } from "../geometry/interval.ts";
import { box, type PartHit } from "../geometry/part.ts";
import type { Shape } from "../geometry/shape.ts";
import { type PlacementLike, toPlacement } from "../math/placement.ts";
import { Rect } from "../math/rect.ts";
import { Vec2 } from "../math/vec2.ts";
import type { Colliders, Listed } from "./colliders.ts";
import { Layer } from "./components.ts";
import { tame, tamePlacement } from "./limits.ts";
import type { Payer } from "./payer.ts";
import type { Measurable, Physics, PointProjection, RayHit, ShapeHit, SpatialFilter } from "./service.ts";
import type { TerrainQueries } from "./terrain_queries.ts";

/** All that queries look through. */
export interface Space {
  readonly world: World;
  readonly colliders: Colliders;
  readonly terrain: TerrainQueries;
}

/** A cast is cut to this length, which is far past any map, so that fractions of it stay precise. */
const MAX_CAST = 1e6;
const CANDIDATE_FUEL = 20;
const FILTER_FUEL = 10;
const EVERYWHERE: Rect = { left: -Infinity, top: -Infinity, right: Infinity, bottom: Infinity };
const NO_FILTER: SpatialFilter = {};
const NONE: readonly never[] = [];

/** Answers spatial queries, with the work paid for by `payer`. What cannot be paid for is not found. */
export class SpatialQueries implements Physics {
  readonly #space: Space;
  readonly #payer: Payer;

  constructor(space: Space, payer: Payer) {
    this.#space = space;
    this.#payer = payer;
  }

  castRay(from: Vec2, direction: Vec2, maxDistance: number, filter: SpatialFilter = NO_FILTER): RayHit | null {
    const origin = { x: tame(from.x), y: tame(from.y) };
    const { x: dx, y: dy } = moveOf(direction, maxDistance);
    const found = this.#first<PartHit>(
      Rect.fromCenter(origin, 0, 0),
      dx,
      dy,
      filter,
      (charge) => this.#space.terrain.castRay(origin, dx, dy, filter.platforms === true, charge),
      (figure, charge) => castRay(figure, origin, dx, dy, charge),
    );
    if (!found) return null;
    const { entity, hit: { time, normal } } = found;
    const point = { x: tidy(origin.x + dx * time), y: tidy(origin.y + dy * time) };
    return { entity, distance: tidy(time * Vec2.length({ x: dx, y: dy })), point, normal };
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
    const { x: dx, y: dy } = moveOf(direction, maxDistance);
    const timed = (time: number | null): { time: number } | null => time === null ? null : { time };
    const found = this.#first(
      mover.bounds,
      dx,
      dy,
      filter,
      (charge) => timed(this.#space.terrain.sweep(mover, dx, dy, filter.platforms === true, charge)),
      (figure, charge) => timed(sweep(mover, dx, dy, figure, charge)),
    );
    return found && { entity: found.entity, distance: tidy(found.hit.time * Vec2.length({ x: dx, y: dy })) };
  }

  projectPoint(from: Vec2, filter: SpatialFilter = NO_FILTER): PointProjection | null {
    const origin = { x: tame(from.x), y: tame(from.y) };
    const spot = Rect.fromCenter(origin, 0, 0);
    let best = null as PointProjection | null;
    const consider = (entity: Entity | null, point: Vec2 | null | undefined): void => {
      const distance = point ? Vec2.distance(origin, point) : Infinity;
      if (point && distance < (best?.distance ?? Infinity)) best = { entity, distance, point, inside: distance === 0 };
    };
    for (const { entity, rank } of this.#ranked(EVERYWHERE, filter, (bounds) => boundsGap(bounds, spot))) {
      if (best && rank >= best.distance) break;
      consider(entity, this.#test(entity, (figure, charge) => project(figure, origin, charge)));
    }
    if (seesTerrain(filter)) {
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
    return this.#overlapping(dotAt(point), filter);
  }

  overlapping(shape: Shape, at: PlacementLike, filter: SpatialFilter = NO_FILTER): Entity[] {
    const figure = this.#place(shape, at);
    return figure ? this.#overlapping(figure, filter) : [];
  }

  overlapsTerrain(shape: Shape, at: PlacementLike): boolean {
    const figure = this.#place(shape, at);
    return !!figure &&
      this.#payer.attempt(null, (charge) => this.#space.terrain.sweep(figure, 0, 0, false, charge)) === 0;
  }

  /** Whether `overlapping` would find anything. It stops at the first. */
  overlapsAny(shape: Shape, at: PlacementLike, filter: SpatialFilter): boolean {
    const figure = this.#place(shape, at);
    return !!figure && this.#candidates(figure.bounds, filter).some(({ entity }) => this.#overlaps(figure, entity));
  }

  /** `matters` spares the exact test for the nearby entities that the caller would ignore. */
  touching(entity: Entity, filter: SpatialFilter = NO_FILTER, matters?: (other: Entity) => boolean): Entity[] {
    const { colliders } = this.#space;
    const subject = this.#payer.attempt(null, (charge) => colliders.get(entity, charge));
    if (!subject) return [];
    const candidates = this.#candidates(subject.bounds, filter, subject);
    if (candidates.length === 0) return [];
    const met: { entity: Entity; time: number }[] = [];
    for (const { entity: other } of candidates) {
      if (matters && !matters(other)) continue;
      const time = this.#payer.attempt(other, (charge) => {
        const placed = colliders.get(other, charge);
        return placed && colliders.meeting(subject, placed, charge);
      });
      if (typeof time === "number") met.push({ entity: other, time });
    }
    return met.sort((a, b) => a.time - b.time || a.entity - b.entity).map((each) => each.entity);
  }

  distance(a: Measurable, b: Measurable): number | null {
    const [one, other] = [a, b].map((thing) => {
      if (typeof thing === "number") {
        return this.#payer.attempt(null, (charge) => this.#space.colliders.figureOf(thing, charge));
      }
      return thing.shape ? this.#place(thing.shape, thing) : dotAt(thing);
    });
    return one && other ? this.#payer.attempt(null, (charge) => distance(one, other, charge)) ?? null : null;
  }

  #place(shape: Shape, at: PlacementLike): Figure | null | undefined {
    const placement = tamePlacement(toPlacement(at));
    return this.#payer.attempt(null, (charge) => this.#space.colliders.shapes.place(shape, placement, charge));
  }

  #test<T>(entity: Entity, test: (figure: Figure, charge: Charge) => T): T | null | undefined {
    return this.#payer.attempt(entity, (charge) => {
      const figure = this.#space.colliders.figureOf(entity, charge);
      return figure && test(figure, charge);
    });
  }

  #overlapping(figure: Figure, filter: SpatialFilter): Entity[] {
    return this.#candidates(figure.bounds, filter).map(({ entity }) => entity)
      .filter((entity) => this.#overlaps(figure, entity))
      .sort((a, b) => a - b);
  }

  #overlaps(figure: Figure, entity: Entity): boolean {
    return this.#test(entity, (other, charge) => sweep(figure, 0, 0, other, charge)) === 0;
  }

  /** The earliest hit of a cast. Terrain wins a tie, so that nothing is hit through the wall that it lies against. */
  #first<H extends { readonly time: number }>(
    from: Rect,
    dx: number,
    dy: number,
    filter: SpatialFilter,
    atTerrain: (charge: Charge) => H | null,
    atFigure: (figure: Figure, charge: Charge) => H | null,
  ): { entity: Entity | null; hit: H } | null {
    const ground = seesTerrain(filter) ? this.#payer.attempt(null, atTerrain) : null;
    let best = ground ? { entity: null as Entity | null, hit: ground } : null;
    const area = Rect.union(from, Rect.translate(from, Vec2.scale({ x: dx, y: dy }, ground?.time ?? 1)));
    for (const { entity, rank } of this.#ranked(area, filter, (bounds) => sweepRects(from, dx, dy, bounds)?.enter)) {
      if (best && rank >= best.hit.time) break;
      const hit = this.#test(entity, atFigure);
      if (hit && (!best || hit.time < best.hit.time)) best = { entity, hit };
    }
    return best;
  }

  /** Candidates, most promising first, so that a search can stop early. */
  #ranked(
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
  #candidates(area: Rect, filter: SpatialFilter, own?: Listed): Listed[] {
    if (filter.layers === Layer.terrain) return [];
    const { world, colliders } = this.#space;
    const { layers = Layer.all, sensors = false, with: needed = NONE, without: barred = NONE, only, exclude } = filter;
    const wanted = layers & (own?.filter ?? Layer.all);
    const accepts = (other: Listed): boolean =>
      (other.member & wanted) !== 0 && (!other.isSensor || sensors) &&
      (!own || (other.entity !== own.entity && (own.member & other.filter) !== 0));
    return this.#payer.attempt(null, (charge) => {
      // A few named entities are quicker to test than the index is to make.
      const found = (only ? colliders.among(only, area, charge) : colliders.search(area, charge)).filter(accepts);
      charge(found.length * (CANDIDATE_FUEL + FILTER_FUEL * (needed.length + barred.length)));
      if (found.length === 0 || (!exclude && needed.length + barred.length === 0)) return found;
      const excluded = new Set(exclude);
      return found.filter(({ entity }) =>
        !excluded.has(entity) && needed.every((type) => world.has(entity, type)) &&
        !barred.some((type) => world.has(entity, type))
      );
    }) ?? [];
  }
}

/** Terrain has no components, so a filter that asks for some, or for certain entities, leaves it out. */
function seesTerrain({ layers = Layer.all, with: needed, only }: SpatialFilter): boolean {
  return (layers & Layer.terrain) !== 0 && !needed?.length && !only;
}

function moveOf(direction: Vec2, maxDistance: number): Vec2 {
  return Vec2.scale(Vec2.normalize(direction), Math.max(0, tame(maxDistance, MAX_CAST)));
}

function dotAt({ x, y }: Vec2): Figure {
  return figureFrom([box(tame(x), tame(y), 0, 0)]);
}

/** Drops the dust of rounding, so that a wall 48 pixels away is at 48. */
function tidy(value: number): number {
  return Math.round(value * 1e8) / 1e8 + 0;
}
