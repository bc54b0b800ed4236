/** Fires a held weapon: spends ammunition, applies cool-down and recoil, and runs the mod's callback. */
import { type DataOf, type Entity, query, read, type SystemId, type WorldView, write } from "../../ecs/mod.ts";
import type { Vec2 } from "../../math/mod.ts";
import { Layer, Transform, Velocity } from "../../physics/components.ts";
import { moveBox } from "../../physics/move_box.ts";
import type { GameContext } from "../game_context.ts";
import { type Controls, Fish, Seat } from "../fish/components.ts";
import { MovementState } from "../fish/movement_state.ts";
import { rosterOf } from "../fish/roster.ts";
import { clampCoordinate } from "../limits.ts";
import { handOf, heldPlacement } from "./carrying.ts";
import { idOf } from "./catalogue.ts";
import { DefinedBy, Holding, Item, ItemKind, ItemTimers, Weapon } from "./components.ts";

/** A box of this size around the muzzle is kept clear of walls. */
const MUZZLE_BOX = { width: 12, height: 2 };

/** Whether a fish fires what it holds in this tick. */
export function shouldFire(world: WorldView, fish: Entity, controls: Readonly<DataOf<typeof Controls>>): boolean {
  if (!controls.fire && !controls.firePressed) return false;
  const item = world.get(fish, Holding)?.entities[0] ?? null;
  if ((world.get(item, ItemTimers)?.rest ?? 0) > 0) return false;
  if (controls.firePressed) return true;
  const weapon = world.get(world.get(item, DefinedBy)?.definition ?? null, Weapon);
  return weapon?.automatic === true && world.get(item, Item)?.ammo !== 0;
}

/** Registers the one-shot system that fires the weapon of the fish that is passed to it. */
export function registerFire(game: GameContext): SystemId<Entity, void> {
  const { world, effects, credit } = game;
  return world.registerSystem({
    name: "fire",
    queries: {
      holders: query(read(Transform), read(Fish), read(Seat), read(Holding), write(Velocity), read(MovementState)),
      items: query(write(Item), write(ItemTimers), read(DefinedBy)),
    },
    run({ holders, items, world, commands, time }, owner: Entity): void {
      const holder = holders.tryGet(owner);
      const held = holder && items.tryGet(holder[3].entities[0]);
      if (!held) return;
      const [{ x, y }, fish, seat, , velocity, movement] = holder;
      const [contents, timers, { definition }, item] = held;
      const kind = world.get(definition, ItemKind);
      const weapon = world.get(definition, Weapon);
      if (!kind || !weapon) return;
      if (contents.ammo === 0) return effects.push({ kind: "fish", seat: seat.index, action: "empty" });

      const hand = handOf({ x, y }, fish);
      const { facing } = hand;
      const tip = { x: clampCoordinate(weapon.muzzleX), y: clampCoordinate(weapon.muzzleY) };
      const wanted = Transform.transformPoint(heldPlacement(hand, kind, 0), tip);
      const muzzle = unobstructedMuzzle(game, owner, { x: clampCoordinate(x), y: hand.y }, wanted);
      if (contents.ammo > 0) contents.ammo--;
      timers.rest = weapon.cooldown;
      timers.usedAt = time.tick;
      if (weapon.recoil !== 0) velocity.x = clampCoordinate(movement.drive) - clampCoordinate(weapon.recoil) * facing;

      const id = idOf(world, definition) ?? "";
      credit.noteUse(owner, id);
      if (weapon.environmental) effects.push({ kind: "warning", item: id, by: seat.index });
      if (weapon.use !== null) commands.runSystem(weapon.use, { owner, item, at: { x, y }, muzzle, facing });
      if (weapon.environmental || (weapon.consumed && contents.ammo === 0)) commands.entity(item).tryDespawn();
    },
  });
}

/** Moves the muzzle back if a long barrel pokes through a wall or past a fish, so that shots start on the near side. */
function unobstructedMuzzle({ world, map, physics }: GameContext, owner: Entity, from: Vec2, wanted: Vec2): Vec2 {
  const { x, y } = moveBox(map.terrain, { ...from, ...MUZZLE_BOX }, wanted.x - from.x, wanted.y - from.y, true);
  const ahead = { x: x < from.x ? -1 : 1, y: 0 };
  const filter = { layers: Layer.fish, only: rosterOf(world), exclude: [owner] };
  const hit = physics.castRay({ x: from.x, y }, ahead, Math.abs(x - from.x), filter);
  return { x: hit?.point.x ?? x, y };
}
