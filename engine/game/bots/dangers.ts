import { ChildOf, type Entity, optional, or, type Query, query, read, withAll, type WorldView } from "../../ecs/mod.ts";
import type { Terrain } from "../../map/mod.ts";
import type { Placement } from "../../math/placement.ts";
import type { Vec2 } from "../../math/vec2.ts";
import { Body, Collider, GlobalTransform, Velocity } from "../../physics/components.ts";
import { moveBox } from "../../physics/move_box.ts";
import { ShapeCache } from "../../physics/shape_cache.ts";
import { Explosive, Hazard, Lifetime, Projectile } from "../combat/components.ts";
import { hazardOf } from "../combat/hazards.ts";
import { TICK_SECONDS, ticksIn } from "../figures.ts";
import type { Threat } from "./threat.ts";

const TERMS = [read(GlobalTransform), optional(read(Collider))] as const;

/** Whatever might be deadly. A child's collider is, if an ancestor is a hazard. */
export const SUSPECTS = query(...TERMS, or(withAll(Hazard), withAll(Explosive), withAll(ChildOf, Collider)));

interface Danger extends Omit<Threat, "own"> {
  readonly owner: Entity | null;
  readonly hurtsOwner: boolean;
}

/** A bot minds only this many things at once, which keeps it cheap in a storm of them. */
const MOST_MINDED = 16;
const FARTHEST_TICK = 300;
/** A shape with more numbers than this is taken for a square, and not measured. */
const MOST_MEASURED = 256;
/** A blast is kept clear of for this many ticks either side of its fuse. */
const FUSE_MARGIN = 8;

/** Turns hazards and explosives, whichever mod made them, into boxes with a course. */
export class Dangers {
  readonly #shapes = new ShapeCache();

  constructor(readonly terrain: Terrain) {}

  /** A function that finds the threats to a fish. It is good for the tick of one run of a system. */
  watch(suspects: Query<typeof TERMS>, world: WorldView): (fish: Entity, at: Vec2) => Threat[] {
    const seen = new Map<Entity, Danger[]>();
    const sources = new Map<Entity, Entity | null>();
    return (fish, at) =>
      nearest(suspects, at).flatMap((entity) => {
        if (!seen.has(entity)) seen.set(entity, this.#describe(world, entity, sources));
        return seen.get(entity)!
          .filter(({ owner, hurtsOwner }) => hurtsOwner || owner !== fish)
          .map((danger) => ({ ...danger, own: danger.owner === fish }));
      });
  }

  #describe(world: WorldView, entity: Entity, sources: Map<Entity, Entity | null>): Danger[] {
    const place = world.get(entity, GlobalTransform)!;
    const source = hazardOf(entity, world, sources) ?? entity;
    const [hazard, explosive, body] = [
      world.get(source, Hazard),
      world.get(source, Explosive),
      world.get(source, Body),
    ];
    const velocity = world.get(source, Velocity) ?? { x: 0, y: 0 };
    const life = world.get(source, Lifetime);
    const box = this.#boxOf(world, entity, place);
    const ground = body ? this.terrain.groundBelow(place.x, place.y) : null;
    const course = {
      vx: velocity.x * TICK_SECONDS,
      vy: velocity.y * TICK_SECONDS,
      gravity: (body?.gravity ?? 0) * TICK_SECONDS * TICK_SECONDS,
      floor: ground === null || body?.dropThrough ? Infinity : ground - (box?.halfHeight ?? 0),
    };
    let until = Math.min(FARTHEST_TICK, life ? ticksIn(life.seconds) : Infinity);
    if (world.has(source, Projectile)) until = Math.min(until, this.#ticksToWall(place, course.vx, course.gravity));

    const dangers: Danger[] = [];
    if (hazard && box) {
      const { owner, hurtsOwner, delay } = hazard;
      dangers.push({ ...box, ...course, from: Math.max(0, ticksIn(delay)), until, owner, hurtsOwner });
    }
    if (explosive && life && source === entity) {
      const { radius, hurtsOwner, owner } = explosive;
      const blast = { x: place.x, y: place.y, halfWidth: radius, halfHeight: radius };
      const fuse = { from: Math.max(0, until - FUSE_MARGIN), until: until + FUSE_MARGIN };
      dangers.push({ ...blast, ...course, ...fuse, owner, hurtsOwner });
    }
    return dangers;
  }

  #boxOf(
    world: WorldView,
    entity: Entity,
    place: Placement,
  ): Pick<Threat, "x" | "y" | "halfWidth" | "halfHeight"> | undefined {
    const shape = world.get(entity, Collider);
    if (!shape) return undefined;
    if (shape.data.length > MOST_MEASURED) {
      const reach = this.#shapes.reach(shape.kind, shape.data);
      return { x: place.x, y: place.y, halfWidth: reach, halfHeight: reach };
    }
    const bounds = this.#shapes.place(shape, place, () => {})?.bounds;
    if (!bounds) return undefined;
    const { left, top, right, bottom } = bounds;
    return {
      x: (left + right) / 2,
      y: (top + bottom) / 2,
      halfWidth: (right - left) / 2,
      halfHeight: (bottom - top) / 2,
    };
  }

  #ticksToWall({ x, y }: Vec2, vx: number, gravity: number): number {
    if (vx === 0 || gravity !== 0 || Math.abs(vx) > this.terrain.tileWidth * FARTHEST_TICK) return Infinity;
    const moved = moveBox(this.terrain, { x, y, width: 1, height: 1 }, vx * FARTHEST_TICK, 0);
    return Math.ceil((moved.x - x) / vx);
  }
}

/** The suspects whose edges are nearest to a point. */
function nearest(suspects: Query<typeof TERMS>, at: Vec2): Entity[] {
  const found: { entity: Entity; distance: number }[] = [];
  suspects.chunks((count, { x, y }, collider, entities) => {
    for (let i = 0; i < count; i++) {
      const size = collider ? (collider.width[i] + collider.height[i]) / 2 + collider.radius[i] : 0;
      const distance = Math.abs(x[i] - at.x) + Math.abs(y[i] - at.y) - size;
      if (found.length === MOST_MINDED && !(distance < found[MOST_MINDED - 1].distance)) continue;
      found.splice(found.findLastIndex((other) => other.distance <= distance) + 1, 0, {
        entity: entities[i],
        distance,
      });
      found.length = Math.min(found.length, MOST_MINDED);
    }
  });
  return found.map(({ entity }) => entity);
}
