import { type DataOf, type Entity, query, read, type SystemId, type WorldView, write } from "../../ecs/mod.ts";
import type { Vec2 } from "../../math/mod.ts";
import { Layer, Transform, Velocity } from "../../physics/components.ts";
import { moveBox } from "../../physics/move_box.ts";
import type { Arena } from "../arena.ts";
import { type Controls, Fish, Seat } from "../fish/components.ts";
import { Gait } from "../fish/gait.ts";
import { rosterOf } from "../fish/roster.ts";
import { onMap } from "../limits.ts";
import { handOf, heldPlacement } from "./carrying.ts";
import { idOf } from "./catalogue.ts";
import { Furnished, Handling, Holding, Item, ItemKind, Weapon } from "./components.ts";

/** The room that is kept between a muzzle and a wall. */
const MUZZLE_BOX = { width: 12, height: 2 };

/** Whether a fish fires what it holds in this tick. */
export function pullsTrigger(world: WorldView, fish: Entity, controls: Readonly<DataOf<typeof Controls>>): boolean {
  if (!controls.fire && !controls.firePressed) return false;
  const item = world.get(fish, Holding)?.entities[0] ?? null;
  if ((world.get(item, Handling)?.rest ?? 0) > 0) return false;
  if (controls.firePressed) return true;
  const weapon = world.get(world.get(item, Furnished)?.definition ?? null, Weapon);
  return weapon?.automatic === true && world.get(item, Item)?.ammo !== 0;
}

/** Registers the system that fires the weapon of the fish that it is given. */
export function registerFire(arena: Arena): SystemId<Entity, void> {
  const { world, effects } = arena;
  return world.registerSystem({
    name: "fire",
    queries: {
      holders: query(read(Transform), read(Fish), read(Seat), read(Holding), write(Velocity), read(Gait)),
      items: query(write(Item), write(Handling), read(Furnished)),
    },
    run({ holders, items, world, commands, time }, owner: Entity): void {
      const holder = holders.tryGet(owner);
      const held = holder && items.tryGet(holder[3].entities[0]);
      if (!held) return;
      const [{ x, y }, fish, seat, , velocity, gait] = holder;
      const [contents, handling, { definition }, item] = held;
      const kind = world.get(definition, ItemKind);
      const weapon = world.get(definition, Weapon);
      if (!kind || !weapon) return;
      if (contents.ammo === 0) return effects.push({ kind: "fish", seat: seat.index, action: "empty" });

      const hand = handOf({ x, y }, fish);
      const { facing } = hand;
      const tip = { x: onMap(weapon.muzzleX), y: onMap(weapon.muzzleY) };
      const wanted = Transform.transformPoint(heldPlacement(hand, kind, 0), tip);
      const muzzle = clearMuzzle(arena, owner, { x: onMap(x), y: hand.y }, wanted);
      if (contents.ammo > 0) contents.ammo--;
      handling.rest = weapon.cooldown;
      handling.usedAt = time.tick;
      if (weapon.recoil !== 0) velocity.x = onMap(gait.drive) - onMap(weapon.recoil) * facing;

      if (weapon.environmental) effects.push({ kind: "warning", item: idOf(world, definition) ?? "", by: seat.index });
      if (weapon.use !== null) commands.runSystem(weapon.use, { owner, item, at: { x, y }, muzzle, facing });
      if (weapon.environmental || (weapon.consumed && contents.ammo === 0)) commands.entity(item).tryDespawn();
    },
  });
}

/** A long barrel may poke through a wall or past a fish, but its shots must start on the near side. */
function clearMuzzle({ world, map, physics }: Arena, owner: Entity, from: Vec2, wanted: Vec2): Vec2 {
  const { x, y } = moveBox(map.terrain, { ...from, ...MUZZLE_BOX }, wanted.x - from.x, wanted.y - from.y, true);
  const ahead = { x: x < from.x ? -1 : 1, y: 0 };
  const filter = { layers: Layer.fish, only: rosterOf(world), exclude: [owner] };
  const hit = physics.castRay({ x: from.x, y }, ahead, Math.abs(x - from.x), filter);
  return { x: hit?.point.x ?? x, y };
}
