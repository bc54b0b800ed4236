/** The components of items, and of the definitions of weapons and fixtures. */
import {
  type ComponentType,
  defineComponent,
  defineRelationship,
  type Entity,
  field,
  type RelationshipType,
} from "../../ecs/mod.ts";
import type { Vec2 } from "../../math/mod.ts";
import { Transform } from "../../physics/components.ts";
import type { GameFields } from "../field_types.ts";

/**
 * What a weapon's callback is passed when the weapon is used.
 * @internal
 */
export interface WeaponUse {
  /** The fish that used it. */
  readonly owner: Entity;
  readonly item: Entity;
  /** The owner's centre at that moment. */
  readonly at: Vec2;
  /** Where shots start. It is never beyond a wall or another fish. */
  readonly muzzle: Vec2;
  /** -1 for left, or 1 for right. */
  readonly facing: -1 | 1;
}

/**
 * What a fixture's callback is passed when the fixture is placed.
 * @internal
 */
export interface FixtureSite {
  /** The ground under the map's point, or the point itself if no ground is near. */
  readonly at: Vec2;
}

const NAMES = {
  name: field.string(),
  /** Other names by which maps can ask for it. */
  aliases: field.list(field.string()),
};

/**
 * Defines a kind of item, whose id is `<mod id>/<name>`. `addHeldWeapon` and `addEnvironmentalWeapon` spawn an entity
 * with this for each weapon. Write it in `"startup"` to change any mod's item.
 *
 * @example
 * ```ts
 * mod.addSystem({
 *   name: "throw-harder",
 *   stage: "startup",
 *   queries: { kinds: query(write(ItemKind)) },
 *   run: ({ kinds }) => kinds.each((kind) => kind.throwX *= 2),
 * });
 * ```
 */
export const ItemKind: ComponentType<GameFields["ItemKind"], true> = defineComponent({
  id: "01MA8GGWT7KP15K85FNHQ85DRT",
  name: "ItemKind",
  fields: {
    ...NAMES,
    /** The name that players see. */
    title: field.string(),
    /** The image in the HUD and menus. */
    icon: field.asset(),
    /** The image in the world. If empty, the icon is used. */
    image: field.asset(),
    /** The number of frames in `image`, side by side. */
    frames: field.u16(1),
    /** The speed at which the frames loop. 0 does not animate. */
    fps: field.f64(0),
    /** The width of its box and image, in pixels. */
    width: field.f64(32),
    /** In pixels. 0 keeps the image's proportions, and makes the item's box square. */
    height: field.f64(0),
    /** With `gripY`, where the hand holds it, in pixels from its centre. */
    gripX: field.f64(-12),
    gripY: field.f64(4),
    /** With `throwY`, its velocity when a fish that faces right throws it. */
    throwX: field.f64(600),
    throwY: field.f64(-200),
    /** Once thrown, it is a hazard until its sideways speed drops below this. 0 makes it harmless. */
    killsAbove: field.f64(0),
  },
});

/**
 * Defines how a kind of item fires. It is on the same entity as the `ItemKind`.
 *
 * @example
 * ```ts
 * mod.addSystem({
 *   name: "rapid-fire",
 *   stage: "startup",
 *   queries: { weapons: query(write(Weapon)) },
 *   run: ({ weapons }) => weapons.each((weapon) => weapon.cooldown /= 2),
 * });
 * ```
 */
export const Weapon: ComponentType<GameFields["Weapon"], true> = defineComponent({
  id: "01MA8GGWT7E0QDX67STHXF9M20",
  name: "Weapon",
  fields: {
    /** The one-shot system that runs at each use. */
    use: field.system<WeaponUse, void>(),
    /** An environmental weapon works once, whatever its other fields say, and players are warned when it does. */
    environmental: field.bool(false),
    /** The number of shots in a new item. -1 is unlimited. */
    ammo: field.i32(-1),
    /** Whether the item is despawned after its last shot. */
    consumed: field.bool(false),
    /** Seconds between shots. */
    cooldown: field.f64(0.25),
    /** Whether it keeps firing while the button is held. */
    automatic: field.bool(false),
    /** The speed at which a shot pushes the owner back, in pixels a second. */
    recoil: field.f64(0),
    /** With `muzzleY`, where shots start, in pixels from the item's centre. */
    muzzleX: field.f64(0),
    muzzleY: field.f64(0),
    /** How far it turns about the grip at each shot, in radians: forwards, or back if negative. */
    swing: field.f64(0),
  },
});

/** The ways in which a bot can use a weapon. */
export const BOT_USES = ["shoot", "melee", "lob", "place", "summon", "steer"] as const;

