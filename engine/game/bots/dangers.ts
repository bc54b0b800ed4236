import {
  ChildOf,
  type DataOf,
  type Entity,
  optional,
  or,
  type Query,
  query,
  read,
  withAll,
  type WorldView,
} from "../../ecs/mod.ts";
import type { Terrain } from "../../map/mod.ts";
import type { Placement } from "../../math/placement.ts";
import type { Vec2 } from "../../math/vec2.ts";
import { Body, Collider, GlobalTransform, Velocity } from "../../physics/components.ts";
import { moveBox } from "../../physics/move_box.ts";
import { ShapeCache } from "../../physics/shape_cache.ts";
import { Explosive, Hazard, Lifetime, Projectile } from "../combat/components.ts";
import { canHurt, type Harm, hazardOf } from "../combat/harm.ts";
import { TICK_SECONDS, ticksIn } from "../ticks.ts";
import type { Threat } from "./threat.ts";

const TERMS = [read(GlobalTransform), optional(read(Collider))] as const;

/** Whatever might be deadly. A child's collider is, if an ancestor is a hazard. */
export const SUSPECTS = query(...TERMS, or(withAll(Hazard), withAll(Explosive), withAll(ChildOf, Collider)));

/** What the colliders of one hazard or explosive have in common, as it concerns one fish. */
interface Source {
  /** Each is there only if it can hurt the fish. */
  readonly hazard: Readonly<DataOf<typeof Hazard>> | undefined;
  readonly explosive: Readonly<DataOf<typeof Explosive>> | undefined;
  readonly body: Readonly<DataOf<typeof Body>> | undefined;
  readonly velocity: Vec2;
  /** The ticks that are left of its `Lifetime`. */
  readonly life: number | undefined;
  readonly isProjectile: boolean;
}

type Box = Pick<Threat, "x" | "y" | "halfWidth" | "halfHeight">;
type Flight = Pick<Threat, "vx" | "vy" | "gravity" | "floor">;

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

  /** The threats to a fish that is at this place, nearest first. */
  threatsTo(fish: Entity, at: Vec2, suspects: Query<typeof TERMS>, world: WorldView): Threat[] {
    const threats: Threat[] = [];
    const hazards = new Map<Entity, Entity | null>();
    const sources = new Map<Entity, Source | null>();
    for (const entity of nearest(suspects, at)) {
      const root = hazardOf(entity, world, hazards) ?? entity;
      if (!sources.has(root)) sources.set(root, sourceOf(root, fish, world));
      const source = sources.get(root);
      if (!source) continue;

      const { hazard, explosive, life } = source;
      const place = world.get(entity, GlobalTransform)!;
      const box = this.#boxOf(world, entity, place);
      const flight = this.#flightOf(source, place, box?.halfHeight ?? 0);
      const until = Math.min(
        FARTHEST_TICK,
        life ?? Infinity,
        source.isProjectile ? this.#ticksToWall(place, flight) : Infinity,
      );
      if (hazard && box) threats.push(threatOf(box, flight, ticksIn(hazard.delay), until, hazard.owner === fish));
      if (explosive && life !== undefined && root === entity) {
        const blast = { x: place.x, y: place.y, halfWidth: explosive.radius, halfHeight: explosive.radius };
        threats.push(threatOf(blast, flight, until - FUSE_MARGIN, until + FUSE_MARGIN, explosive.owner === fish));
      }
    }
    return threats;
  }

  #flightOf({ body, velocity }: Source, { x, y }: Vec2, halfHeight: number): Flight {
    const ground = body && !body.dropThrough ? this.terrain.groundBelow(x, y) : null;
    return {
      vx: velocity.x * TICK_SECONDS,
      vy: velocity.y * TICK_SECONDS,
      gravity: (body?.gravity ?? 0) * TICK_SECONDS * TICK_SECONDS,
      floor: ground === null ? Infinity : ground - halfHeight,
    };
  }

  #boxOf(world: WorldView, entity: Entity, place: Placement): Box | undefined {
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

  #ticksToWall({ x, y }: Vec2, { vx, gravity }: Flight): number {
    if (vx === 0 || gravity !== 0 || Math.abs(vx) > this.terrain.tileWidth * FARTHEST_TICK) return Infinity;
    const moved = moveBox(this.terrain, { x, y, width: 1, height: 1 }, vx * FARTHEST_TICK, 0);
    return Math.ceil((moved.x - x) / vx);
  }
}

/** Null if nothing about the entity can hurt the fish. */
function sourceOf(entity: Entity, fish: Entity, world: WorldView): Source | null {
  const hazard = ifHarmful(world.get(entity, Hazard), fish);
  const explosive = ifHarmful(world.get(entity, Explosive), fish);
  if (!hazard && !explosive) return null;
  const lifetime = world.get(entity, Lifetime);
  return {
    hazard,
    explosive,
    body: world.get(entity, Body),
    velocity: world.get(entity, Velocity) ?? { x: 0, y: 0 },
    life: lifetime && ticksIn(lifetime.seconds),
    isProjectile: world.has(entity, Projectile),
  };
}

function ifHarmful<H extends Harm>(harm: H | undefined, fish: Entity): H | undefined {
  return harm && canHurt(harm, fish) ? harm : undefined;
}

function threatOf(box: Box, flight: Flight, from: number, until: number, own: boolean): Threat {
  const { x, y, halfWidth, halfHeight } = box;
  const { vx, vy, gravity, floor } = flight;
  return { x, y, halfWidth, halfHeight, vx, vy, gravity, floor, from: Math.max(0, from), until, own };
}

/** The suspects whose edges are nearest to a point. */
function nearest(suspects: Query<typeof TERMS>, { x: atX, y: atY }: Vec2): Entity[] {
  const found: Entity[] = [];
  const distances: number[] = [];
  suspects.chunks((count, { x, y }, collider, entities) => {
    for (let i = 0; i < count; i++) {
      const size = collider ? (collider.width[i] + collider.height[i]) / 2 + collider.radius[i] : 0;
      const distance = Math.abs(x[i] - atX) + Math.abs(y[i] - atY) - size;
      if (found.length === MOST_MINDED && !(distance < distances[MOST_MINDED - 1])) continue;
      let rank = Math.min(found.length, MOST_MINDED - 1);
      for (; rank > 0 && distances[rank - 1] > distance; rank--) {
        found[rank] = found[rank - 1];
        distances[rank] = distances[rank - 1];
      }
      found[rank] = entities[i];
      distances[rank] = distance;
    }
  });
  return found;
}
