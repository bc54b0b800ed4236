/**
 * Triggers `End` on entities that hit terrain, fall off the map or run out of time, and handles it by exploding and
 * despawning them.
 */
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
import type { GameContext } from "../game_context.ts";
import { authorOf } from "../fair_share.ts";
import { rosterOf } from "../fish/roster.ts";
import { GAME_FUEL } from "../fuel_costs.ts";
import { clamp, clampCoordinate, MAX_WEAPON_ID_LENGTH } from "../limits.ts";
import { explosionEffects } from "../presentation/explosion_effects.ts";
import { TICK_SECONDS, tickDown } from "../ticks.ts";
import { End, Explosion, Explosive, Hazard, Lifetime, Projectile, Strike } from "./components.ts";

/** A falling body ends when it is this many pixels below the map. */
const LOST_DEPTH = 200;
const MAX_RADIUS = 10_000;

/** Adds the `End` observer, the systems that trigger it, and the system that turns projectiles along their paths. */
export function installEndEvent(game: GameContext): void {
  const { world, map, effects } = game;
  const core = coreOf(world);

  world.addObserver(End, ({ event, entity, world, commands }) => {
    if (entity === null) return;
    (core.executor.cause ?? authorOf(core, entity)).supervisor?.charge(GAME_FUEL.end);
    const at = world.get(entity, GlobalTransform);
    if (at) effects.noteEnded(entity, at);
    const blast = world.get(entity, Explosion) ?? world.get(entity, Explosive);
    if (at && blast && event.cause !== "lost") {
      // Remove these first, so that a kill by the explosion does not end the entity a second time.
      commands.entity(entity).tryRemove(Hazard, Explosive, Explosion);
      explode(game, commands, entity, { x: clampCoordinate(at.x), y: clampCoordinate(at.y) }, blast);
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
          // A body that is moving up from below the map is not lost yet.
          if (at.y[i] > map.height + LOST_DEPTH && velocity.y[i] > 0) {
            commands.trigger(End({ cause: "lost" }), entities[i]);
          }
        }
      });
    },
  });

  world.addSystem({
    name: "game/lifetimes",
    stage: "postUpdate",
    after: "game/projectiles",
    runIf: exists(Lifetime),
    queries: { timed: query(write(Lifetime)) },
    run({ timed, commands }): void {
      timed.chunks((count, { seconds, age }, entities) => {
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

function explode(
  { world, physics, effects }: GameContext,
  commands: Commands,
  source: Entity,
  at: Vec2,
  { owner, hurtsOwner, weapon, radius }: Readonly<DataOf<typeof Explosive>>,
): void {
  const author = authorOf(coreOf(world), source);
  author.supervisor?.charge(GAME_FUEL.explosion);
  const reach = clamp(radius, 1, MAX_RADIUS);
  for (const effect of explosionEffects(at, reach)) effects.push(effect, author);
  const strike = Strike({ by: owner, weapon: weapon.slice(0, MAX_WEAPON_ID_LENGTH), source });
  for (const victim of physics.overlapping(Shape.circle(reach), at, { only: rosterOf(world) })) {
    if (hurtsOwner || victim !== owner) commands.trigger(strike, victim);
  }
}
