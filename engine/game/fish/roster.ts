import {
  type Bundle,
  ChildOf,
  type DataOf,
  Disabled,
  type Entity,
  query,
  withAll,
  without,
  write,
} from "../../ecs/mod.ts";
import type { MapPoint } from "../../map/mod.ts";
import { Collider, ManualMotion, Transform, Travel, Velocity } from "../../physics/components.ts";
import type { Arena, GameWorld } from "../arena.ts";
import { Rules } from "../round/components.ts";
import { freshBody } from "./body.ts";
import { Agility, Alive, Bot, Controls, Fish, Pad, Roster, Seat } from "./components.ts";
import { Gait } from "./gait.ts";
import { restingFish } from "./movement.ts";

/** How well a bot plays. */
export type BotSkill = DataOf<typeof Bot>["skill"];

/** What is needed to rebuild a fish. */
interface Remembered {
  lives: number;
  kills: number;
  skill: BotSkill | undefined;
}

/** The fish of each seat. */
export function rosterOf(world: Pick<GameWorld, "resource">): readonly Entity[] {
  return world.resource(Roster)?.fish ?? [];
}

/** Gives the next seat to a new living fish. */
export function seatFish(
  { world, map }: Arena,
  at: MapPoint,
  start: { lives: number; facing: number },
  skill: BotSkill | undefined,
): Entity {
  const roster = rosterOf(world);
  const { x, y, grounded } = restingFish(at.x, at.y, map.terrain);
  const fish = world.spawn(
    freshBody({ x, y }),
    Fish({ ...start, seat: roster.length, grounded }),
    seated(roster.length, skill),
    Alive(),
  );
  world.insertResource(Roster({ fish: [...roster, fish] }));
  return fish;
}

/** Keeps one whole fish in each seat, whatever mods remove, despawn or forge. */
export function installRoster({ world, map }: Arena): void {
  world.insertResource(Roster());
  const parts = withAll(Transform, Velocity, Travel, ManualMotion, Collider, Gait, Agility, Controls, Pad);
  world.addSystem({
    name: "game/roster",
    stage: "last",
    queries: { whole: query(write(Fish), write(Seat), parts, without(ChildOf)), seats: query(withAll(Seat)) },
    local: (): Remembered[] => [],
    run({ whole, seats, local: records, world, commands }): void {
      const roster = rosterOf(world);
      let sound = 0;
      whole.each((fish, seat, entity) => {
        const index = roster.indexOf(entity);
        if (index < 0) return;
        sound++;
        fish.seat = seat.index = index;
        const record = records[index] ??= { lives: 0, kills: 0, skill: world.get(entity, Bot)?.skill };
        record.lives = fish.lives;
        record.kills = fish.kills;
      });
      if (sound === roster.length && seats.count() === sound) return;

      seats.each((entity) => roster.includes(entity) || commands.entity(entity).tryRemove(Seat));
      const fish = roster.map((entity, index) => {
        if (whole.contains(entity)) return entity;
        const { lives, kills, skill } = records[index] ?? { lives: world.resource(Rules)?.lives };
        const bundle = [
          freshBody(map.spawns[0]),
          Fish({ seat: index, lives, kills, pose: "gone" }),
          seated(index, skill),
        ];
        if (!world.isAlive(entity)) return commands.spawn(bundle);
        return commands.entity(entity).tryRemove(Disabled, ChildOf).tryInsertIfNew(bundle).id;
      });
      commands.insertResource(Roster({ fish }));
    },
  });
}

function seated(index: number, skill: BotSkill | undefined): Bundle {
  return [Seat({ index }), Pad(), skill && Bot({ skill })];
}
