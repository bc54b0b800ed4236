import {
  type ComponentType,
  defineComponent,
  defineRelationship,
  type Entity,
  type Field,
  field,
  type RelationshipType,
  type SystemId,
} from "../../ecs/mod.ts";
import type { Vec2 } from "../../math/mod.ts";
import { Transform } from "../../physics/components.ts";

/**
 * What a weapon is told when it is used.
 * @internal
 */
export interface WeaponUse {
  /** The fish that used it. */
  readonly owner: Entity;
  readonly item: Entity;
  /** Where the owner was. */
  readonly at: Vec2;
  /** Where shots start. It is never beyond a wall or another fish. */
  readonly muzzle: Vec2;
  /** -1 for left, or 1 for right. */
  readonly facing: -1 | 1;
}

/**
 * What a fixture is told when it is placed.
 * @internal
 */
export interface FixtureSite {
  /** The ground under the map's point, or the point itself if no ground is near. */
  readonly at: Vec2;
}

const NAMES = { name: field.string(), aliases: field.list(field.string()) };

/** The definition of a kind of item, whose id is `<mod id>/<name>`. It is on an entity of its own. */
export const ItemKind: ComponentType<{
  name: Field<string>;
  aliases: Field<readonly string[]>;
  title: Field<string>;
  icon: Field<string>;
  image: Field<string>;
  frames: Field<number, Uint16Array>;
  fps: Field<number>;
  width: Field<number>;
  /** 0 keeps the image's shape, and makes the item's box square. */
  height: Field<number>;
  gripX: Field<number>;
  gripY: Field<number>;
  throwX: Field<number>;
  throwY: Field<number>;
  /** Once thrown, it is a hazard until its sideways speed is below this. 0 is harmless. */
  killsAbove: Field<number>;
}, true> = defineComponent({
  id: "01MA8GGWT7KP15K85FNHQ85DRT",
  name: "ItemKind",
  fields: {
    ...NAMES,
    title: field.string(),
    icon: field.asset(),
    image: field.asset(),
    frames: field.u16(1),
    fps: field.f64(0),
    width: field.f64(32),
    height: field.f64(0),
    gripX: field.f64(-12),
    gripY: field.f64(4),
    throwX: field.f64(600),
    throwY: field.f64(-200),
    killsAbove: field.f64(0),
  },
});

/** What firing a kind of item does. It is on the same entity as the `ItemKind`. */
export const Weapon: ComponentType<{
  use: Field<SystemId<WeaponUse, void> | null>;
  /** An environmental weapon works once, whatever its other fields say, and warns the players. */
  environmental: Field<boolean>;
  /** -1 is unlimited. */
  ammo: Field<number, Int32Array>;
  consumed: Field<boolean>;
  cooldown: Field<number>;
  automatic: Field<boolean>;
  recoil: Field<number>;
  muzzleX: Field<number>;
  muzzleY: Field<number>;
  swing: Field<number>;
}, true> = defineComponent({
  id: "01MA8GGWT7E0QDX67STHXF9M20",
  name: "Weapon",
  fields: {
    use: field.system<WeaponUse, void>(),
    environmental: field.bool(false),
    ammo: field.i32(-1),
    consumed: field.bool(false),
    cooldown: field.f64(0.25),
    automatic: field.bool(false),
    recoil: field.f64(0),
    muzzleX: field.f64(0),
    muzzleY: field.f64(0),
    swing: field.f64(0),
  },
});

/** The ways in which a bot can use a weapon. */
export const BOT_USES = ["shoot", "melee", "lob", "place", "summon", "steer"] as const;

/** How a bot should use a kind of item, and from how far. It is on the same entity as the `ItemKind`. */
export const BotHints: ComponentType<{
  use: Field<"shoot" | "melee" | "lob" | "place" | "summon" | "steer">;
  range: Field<number>;
  minRange: Field<number>;
}, true> = defineComponent({
  id: "01MA8GGWT7REZQ5E03D5WP7XJD",
  name: "BotHints",
  fields: { use: field.enum(BOT_USES), range: field.f64(400), minRange: field.f64(0) },
});

/** Tells bots that the entity throws a fish upwards at this speed. It does nothing by itself. */
export const Launcher: ComponentType<{ speed: Field<number> }, true> = defineComponent({
  id: "01MA8GGWT74NHKBBH89RC7DE12",
  name: "Launcher",
  fields: { speed: field.f64(0) },
});

/** The definition of something that maps can place by name. */
export const FixtureKind = defineComponent({
  id: "01MA8GGWT7Q4AAJ3TJW0A5MT17",
  name: "FixtureKind",
  fields: { ...NAMES, place: field.system<FixtureSite, void>() },
});

/** Something to pick up. Spawn it with the id of a `kind`, and the engine adds its look, body and ammunition. */
export const Item: ComponentType<{ kind: Field<string>; ammo: Field<number, Int32Array> }, true> = defineComponent({
  id: "01MA8GGWT7SY66CGRAHYPCQ612",
  name: "Item",
  fields: { kind: field.string(), ammo: field.i32(-1) },
  requires: [Transform],
});

/** Puts an item in a fish's hands. Whatever the fish held is dropped. */
export const HeldBy: RelationshipType<"fish"> = defineRelationship({
  id: "01MA8GGWT736HT883P5TMZJ1PZ",
  name: "HeldBy",
  field: "fish",
  inverse: { id: "01MA8GGWT7JV768PKKQV0ZK07R", name: "Holding" },
  oneToOne: true,
});

/** On a fish with an item in its hands, which is `entities[0]`. */
export const Holding: typeof HeldBy.inverse = HeldBy.inverse;

/** Links an item to its definition, so that it goes when a stopped mod's entities do. */
export const DefinedBy = defineRelationship({
  id: "01MA8GGWT77PC3E7XGBD51FT68",
  name: "Furnished",
  field: "definition",
  inverse: { id: "01MA8GGWT7MXSPRACDBFZS7T4D", name: "Furnishes" },
  linkedDespawn: true,
});

/** An item's timers: the cool-down that is left, and the tick at which it was last used or let go. */
export const ItemTimers = defineComponent({
  id: "01MA8GGWT7VFB8W5YHHDXCYXVP",
  name: "Handling",
  fields: { rest: field.f64(0), usedAt: field.f64(-1e6), droppedAt: field.f64(-1) },
});

/** On a thrown item for as long as it is deadly. */
export const DeadlyThrow = defineComponent({
  id: "01MA8GGWT7CQJ7JNN14JGZ7TXA",
  name: "Hurled",
  fields: { killsAbove: field.f64(0) },
});

/** On an item that waits, untouched, at one of the map's item points. */
export const AtItemPoint = defineComponent({
  id: "01MA8GGWT7M8WJM6WZBD110BJD",
  name: "Stocked",
  fields: { point: field.u32(0), since: field.f64(0) },
  clone: "ignore",
});
