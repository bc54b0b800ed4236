/**
 * The SDK's `Physics` interface for spatial queries, and its implementation, which sends each query as a JSON request
 * to the handlers in `query_handlers.ts`.
 */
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
  /** Whether colliders with `Sensor` can be found. It is false by default. */
  readonly sensors?: boolean;
  /** Whether the top edges of jump-through platforms count as terrain. A cast hits them only from above. */
  readonly platforms?: boolean;
}

/**
 * How a query treats a point that is inside a collider or terrain.
 *
 * @example
 * ```ts
 * const toWall = physics.castRay({ x: 200, y: 100 }, { x: 1, y: 0 }, 400, { only: [entity], solid: false })?.distance;
 * ```
 */
export interface InteriorOption {
  /**
   * It is true by default, and such a point is then at distance 0. With false, shapes count as hollow, and the query
   * finds their boundary.
   */
  readonly solid?: boolean;
}

/** The first thing that a shape cast hit. */
export interface ShapeHit {
  /** The entity that was found, or null for terrain. */
  readonly entity: Entity | null;
  /** How far away it was, in pixels. */
  readonly distance: number;
}

/**
 * The first thing that a ray hit. A ray that starts inside something hits it at distance 0, with a normal opposite to
 * the ray's direction. With `solid: false`, it hits where it leaves the shape instead.
 */
export interface RayHit extends ShapeHit {
  /** Where the ray hit it. */
  readonly point: Vec2;
  /** The unit vector that is perpendicular to the surface there, on the side that the ray came from. */
  readonly normal: Vec2;
}

/**
 * The nearest point on the nearest collider or terrain. A point that is inside one is its own nearest point, unless the
 * query has `solid: false`.
 */
export interface PointProjection extends ShapeHit {
  /** The nearest point. */
  readonly point: Vec2;
  /** Whether the given point is inside that collider or terrain. */
  readonly inside: boolean;
}

/** What `physics.distance` measures between: an entity's collider, a point, or a shape at a position. */
export type Measurable = Entity | (PlacementLike & { readonly shape?: Shape });

/**
 * Spatial queries on colliders and terrain. They do not see what the calling routine has written through its own queries. Lists
 * of entities are in order of id unless a method says otherwise.
 */
export interface Physics<Filter = SpatialFilter> {
  /**
   * The first collider or terrain that a ray hits, or null. `direction` need not have length 1.
   *
   * @example
   * ```ts
   * const from = world.get(fish, Transform)!;
   * const hit = physics.castRay(from, { x: 1, y: 0 }, 400, { exclude: [fish] });
   * if (hit) commands.spawn(Transform(hit.point), Explosion({ radius: 32, owner: fish }));
   * ```
   */
  castRay(origin: Vec2, direction: Vec2, maxDistance: number, filter?: Filter & InteriorOption): RayHit | null;
  /**
   * The first collider or terrain that a shape would hit when moved in a straight line from `at`, or null.
   *
   * @example
   * ```ts
   * const down = { x: 0, y: 1 };
   * const hit = physics.castShape(Shape.rectangle(32, 32), { x: 200, y: 100 }, down, 999, { layers: Layer.terrain });
   * if (hit) commands.spawn(Transform({ x: 200, y: 100 + hit.distance }), Collider.rectangle(32, 32));
   * ```
   */
  castShape(shape: Shape, at: PlacementLike, direction: Vec2, maxDistance: number, filter?: Filter): ShapeHit | null;
  /**
   * The collider or terrain that is nearest to a point, and the nearest point on it. Null if there is none.
   *
   * @example
   * ```ts
   * const nearestFish = physics.projectPoint({ x: 200, y: 100 }, { with: [Fish, Alive], exclude: [owner] })?.entity;
   * ```
   */
  projectPoint(point: Vec2, filter?: Filter & InteriorOption): PointProjection | null;
  /**
   * The entities whose colliders contain the point.
   *
   * @example
   * ```ts
   * const isOnFish = physics.containing({ x: 200, y: 100 }, { with: [Fish] }).length > 0;
   * ```
   */
  containing(point: Vec2, filter?: Filter): Entity[];
  /**
   * The entities whose colliders touch the shape.
   *
   * @example
   * ```ts
   * for (const victim of physics.overlapping(Shape.circle(64), { x: 200, y: 100 }, { with: [Fish, Alive] })) {
   *   commands.trigger(Strike({ by: owner }), victim);
   * }
   * ```
   */
  overlapping(shape: Shape, at: PlacementLike, filter?: Filter): Entity[];
  /**
   * Whether the shape is partly inside solid terrain. Resting against it does not count.
   *
   * @example
   * ```ts
   * const at = { x: 200, y: 100 };
   * if (!physics.overlapsTerrain(Shape.circle(8), at)) commands.spawn(Transform(at), Body(), Collider.circle(8));
   * ```
   */
  overlapsTerrain(shape: Shape, at: PlacementLike): boolean;
  /**
   * The entities that touched this one's collider at any moment of this tick's move, earliest first. The entity does
   * not need `Contacts`. The `CollisionLayers` of both sides apply.
   *
   * @example
   * ```ts
   * if (physics.touching(entity, { with: [Fish] }).length > 0) commands.entity(entity).despawn();
   * ```
   */
  touching(entity: Entity, filter?: Filter): Entity[];
  /**
   * The distance between the edges of two things: 0 if they touch, and null if one is an entity with no collider.
   * With `solid: false`, one of the two must be a point, and the result is its distance from the other's boundary.
   *
   * @example
   * ```ts
   * const distance = physics.distance(entity, fish);
   * if (distance !== null && distance < 16) commands.trigger(Strike({ by: owner }), fish);
   * ```
   */
  distance(a: Measurable, b: Measurable, options?: InteriorOption): number | null;
}

/** Creates a context's `physics`. It sends each query to the handlers that `installPhysics` registers. */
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
    distance: (a, b, options) => ask("distance", { a: plainMeasurable(a), b: plainMeasurable(b), options }),
  };
}

// The functions below copy only the fields that a query needs from a component or other larger value. They pass most
// invalid values on unchanged, for the handlers to report.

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
