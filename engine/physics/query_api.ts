import { type AnyType, schemaOf } from "../ecs/internal.ts";
import type { Entity, Json } from "../ecs/mod.ts";
import type { Shape } from "../geometry/shape.ts";
import { type PlacementLike, toPlacement } from "../math/placement.ts";
import type { Vec2 } from "../math/vec2.ts";

/** Narrows what a spatial query can find. */
export interface SpatialFilter<Component = AnyType<"component">> {
  /** Only members of these layers. `Layer.terrain` is the terrain alone, and `~Layer.terrain` the entities alone. */
  readonly layers?: number;
  /** Only entities that have all of these. */
  readonly with?: readonly Component[];
  /** Only entities that have none of these. */
  readonly without?: readonly Component[];
  /** Only these entities. */
  readonly only?: readonly Entity[];
  /** Never these entities. */
  readonly exclude?: readonly (Entity | null)[];
  /** Whether sensors count. */
  readonly sensors?: boolean;
  /** Whether the top edges of jump-through platforms count as terrain. A cast meets them only from above. */
  readonly platforms?: boolean;
}

/** What a moving shape met first. `entity` is null for terrain. */
export interface ShapeHit {
  /** What was met. */
  readonly entity: Entity | null;
  /** How far away it was. */
  readonly distance: number;
}

/** What a ray met first. A ray that starts inside something hits it at once, with a normal that faces the ray. */
export interface RayHit extends ShapeHit {
  /** Where the ray met it. */
  readonly point: Vec2;
  /** The unit vector that points out of the surface there. */
  readonly normal: Vec2;
}

/** The nearest point of the nearest thing. A point that is inside something is its own nearest point. */
export interface PointProjection extends ShapeHit {
  /** The nearest point. */
  readonly point: Vec2;
  /** Whether the given point is inside the thing. */
  readonly inside: boolean;
}

/** An entity's collider, a point, or a shape at some place. */
export type Measurable = Entity | (PlacementLike & { readonly shape?: Shape });

/** Questions about colliders and terrain as they stand now. Lists are in order of id unless they say otherwise. */
export interface Physics<Filter = SpatialFilter> {
  /** The first thing along a ray. */
  castRay(origin: Vec2, direction: Vec2, maxDistance: number, filter?: Filter): RayHit | null;
  /** The first thing that a shape would meet, moving in a straight line. */
  castShape(shape: Shape, at: PlacementLike, direction: Vec2, maxDistance: number, filter?: Filter): ShapeHit | null;
  /** The thing that is nearest to a point. */
  projectPoint(point: Vec2, filter?: Filter): PointProjection | null;
  /** The entities whose colliders hold the point. */
  containing(point: Vec2, filter?: Filter): Entity[];
  /** The entities whose colliders touch the shape. */
  overlapping(shape: Shape, at: PlacementLike, filter?: Filter): Entity[];
  /** Whether the shape is partly inside solid terrain. Resting against it does not count. */
  overlapsTerrain(shape: Shape, at: PlacementLike): boolean;
  /** The entities that touched this one's collider at any moment of this tick's move, earliest first. */
  touching(entity: Entity, filter?: Filter): Entity[];
  /** The gap between two things: 0 if they touch, and null if one is an entity with no collider. */
  distance(a: Measurable, b: Measurable): number | null;
}

/** The `physics` of a context. It sends each question to the services that `installPhysics` provides. */
export function createPhysics(request: (name: string, input: Json) => Json): Physics {
  const ask = <T>(name: keyof Physics, input: object): T => request(`physics.${name}`, input as Json) as T;
  return {
    castRay: (origin, direction, maxDistance, filter) =>
      ask("castRay", { origin: plainPoint(origin), ...plainCast(direction, maxDistance, filter) }),
    castShape: (shape, at, direction, maxDistance, filter) =>
      ask("castShape", {
        shape: plainShape(shape),
        at: plainPlacement(at),
        ...plainCast(direction, maxDistance, filter),
      }),
    projectPoint: (point, filter) => ask("projectPoint", { point: plainPoint(point), filter: plainFilter(filter) }),
    containing: (point, filter) => ask("containing", { point: plainPoint(point), filter: plainFilter(filter) }),
    overlapping: (shape, at, filter) =>
      ask("overlapping", { shape: plainShape(shape), at: plainPlacement(at), filter: plainFilter(filter) }),
    overlapsTerrain: (shape, at) => ask("overlapsTerrain", { shape: plainShape(shape), at: plainPlacement(at) }),
    touching: (entity, filter) => ask("touching", { entity, filter: plainFilter(filter) }),
    distance: (a, b) => ask("distance", { a: plainMeasurable(a), b: plainMeasurable(b) }),
  };
}

// These keep only what the question needs of a component or other larger value. The host reports what is wrong.

function plainPoint(point: Vec2): Vec2 {
  return point && { x: point.x, y: point.y };
}

function plainPlacement(at: PlacementLike): PlacementLike {
  return at && toPlacement(at);
}

function plainShape(shape: Shape): Shape {
  if (shape?.kind) return shape;
  throw new TypeError("Cannot use this as a shape. Make one with Shape, as in Shape.circle(8), and not with Collider.");
}

function plainCast(direction: Vec2, maxDistance: number, filter: SpatialFilter | undefined): object {
  // JSON has no Infinity.
  const finite = maxDistance === Infinity ? Number.MAX_VALUE : maxDistance;
  return { direction: plainPoint(direction), maxDistance: finite, filter: plainFilter(filter) };
}

function plainMeasurable(thing: Measurable): Measurable {
  if (typeof thing !== "object" || thing === null) return thing;
  return thing.shape ? { ...toPlacement(thing), shape: plainShape(thing.shape) } : toPlacement(thing);
}

function plainFilter(filter: SpatialFilter | undefined): SpatialFilter<string> | undefined {
  const ids = (types: SpatialFilter["with"]): string[] | undefined => {
    if (types && !Array.isArray(types)) throw new TypeError("Cannot filter by component: give a list, as in [Fish].");
    return types?.map((type) => schemaOf("filter a spatial query", type, "component").id);
  };
  return filter && { ...filter, with: ids(filter.with), without: ids(filter.without) };
}
