/** The system that triggers `Strike` on each fish that an armed hazard touched during this tick's movement. */
import { coreOf } from "../../ecs/internal.ts";
import {
  type DataOf,
  type Entity,
  exists,
  query,
  read,
  withAll,
  without,
  type WorldView,
  write,
} from "../../ecs/mod.ts";
import { Vec2 } from "../../math/mod.ts";
import { GlobalTransform, Transform, Travel } from "../../physics/components.ts";
import type { GameContext } from "../game_context.ts";
import { takeEntitiesFairly } from "../fair_share.ts";
import { Alive, Seat, Shield } from "../fish/components.ts";
import { GAME_FUEL } from "../fuel_costs.ts";
import { MAX_WEAPON_ID_LENGTH } from "../limits.ts";
import { tickDown } from "../ticks.ts";
import { Hazard, Strike } from "./components.ts";
import { canHurt, hazardLookup } from "./damage_source.ts";

/** Bounds a tick's work when a fish touches very many hazards and a mod cancels their hits. Mods share it fairly. */
const MAX_STRIKES_PER_FISH = 16;
const WITH_SENSORS = { sensors: true };

export function installHazards({ world, physics }: GameContext): void {
  const core = coreOf(world);
  world.addSystem({
    name: "game/hazards",
    stage: "postUpdate",
    after: "physics/contacts",
    runIf: exists(Hazard),
    queries: { hazards: query(write(Hazard)), targets: query(read(Transform), withAll(Seat, Alive), without(Shield)) },
    run({ hazards, targets, world, commands }): void {
      const strikes: { victim: Entity; source: Entity; distance: number }[] = [];
      const lookup = hazardLookup(core);
      const known = new Map<Entity, Readonly<DataOf<typeof Hazard>>>();
      targets.each((at, victim) => {
        const threatens = (collider: Entity): boolean => {
          core.chargeFor(collider, GAME_FUEL.hazardTest);
          const source = lookup.of(collider);
          if (source === null || source === victim || !hazards.contains(source)) return false;
          const hazard = known.getOrInsertComputed(source, () => world.get(source, Hazard)!);
          return hazard.delay <= 0 && canHurt(hazard, victim);
        };
        const touched = physics.touching(victim, WITH_SENSORS, threatens);
        if (touched.length === 0) return;
        const sources = new Set(touched.map((collider) => lookup.of(collider)!));
        for (const source of takeEntitiesFairly(core, [...sources], MAX_STRIKES_PER_FISH)) {
          strikes.push({ victim, source, distance: Vec2.distance(at, startOf(source, world)) });
        }
      });

      // Nearest first, so that a fast shot that ends at a kill takes the first fish in its path.
      for (const { victim, source } of strikes.sort((a, b) => a.distance - b.distance || 0)) {
        const { owner, weapon } = world.get(source, Hazard)!;
        commands.trigger(Strike({ by: owner, weapon: weapon.slice(0, MAX_WEAPON_ID_LENGTH), source }), victim);
      }
      hazards.chunks((count, { delay }) => {
        for (let i = 0; i < count; i++) if (delay[i] > 0) delay[i] = tickDown(delay[i]);
      });
    },
  });
}

function startOf(hazard: Entity, world: WorldView): Vec2 {
  const origin = { x: 0, y: 0 };
  return Vec2.sub(world.get(hazard, GlobalTransform) ?? origin, world.get(hazard, Travel) ?? origin);
}
