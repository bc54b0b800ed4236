/** Finds the hazards and explosives near a bot, whichever mod made them, and predicts their paths as `Threat`s. */
import type { Core } from "../../ecs/internal.ts";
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
import { canHurt, type DamageSource, hazardLookup } from "../combat/damage_source.ts";
import { TICK_SECONDS, ticksIn } from "../ticks.ts";
import type { Threat } from "./threat.ts";

const TERMS = [read(GlobalTransform), optional(read(Collider))] as const;

/** Entities that might be deadly. A child with a collider is deadly if one of its ancestors is a hazard. */
export const THREAT_CANDIDATES = query(...TERMS, or(withAll(Hazard), withAll(Explosive), withAll(ChildOf, Collider)));

/** The data that all the colliders of one hazard or explosive share. */
interface ThreatSource {
  /** `hazard` and `explosive` are each set only if they can hurt the fish in question. */
  readonly hazard: Readonly<DataOf<typeof Hazard>> | undefined;
  readonly explosive: Readonly<DataOf<typeof Explosive>> | undefined;
  readonly body: Readonly<DataOf<typeof Body>> | undefined;
  readonly velocity: Vec2;
  /** The ticks that are left of its `Lifetime`. */
  readonly ticksLeft: number | undefined;
  readonly isProjectile: boolean;
}

type Box = Pick<Threat, "x" | "y" | "halfWidth" | "halfHeight">;
type Trajectory = Pick<Threat, "vx" | "vy" | "gravity" | "floor">;

/** A bot considers only this many of the nearest candidates, which bounds its work when there are very many. */
const MAX_TRACKED = 16;
const MAX_LOOKAHEAD_TICKS = 300;
/** A shape with more numbers than this in its `data` is approximated by a square, instead of being measured. */
const MAX_MEASURED_SHAPE_DATA = 256;
/** A bot avoids a blast from this many ticks before the explosion is due until this many after. */
const FUSE_MARGIN = 8;

/** One finder serves all the bots of a round, which share its cache of shapes. */
export class ThreatFinder {
  readonly #shapes = new ShapeCache();
  readonly #boxes = new Map<Entity, Box | undefined>();

  constructor(readonly core: Core, readonly terrain: Terrain) {}

  /** Call this in each tick. A collider is then measured, and its mod charged, only once for all the bots. */
  startTick(): void {
    this.#boxes.clear();
  }

  /** The threats to a fish that is at this place, nearest first. */
  threatsTo(fish: Entity, at: Vec2, candidates: Query<typeof TERMS>, world: WorldView): Threat[] {
    const threats: Threat[] = [];
    const hazards = hazardLookup(this.core);
    const sources = new Map<Entity, ThreatSource | null>();
    for (const entity of nearest(candidates, at)) {
      const root = hazards.of(entity) ?? entity;
      if (!sources.has(root)) sources.set(root, sourceOf(root, fish, world));
      const source = sources.get(root);
      if (!source) continue;

      const { hazard, explosive, ticksLeft } = source;
      const place = world.get(entity, GlobalTransform)!;
      const box = this.#boxes.getOrInsertComputed(entity, () => this.#boxOf(world, entity, place));
      const trajectory = this.#trajectoryOf(source, place, box?.halfHeight ?? 0);
      const until = Math.min(
        MAX_LOOKAHEAD_TICKS,
        ticksLeft ?? Infinity,
        source.isProjectile ? this.#ticksToWall(place, trajectory) : Infinity,
      );
      if (hazard && box) threats.push(threatOf(box, trajectory, ticksIn(hazard.delay), until, hazard.owner === fish));
      if (explosive && ticksLeft !== undefined && root === entity) {
        const blast = { x: place.x, y: place.y, halfWidth: explosive.radius, halfHeight: explosive.radius };
        threats.push(threatOf(blast, trajectory, until - FUSE_MARGIN, until + FUSE_MARGIN, explosive.owner === fish));
      }
    }
    return threats;
  }

  #trajectoryOf({ body, velocity }: ThreatSource, { x, y }: Vec2, halfHeight: number): Trajectory {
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
    if (shape.data.length > MAX_MEASURED_SHAPE_DATA) {
      const reach = this.#shapes.boundingRadius(shape.kind, shape.data);
      return { x: place.x, y: place.y, halfWidth: reach, halfHeight: reach };
    }
    const bounds = this.#shapes.place(shape, place, (fuel) => this.core.chargeFor(entity, fuel))?.bounds;
    if (!bounds) return undefined;
    const { left, top, right, bottom } = bounds;
    return {
      x: (left + right) / 2,
      y: (top + bottom) / 2,
      halfWidth: (right - left) / 2,
      halfHeight: (bottom - top) / 2,
    };
  }

  #ticksToWall({ x, y }: Vec2, { vx, gravity }: Trajectory): number {
    if (vx === 0 || gravity !== 0 || Math.abs(vx) > this.terrain.tileWidth * MAX_LOOKAHEAD_TICKS) return Infinity;
    const moved = moveBox(this.terrain, { x, y, width: 1, height: 1 }, vx * MAX_LOOKAHEAD_TICKS, 0);
    return Math.ceil((moved.x - x) / vx);
  }
}

/** Null if nothing about the entity can hurt the fish. */
function sourceOf(entity: Entity, fish: Entity, world: WorldView): ThreatSource | null {
  const hazard = ifHarmful(world.get(entity, Hazard), fish);
  const explosive = ifHarmful(world.get(entity, Explosive), fish);
  if (!hazard && !explosive) return null;
  const lifetime = world.get(entity, Lifetime);
  return {
    hazard,
    explosive,
    body: world.get(entity, Body),
    velocity: world.get(entity, Velocity) ?? { x: 0, y: 0 },
    ticksLeft: lifetime && ticksIn(lifetime.seconds),
    isProjectile: world.has(entity, Projectile),
  };
}

function ifHarmful<H extends DamageSource>(harm: H | undefined, fish: Entity): H | undefined {
  return harm && canHurt(harm, fish) ? harm : undefined;
}

function threatOf(box: Box, trajectory: Trajectory, from: number, until: number, own: boolean): Threat {
  const { x, y, halfWidth, halfHeight } = box;
  const { vx, vy, gravity, floor } = trajectory;
  return { x, y, halfWidth, halfHeight, vx, vy, gravity, floor, from: Math.max(0, from), until, own };
}

/** The `MAX_TRACKED` candidates whose edges are nearest to a point, nearest first. */
function nearest(candidates: Query<typeof TERMS>, { x: atX, y: atY }: Vec2): Entity[] {
  const found: Entity[] = [];
  const distances: number[] = [];
  candidates.chunks((count, { x, y }, collider, entities) => {
    for (let i = 0; i < count; i++) {
      const size = collider ? (collider.width[i] + collider.height[i]) / 2 + collider.radius[i] : 0;
      const distance = Math.abs(x[i] - atX) + Math.abs(y[i] - atY) - size;
      if (found.length === MAX_TRACKED && !(distance < distances[MAX_TRACKED - 1])) continue;
      let rank = Math.min(found.length, MAX_TRACKED - 1);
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
