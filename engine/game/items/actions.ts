/** The systems that let a fish pick up, fire, throw and drop items. */
import { type Entity, exists, query, read, type SystemId, withAll, without, write } from "../../ecs/mod.ts";
import { FISH_SIZE } from "../../map/mod.ts";
import { Collider, Transform, Velocity } from "../../physics/components.ts";
import type { GameContext } from "../game_context.ts";
import { Hazard } from "../combat/components.ts";
import { Alive, Controls, Fish, Seat } from "../fish/components.ts";
import { handOf } from "./carrying.ts";
import { idOf } from "./catalogue.ts";
import { DeadlyThrow, DefinedBy, HeldBy, Holding, Item, ItemKind, ItemTimers } from "./components.ts";
import { registerFire, shouldFire } from "./firing.ts";

/** How far beyond its own body a fish can reach. */
const REACH = 10;

export function installItemActions(game: GameContext): void {
  const pickUp = registerPickUp(game);
  const letGo = registerLetGo(game);
  const fire = registerFire(game);
  game.world.addSystem({
    name: "game/hands",
    stage: "update",
    after: "game/move-fish",
    runIf: exists(Item),
    queries: { fish: query(read(Controls), write(Seat), withAll(Alive)) },
    run({ fish, world, commands }): void {
      fish.each((controls, seat, entity) => {
        const holding = world.has(entity, Holding);
        // Holding grab keeps trying to pick up, so that a running fish need not time the press.
        seat.reaching = !holding && (controls.grabPressed || (controls.grab && seat.reaching));
        if (seat.reaching) commands.runSystem(pickUp, entity);
        if (holding && shouldFire(world, entity, controls)) commands.runSystem(fire, entity);
        if (holding && controls.grabPressed) commands.runSystem(letGo, entity);
      });
    },
  });
}

function registerPickUp({ world, effects }: GameContext): SystemId<Entity, void> {
  return world.registerSystem({
    name: "pick up",
    queries: { loose: query(read(Transform), read(Collider), read(Item), withAll(DefinedBy), without(HeldBy, Seat)) },
    run({ loose, world, commands }, fish: Entity): void {
      const from = world.get(fish, Transform);
      const seat = world.get(fish, Seat);
      if (!from || !seat) return;
      let nearest: Entity | undefined;
      let least = Infinity;
      loose.each((at, box, { ammo }, item) => {
        const dx = Math.abs(at.x - from.x);
        const dy = Math.abs(at.y - from.y);
        if (dx > (FISH_SIZE.width + box.width) / 2 + REACH || dy > (FISH_SIZE.height + box.height) / 2 + REACH) return;
        if (ammo !== 0 && dx + dy < least) [nearest, least] = [item, dx + dy];
      });
      if (nearest === undefined) return;
      commands.entity(nearest).insert(HeldBy({ fish }));
      effects.push({ kind: "fish", seat: seat.index, action: "pickUp" });
    },
  });
}

function registerLetGo({ world, effects }: GameContext): SystemId<Entity, void> {
  return world.registerSystem({
    name: "let go",
    queries: {
      holders: query(read(Transform), read(Fish), read(Seat), read(Controls), read(Holding)),
      items: query(write(ItemTimers), read(DefinedBy)),
    },
    run({ holders, items, world, commands, time }, owner: Entity): void {
      const holder = holders.tryGet(owner);
      const held = holder && items.tryGet(holder[4].entities[0]);
      const kind = held && world.get(held[1].definition, ItemKind);
      if (!kind) return;
      const [at, fish, seat, controls] = holder;
      const [timers, { definition }, item] = held;
      const { y, facing } = handOf(at, fish);
      timers.droppedAt = time.tick;
      effects.push({ kind: "fish", seat: seat.index, action: "throw" });
      const loose = commands.entity(item).remove(HeldBy).tryInsert(Transform({ x: at.x, y, scaleX: facing }));
      if (controls.down) return;
      const { throwX, throwY, killsAbove } = kind;
      loose.tryInsert(
        Velocity({ x: throwX * facing, y: throwY }),
        killsAbove > 0 && [DeadlyThrow({ killsAbove }), Hazard({ owner, weapon: idOf(world, definition) })],
      );
    },
  });
}
