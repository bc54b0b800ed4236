/** Keeps exactly one complete fish for each seat: it spawns them, and rebuilds any that a mod breaks. */
import { type Bundle, ChildOf, type DataOf, type Entity, query, withAll, without, write } from "../../ecs/mod.ts";
import type { MapPoint } from "../../map/mod.ts";
import { Collider, ManualMotion, Transform, Travel, Velocity } from "../../physics/components.ts";
import type { GameContext, GameWorld } from "../game_context.ts";
import { Rules } from "../round/components.ts";
import { newFishBody } from "./body.ts";
import { Agility, Alive, Bot, Controls, Fish, HeldButtons, Roster, Seat } from "./components.ts";
import { MovementState } from "./movement_state.ts";
import { restingFish } from "./movement.ts";

/** How well a bot plays. */
export type BotSkill = DataOf<typeof Bot>["skill"];

/** What is saved about each seat in order to rebuild its fish. */
interface SeatRecord {
  lives: number;
  kills: number;
  skill: BotSkill | undefined;
}

/** The fish of each seat, in seat order. */
export function rosterOf(world: Pick<GameWorld, "resource">): readonly Entity[] {
  return world.resource(Roster)?.fish ?? [];
}

/** Spawns a living fish in the next seat. */
export function spawnFish(
  { world, map }: GameContext,
  at: MapPoint,
  start: { lives: number; facing: number },
  skill: BotSkill | undefined,
): Entity {
  const roster = rosterOf(world);
  const { x, y, grounded } = restingFish(at.x, at.y, map.terrain);
  const fish = world.spawn(
    newFishBody({ x, y }),
    Fish({ ...start, seat: roster.length, grounded }),
    seatComponents(roster.length, skill),
    Alive(),
  );
  world.insertResource(Roster({ fish: [...roster, fish] }));
  return fish;
}

/** Adds the system that repairs the roster after a mod strips, despawns, disables, reparents or fakes a fish. */
export function installRoster({ world, map }: GameContext): void {
  world.insertResource(Roster());
  const parts = withAll(
    Transform,
    Velocity,
    Travel,
    ManualMotion,
    Collider,
    MovementState,
    Agility,
    Controls,
    HeldButtons,
  );
  world.addSystem({
    name: "game/roster",
    stage: "last",
    queries: { intact: query(write(Fish), write(Seat), parts, without(ChildOf)), seats: query(withAll(Seat)) },
    local: (): SeatRecord[] => [],
    run({ intact, seats, local: records, world, commands }): void {
      const roster = rosterOf(world);
      let intactCount = 0;
      intact.each((fish, seat, entity) => {
        const index = roster.indexOf(entity);
        if (index < 0) return;
        intactCount++;
        fish.seat = seat.index = index;
        const record = records[index] ??= { lives: 0, kills: 0, skill: world.get(entity, Bot)?.skill };
        record.lives = fish.lives;
        record.kills = fish.kills;
      });
      if (intactCount === roster.length && seats.count() === intactCount) return;

      seats.each((entity) => roster.includes(entity) || commands.entity(entity).tryRemove(Seat));
      const fish = roster.map((entity, index) => {
        if (intact.contains(entity)) return entity;
        const { lives, kills, skill } = records[index] ?? { lives: world.resource(Rules)?.lives };
        const bundle = [
          newFishBody(map.spawns[0]),
          Fish({ seat: index, lives, kills, pose: "gone" }),
          seatComponents(index, skill),
        ];
        if (!world.isAlive(entity)) return commands.spawn(bundle);
        const disabling = world.componentsOf(entity).filter(({ schema }) => schema.hidesEntity);
        return commands.entity(entity).tryRemove(ChildOf, ...disabling).tryInsertIfNew(bundle).id;
      });
      commands.insertResource(Roster({ fish }));
    },
  });
}

function seatComponents(index: number, skill: BotSkill | undefined): Bundle {
  return [Seat({ index }), HeldButtons(), skill && Bot({ skill })];
}
