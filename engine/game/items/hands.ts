import {
  type DataOf,
  type Entity,
  exists,
  query,
  read,
  type SystemId,
  withAll,
  without,
  type WorldView,
  write,
} from "../../ecs/mod.ts";
import { FISH_SIZE } from "../../map/mod.ts";
import type { Vec2 } from "../../math/mod.ts";
import { Collider, Layer, Transform, Velocity } from "../../physics/components.ts";
import { moveBox } from "../../physics/move_box.ts";
import type { Arena } from "../arena.ts";
import { Hazard } from "../combat/components.ts";
import { onMap } from "../figures.ts";
import { Alive, Controls, Fish, Seat } from "../fish/components.ts";
import { Gait } from "../fish/gait.ts";
import { handOf, heldPlacement } from "./carrying.ts";
import { idOf } from "./catalogue.ts";
import { Furnished, Handling, HeldBy, Holding, Hurled, Item, ItemKind, Weapon } from "./components.ts";

/** How far beyond its own body a fish can reach. */
const REACH = 10;
/** The room that is kept between a muzzle and a wall. */
const MUZZLE_BOX = { width: 12, height: 2 };

/** Lets fish pick items up, fire them, and throw or drop them. */
export function installHands(arena: Arena): void {
  const pickUp = registerPickUp(arena);
  const letGo = registerLetGo(arena);
  const fire = registerFire(arena);
  arena.world.addSystem({
    name: "game/hands",
    stage: "update",
    after: "game/move-fish",
    runIf: exists(Item),
    queries: { fish: query(read(Controls), write(Seat), withAll(Alive)) },
    run({ fish, world, commands }): void {
      fish.each((controls, seat, entity) => {
        const holding = world.has(entity, Holding);
        // A grab that is held goes on reaching, so that a running fish need not time it.
        seat.reaching = !holding && (controls.grabPressed || (controls.grab && seat.reaching));
        if (seat.reaching) commands.runSystem(pickUp, entity);
        if (holding && pullsTrigger(world, entity, controls)) commands.runSystem(fire, entity);
        if (holding && controls.grabPressed) commands.runSystem(letGo, entity);
      });
    },
  });
}

function pullsTrigger(world: WorldView, fish: Entity, controls: Readonly<DataOf<typeof Controls>>): boolean {
  if (!controls.fire && !controls.firePressed) return false;
  const item = world.get(fish, Holding)?.entities[0] ?? null;
  if ((world.get(item, Handling)?.rest ?? 0) > 0) return false;
  if (controls.firePressed) return true;
  const weapon = world.get(world.get(item, Furnished)?.definition ?? null, Weapon);
  return weapon?.automatic === true && world.get(item, Item)?.ammo !== 0;
}

function registerPickUp({ world, effects }: Arena): SystemId<Entity, void> {
  return world.registerSystem({
    name: "pick up",
    queries: { loose: query(read(Transform), read(Collider), read(Item), withAll(Furnished), without(HeldBy, Seat)) },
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

function registerLetGo({ world, effects }: Arena): SystemId<Entity, void> {
  return world.registerSystem({
    name: "let go",
    queries: {
      holders: query(read(Transform), read(Fish), read(Seat), read(Controls), read(Holding)),
      items: query(write(Handling), read(Furnished)),
    },
    run({ holders, items, world, commands, time }, owner: Entity): void {
      const holder = holders.tryGet(owner);
      const held = holder && items.tryGet(holder[4].entities[0]);
      const kind = held && world.get(held[1].definition, ItemKind);
      if (!kind) return;
      const [at, fish, seat, controls] = holder;
      const [handling, { definition }, item] = held;
      const { y, facing } = handOf(at, fish);
      handling.droppedAt = time.tick;
      effects.push({ kind: "fish", seat: seat.index, action: "throw" });
      const loose = commands.entity(item).remove(HeldBy).tryInsert(Transform({ x: at.x, y, scaleX: facing }));
      if (controls.down) return;
      const { throwX, throwY, killsAbove } = kind;
      loose.tryInsert(
        Velocity({ x: throwX * facing, y: throwY }),
        killsAbove > 0 && [Hurled({ killsAbove }), Hazard({ owner, weapon: idOf(world, definition) })],
      );
    },
  });
}

function registerFire(arena: Arena): SystemId<Entity, void> {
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
function clearMuzzle({ map, physics }: Arena, owner: Entity, from: Vec2, wanted: Vec2): Vec2 {
  const { x, y } = moveBox(map.terrain, { ...from, ...MUZZLE_BOX }, wanted.x - from.x, wanted.y - from.y, true);
  const ahead = { x: x < from.x ? -1 : 1, y: 0 };
  const hit = physics.castRay({ x: from.x, y }, ahead, Math.abs(x - from.x), { layers: Layer.fish, exclude: [owner] });
  return { x: hit?.point.x ?? x, y };
}