/**
 * Tells bots how to use a kind of item, and from how far. It is on the same entity as the `ItemKind`, and is set by a
 * weapon's `bot` option.
 *
 * @example
 * ```ts
 * mod.addSystem({
 *   name: "keep-bots-close",
 *   stage: "startup",
 *   queries: { hints: query(write(BotHints)) },
 *   run: ({ hints }) => hints.each((hint) => hint.range = Math.min(hint.range, 300)),
 * });
 * ```
 */
export const BotHints: ComponentType<GameFields["BotHints"], true> = defineComponent({
  id: "01MA8GGWT7REZQ5E03D5WP7XJD",
  name: "BotHints",
  fields: {
    use: field.enum(BOT_USES),
    /** The greatest distance to a target at which a bot uses it, in pixels. */
    range: field.f64(400),
    /** The smallest such distance. */
    minRange: field.f64(0),
  },
});

/**
 * Tells bots that the entity throws a fish upwards at `speed` pixels a second, so that they can plan routes over it. It
 * does not launch anything by itself.
 *
 * @example
 * ```ts
 * commands.spawn(Transform({ x: 300, y: 444 }), Collider.rectangle(32, 8), Sensor(), Launcher({ speed: 900 }));
 * ```
 */
export const Launcher: ComponentType<GameFields["Launcher"], true> = defineComponent({
  id: "01MA8GGWT74NHKBBH89RC7DE12",
  name: "Launcher",
  fields: { speed: field.f64(0) },
});

/** Defines a fixture: something that maps can place by name. */
export const FixtureKind = defineComponent({
  id: "01MA8GGWT7Q4AAJ3TJW0A5MT17",
  name: "FixtureKind",
  fields: { ...NAMES, place: field.system<FixtureSite, void>() },
});

/**
 * Something that a fish can pick up. Spawn it with the id of a `kind`, and the game adds its sprite and body. `ammo` is
 * the shots left, where -1 is unlimited. If you leave it out, the item starts full.
 *
 * @example
 * ```ts
 * commands.spawn(Transform({ x: 300, y: 100 }), Item({ kind: "my-mod/harpoon" }));
 * ```
 */
export const Item: ComponentType<GameFields["Item"], true> = defineComponent({
  id: "01MA8GGWT7SY66CGRAHYPCQ612",
  name: "Item",
  fields: { kind: field.string(), ammo: field.i32(-1) },
  requires: [Transform],
});

/**
 * Puts an item in a fish's hands. The fish drops whatever it held before.
 *
 * @example
 * ```ts
 * commands.spawn(Item({ kind: "my-mod/harpoon" }), HeldBy({ fish }));
 * ```
 */
export const HeldBy: RelationshipType<"fish"> = defineRelationship({
  id: "01MA8GGWT736HT883P5TMZJ1PZ",
  name: "HeldBy",
  field: "fish",
  inverse: { id: "01MA8GGWT7JV768PKKQV0ZK07R", name: "Holding" },
  oneToOne: true,
});

/**
 * On a fish that holds an item. `entities[0]` is the item.
 *
 * @example
 * ```ts
 * const item = world.get(fish, Holding)?.entities[0];
 * if (item !== undefined) commands.entity(item).despawn();
 * ```
 */
export const Holding: typeof HeldBy.inverse = HeldBy.inverse;

/** Links an item to its kind's definition, so that the item is despawned with it when that mod is stopped. */
export const DefinedBy = defineRelationship({
  id: "01MA8GGWT77PC3E7XGBD51FT68",
  name: "DefinedBy",
  field: "definition",
  inverse: { id: "01MA8GGWT7MXSPRACDBFZS7T4D", name: "Defines" },
  linkedDespawn: true,
});

/** `rest` is the seconds of cool-down left. `usedAt` and `droppedAt` are the ticks of the last use and release. */
export const ItemTimers = defineComponent({
  id: "01MA8GGWT7VFB8W5YHHDXCYXVP",
  name: "ItemTimers",
  fields: { rest: field.f64(0), usedAt: field.f64(-1e6), droppedAt: field.f64(-1) },
});

/** On a thrown item for as long as it is fast enough to kill. */
export const DeadlyThrow = defineComponent({
  id: "01MA8GGWT7CQJ7JNN14JGZ7TXA",
  name: "DeadlyThrow",
  fields: { killsAbove: field.f64(0) },
});

/** On an item that nobody has picked up since the tick `since`, when it spawned at the map's item point `point`. */
export const AtItemPoint = defineComponent({
  id: "01MA8GGWT7M8WJM6WZBD110BJD",
  name: "AtItemPoint",
  fields: { point: field.u32(0), since: field.f64(0) },
  clone: "ignore",
});
