/** Respawns dead fish at the safest spawn point, and counts down their shields. */
import { exists, query, read, withAll, without, write } from "../../ecs/mod.ts";
import type { MapPoint } from "../../map/mod.ts";
import { Shape } from "../../geometry/shape.ts";
import { Vec2 } from "../../math/mod.ts";
import { Transform } from "../../physics/components.ts";
import type { GameContext } from "../game_context.ts";
import { Explosive, Hazard } from "../combat/components.ts";
import { Rules } from "../round/components.ts";
import { TICK_SECONDS, tickDown } from "../ticks.ts";
import { newFishBody } from "./body.ts";
import { Alive, Fish, PlayerRespawned, Seat, Shield } from "./components.ts";

const CORPSE_SECONDS = 1;
const DANGER_RADIUS = 120;

/** The spawn point farthest from the other fish. Points with no hazard or explosive nearby are preferred. */
export function safestSpawn({ map, physics }: GameContext, others: readonly MapPoint[]): MapPoint {
  const area = Shape.circle(DANGER_RADIUS);
  const isSafe = (spawn: MapPoint): boolean =>
    [Hazard, Explosive].every((danger) => !physics.overlapsAny(area, spawn, { with: [danger] }));
  const clearance = (spawn: MapPoint): number => Math.min(...others.map((other) => Vec2.distance(spawn, other)));
  // With no other fish every clearance is Infinity, and `|| 0` turns the NaN difference into a tie.
  const farthestFirst = map.spawns.toSorted((a, b) => clearance(b) - clearance(a) || 0);
  return farthestFirst.find(isSafe) ?? farthestFirst[0];
}

/** The way to face at a spawn point: towards the middle of the map. */
export function facingTowardsCentre({ map }: GameContext, { x }: MapPoint): -1 | 1 {
  return x > map.width / 2 ? -1 : 1;
}

/** Adds the systems that hide corpses, respawn the fish that have lives left, and expire shields. */
export function installRespawn(game: GameContext): void {
  const { world, effects } = game;
  world.addSystem({
    name: "game/respawn",
    stage: "last",
    queries: {
      dead: query(write(Fish), write(Seat), without(Alive)),
      living: query(read(Transform), withAll(Seat, Alive)),
    },
    run({ dead, living, world, commands }): void {
      let others: MapPoint[] | undefined;
      dead.each((fish, seat, entity) => {
        seat.deadFor += TICK_SECONDS;
        if (seat.deadFor > CORPSE_SECONDS) fish.pose = "gone";
        if (fish.lives === 0) return;
        const { respawnSeconds, shieldSeconds } = world.resource(Rules)!;
        if (seat.deadFor < respawnSeconds) return;

        others ??= [...living].map(([{ x, y }]) => ({ x, y }));
        const spawn = safestSpawn(game, others);
        others.push(spawn);
        seat.deadFor = 0;
        fish.pose = "idle";
        fish.grounded = false;
        fish.facing = facingTowardsCentre(game, spawn);
        effects.push({ kind: "fish", seat: seat.index, action: "respawn" });
        commands.entity(entity).tryInsert(
          newFishBody(spawn),
          Alive(),
          shieldSeconds > 0 && Shield({ seconds: shieldSeconds }),
        );
        commands.trigger(PlayerRespawned({ fish: entity }), entity);
      });
    },
  });

  world.addSystem({
    name: "game/shields",
    stage: "last",
    runIf: exists(Shield),
    queries: { shields: query(write(Shield)) },
    run({ shields, commands }): void {
      shields.each((shield, entity) => {
        shield.seconds = tickDown(shield.seconds);
        if (shield.seconds === 0) commands.entity(entity).tryRemove(Shield);
      });
    },
  });
}
