import { coreOf } from "../../ecs/internal.ts";
import {
  type Commands,
  type DataOf,
  type Entity,
  exists,
  query,
  read,
  withAll,
  without,
  write,
} from "../../ecs/mod.ts";
import { Shape } from "../../geometry/shape.ts";
import type { Vec2 } from "../../math/mod.ts";
import { Body, GlobalTransform, ManualMotion, Transform, Velocity } from "../../physics/components.ts";
import type { Arena } from "../arena.ts";
import { rosterOf } from "../fish/roster.ts";
import { clamp, onMap } from "../limits.ts";
import { blastEffects } from "../show/blast.ts";
import { TICK_SECONDS, tickDown } from "../ticks.ts";
import { End, Explosion, Explosive, Hazard, Lifetime, Projectile, Strike } from "./components.ts";

/** How far below the map a falling body is given up. */
const DEPTHS = 200;
const MAX_RADIUS = 10_000;
/** The fuel that a burst costs the mod that made it. */
const BURST_COST = 4000;

/** Ends projectiles at terrain, bodies in the depths and others on time, and bursts those that are explosive. */
export function installEndings(arena: Arena): void {
  const { world, map } = arena;

  world.addObserver(End, ({ event, entity, world, commands }) => {
    if (entity === null) return;
    const at = world.get(entity, GlobalTransform);
    const blast = world.get(entity, Explosion) ?? world.get(entity, Explosive);
    if (at && blast && event.cause !== "lost") {
      // Its own kills must not end it a second time.
      commands.entity(entity).tryRemove(Hazard, Explosive, Explosion);
      burst(arena, commands, entity, { x: onMap(at.x), y: onMap(at.y) }, blast);
    }
    commands.entity(entity).tryDespawn();
  });

  world.addSystem({
    name: "game/align-projectiles",
    stage: "postUpdate",
    before: "physics/move",
    runIf: exists(Projectile),
    queries: { flying: query(write(Transform), read(Velocity), read(Projectile)) },
    run({ flying }): void {
      flying.each((transform, { x, y }, { aligned }) => {
        if (!aligned || (x === 0 && y === 0)) return;
        const side = x < 0 ? -1 : 1;
        transform.scaleX = side * Math.abs(transform.scaleX);
        transform.rotation = Math.atan2(side * y, side * x);
      });
    },
  });

  world.addSystem({
    name: "game/projectiles",
    stage: "postUpdate",
    after: "game/hazards",
    runIf: exists(Projectile),
    queries: { flying: query(read(Body), withAll(Projectile)) },
    run({ flying, commands }): void {
      flying.each((body, entity) => {
        if (body.grounded || body.ceiling || body.wall !== 0) commands.trigger(End({ cause: "terrain" }), entity);
      });
    },
  });

  world.addSystem({
    name: "game/lost-bodies",
    stage: "postUpdate",
    after: "game/projectiles",
    queries: { bodies: query(read(GlobalTransform), read(Velocity), withAll(Body), without(ManualMotion)) },
    run({ bodies, commands }): void {
      bodies.chunks((count, at, velocity, entities) => {
        for (let i = 0; i < count; i++) {
          // One that is thrown up from below the map is not lost yet.
          if (at.y[i] > map.height + DEPTHS && velocity.y[i] > 0) commands.trigger(End({ cause: "lost" }), entities[i]);
        }
      });
    },
  });

  world.addSystem({
    name: "game/lifetimes",
    stage: "postUpdate",
    after: "game/projectiles",
    runIf: exists(Lifetime),
    queries: { mortal: query(write(Lifetime)) },
    run({ mortal, commands }): void {
      mortal.chunks((count, { seconds, age }, entities) => {
        for (let i = 0; i < count; i++) {
          age[i] += TICK_SECONDS;
          seconds[i] = tickDown(seconds[i]);
          if (seconds[i] === 0) commands.trigger(End({ cause: "time" }), entities[i]);
        }
      });
    },
  });

  world.addSystem({
    name: "game/explosions",
    stage: "postUpdate",
    after: "game/lifetimes",
    runIf: exists(Explosion),
    queries: { explosions: query(withAll(Explosion)) },
    run({ explosions, commands }): void {
      explosions.each((entity) => commands.trigger(End({ cause: "time" }), entity));
    },
  });
}

function burst(
  { world, physics, effects }: Arena,
  commands: Commands,
  source: Entity,
  at: Vec2,
  { owner, hurtsOwner, weapon, radius }: Readonly<DataOf<typeof Explosive>>,
): void {
  coreOf(world).chargeFor(source, BURST_COST);
  const reach = clamp(radius, 1, MAX_RADIUS);
  for (const effect of blastEffects(at, reach)) effects.push(effect);
  for (const victim of physics.overlapping(Shape.circle(reach), at, { only: rosterOf(world) })) {
    if (hurtsOwner || victim !== owner) commands.trigger(Strike({ by: owner, weapon, source }), victim);
  }
}
