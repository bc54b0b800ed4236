/** Sets up new items and manages loose ones (those that no fish holds): their bodies, drag and removal when empty. */
import { coreOf } from "../../ecs/internal.ts";
import {
  Add,
  type Bundle,
  type DataOf,
  type Entity,
  exists,
  has,
  optional,
  query,
  read,
  Remove,
  withAll,
  without,
  type WorldView,
  write,
} from "../../ecs/mod.ts";
import { Body, Collider, CollisionLayers, Layer, Travel, Velocity } from "../../physics/components.ts";
import type { GameContext } from "../game_context.ts";
import { Hazard, Lifetime } from "../combat/components.ts";
import { authorOf } from "../fair_share.ts";
import { GAME_FUEL } from "../fuel_costs.ts";
import { clamp } from "../limits.ts";
import { Animation, Sprite } from "../presentation/components.ts";
import { definitionOf, itemCount, noSuchItem } from "./catalogue.ts";
import { AtItemPoint, DeadlyThrow, DefinedBy, HeldBy, Item, ItemKind, ItemTimers, Weapon } from "./components.ts";

/** Insert this to fade an item out and remove it. */
export const FADING_AWAY = Lifetime({ seconds: 1, fade: 0.5 });

const SIDEWAYS_SPEED_KEPT = 0.96;
const MAX_SIDE = 256;
/** No wider than a fish, so that an item can be thrown wherever a fish can go, and dropped beside a wall. */
const MAX_BODY = { width: 28, height: 48 };

/** All the components of a loose item but its `Transform`. */
export function newItem(world: WorldView, id: string, definition: Entity): Bundle {
  const kind = world.get(definition, ItemKind)!;
  const { image, icon, width, height, frames, fps } = kind;
  return [
    Item({ kind: id, ammo: fullAmmo(world, definition) }),
    [DefinedBy({ definition }), ItemTimers(), looseBody(kind)],
    [Sprite({ image: image || icon, width, height, frames }), fps > 0 && Animation({ fps })],
  ];
}

export function installLooseItems({ world, warn }: GameContext): void {
  const bodyParts = [Body, Velocity, Travel, Collider, CollisionLayers];

  world.addObserver(Add(HeldBy), ({ entity, world, commands }) => {
    const item = commands.entity(entity).tryRemove(...bodyParts, AtItemPoint);
    if (world.has(entity, DeadlyThrow)) item.tryRemove(DeadlyThrow, Hazard);
  });

  world.addObserver(Remove(HeldBy), ({ entity, world, commands }) => {
    const kind = world.get(world.get(entity, DefinedBy)?.definition ?? null, ItemKind);
    if (kind) commands.entity(entity).tryInsertIfNew(looseBody(kind));
  });

  world.addSystem({
    name: "game/furnish-items",
    stage: "last",
    queries: { incomplete: query(write(Item), has(HeldBy), without(DefinedBy)) },
    run({ incomplete, commands }): void {
      incomplete.each((item, held, entity) => {
        const author = authorOf(coreOf(world), entity);
        author.supervisor?.charge(GAME_FUEL.itemSetup);
        if (author.retired) return;
        const definition = definitionOf(world, item.kind);
        if (definition === undefined) {
          author.supervisor?.charge(GAME_FUEL.itemSuggestion * itemCount(world));
          warn(`An item was spawned and removed: ${noSuchItem(world, item.kind)}`, author);
          return commands.entity(entity).tryDespawn();
        }
        item.ammo = item.ammo < 0 ? fullAmmo(world, definition) : item.ammo;
        commands.entity(entity).tryInsertIfNew(newItem(world, item.kind, definition));
        if (held) commands.entity(entity).tryRemove(...bodyParts);
      });
    },
  });

  world.addSystem({
    name: "game/loose-items",
    stage: "postUpdate",
    // Runs after hazards: a thrown item that a wall has just stopped may have passed through a fish on the way.
    after: "game/hazards",
    runIf: exists(Item),
    queries: {
      loose: query(
        read(Item),
        optional(write(Velocity)),
        optional(read(DeadlyThrow)),
        has(Lifetime),
        withAll(DefinedBy),
        without(HeldBy),
      ),
    },
    run({ loose, commands }): void {
      loose.each((item, velocity, thrown, leaving, entity) => {
        const speed = Math.abs(velocity?.x ?? 0);
        if (velocity && speed > 0) velocity.x = speed < 1 ? 0 : velocity.x * SIDEWAYS_SPEED_KEPT;
        if (thrown && speed < thrown.killsAbove) commands.entity(entity).tryRemove(DeadlyThrow, Hazard);
        if (item.ammo === 0 && !leaving) commands.entity(entity).tryInsert(FADING_AWAY);
      });
    },
  });
}

function fullAmmo(world: WorldView, definition: Entity): number {
  const weapon = world.get(definition, Weapon);
  return weapon && !weapon.environmental ? weapon.ammo : -1;
}

function looseBody(kind: Readonly<DataOf<typeof ItemKind>>): Bundle {
  const width = clamp(kind.width, 1, MAX_SIDE);
  const height = clamp(kind.height || width, 1, MAX_SIDE);
  return [
    Body({ width: Math.min(width, MAX_BODY.width), height: Math.min(height, MAX_BODY.height) }),
    Collider.rectangle(width, height),
    CollisionLayers({ member: Layer.item }),
  ];
}
