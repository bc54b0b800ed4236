/** The components and events of a player's fish: first those that the SDK exports, then the engine's private ones. */
import {
  type ComponentType,
  defineComponent,
  defineEvent,
  defineResource,
  type EventType,
  field,
  type NoFields,
} from "../../ecs/mod.ts";
import { POSES } from "../../protocol/frame.ts";
import { AGILITY } from "./constants.ts";
import type { GameFields } from "../field_types.ts";

/**
 * A player's fish. It stays the same entity through every death and respawn of a round.
 *
 * @example
 * ```ts
 * const { seat, lives } = world.get(fish, Fish)!;
 * console.log(`Seat ${seat} has ${lives} lives`);
 * ```
 */
export const Fish: ComponentType<GameFields["Fish"], true> = defineComponent({
  id: "01MA8GGWT9ZX6NNA4KEKP6TK7G",
  name: "Fish",
  fields: {
    /** The player's index in the round, from 0. */
    seat: field.u8(0),
    /** The lives left, including the current one. */
    lives: field.u16(0),
    /** How many other fish it has killed in this round. */
    kills: field.u16(0),
    /** -1 for left, or 1 for right. */
    facing: field.i8(1),
    /** How it is drawn. A fish is `"dead"` for a second after it dies, and then `"gone"` until it respawns. */
    pose: field.enum(POSES),
    /** Whether it is standing on terrain. */
    grounded: field.bool(false),
  },
});

/**
 * Marks a fish that is in play: not dead, and not waiting to respawn.
 *
 * @example
 * ```ts
 * const nearby = physics.overlapping(Shape.circle(200), { x: 300, y: 400 }, { with: [Alive] });
 * ```
 */
export const Alive: ComponentType<NoFields, true> = defineComponent({
  id: "01MA8GGWT95PPG79XC6QKQ98RM",
  name: "Alive",
  clone: "ignore",
});

/**
 * Protects a fish from hits until `seconds` has counted down. It can still fall off the map.
 *
 * @example
 * ```ts
 * commands.entity(fish).insert(Shield({ seconds: 3 }));
 * ```
 */
export const Shield: ComponentType<GameFields["Shield"], true> = defineComponent({
  id: "01MA8GGWT9V5KG54GDS7HM259C",
  name: "Shield",
  fields: { seconds: field.f64(1) },
});

/**
 * A fish's `run` speed and `jump` take-off speed in pixels a second, and its `gravity` in pixels a second squared. They
 * are reset when the fish respawns.
 *
 * @example
 * ```ts
 * commands.entity(fish).modify(Agility, (agility) => agility.run *= 1.5);
 * ```
 */
export const Agility: ComponentType<GameFields["Agility"], true> = defineComponent({
  id: "01MA8GGWT9261E0AN2PCANAD7S",
  name: "Agility",
  fields: { run: field.f64(AGILITY.run), jump: field.f64(AGILITY.jump), gravity: field.f64(AGILITY.gravity) },
});

/**
 * This tick's input for a fish, or for an entity that a fish steers. `jump` is true while the button is held, and
 * `jumpPressed` only in the first tick; likewise the others. Write it in `"preUpdate"` to change what a fish does.
 *
 * @example
 * ```ts
 * mod.addSystem({
 *   name: "swap-left-and-right",
 *   stage: "preUpdate",
 *   queries: { living: query(write(Controls), withAll(Alive)) },
 *   run: ({ living }) => living.each((controls) => controls.x = -controls.x),
 * });
 * ```
 */
export const Controls: ComponentType<GameFields["Controls"], true> = defineComponent({
  id: "01MA8GGWT9A336HSWPHR3PX7K7",
  name: "Controls",
  fields: {
    /** -1 for left, 1 for right, or 0. */
    x: field.f64(0),
    down: field.bool(),
    jump: field.bool(),
    fire: field.bool(),
    grab: field.bool(),
    slide: field.bool(),
    jumpPressed: field.bool(),
    firePressed: field.bool(),
    grabPressed: field.bool(),
    slidePressed: field.bool(),
  },
});

/**
 * Copies a fish's buttons to this entity's `Controls`, for a system of yours to act on. The entity ends (see `End`)
 * when that fish dies.
 *
 * @example
 * ```ts
 * commands.spawn(Transform({ x: 100, y: 50 }), Velocity(), Sprite({ image: "drone.svg" }), Steered({ by: owner }));
 * ```
 */
export const Steered: ComponentType<GameFields["Steered"], true> = defineComponent({
  id: "01MA8GGWT97VMHMJVTWM0YR6X7",
  name: "Steered",
  fields: {
    /** The fish whose player steers. */
    by: field.entity(),
    /** Whether the fish stands still while its player steers. */
    locks: field.bool(true),
  },
  requires: [Controls],
});

/**
 * Triggered on a fish that has died. It is also sent, so a system can receive it with a `reader`.
 *
 * @example
 * ```ts
 * mod.addObserver(PlayerKilled, ({ event, commands }) => {
 *   commands.trigger(Particles({ x: event.x, y: event.y, shape: "bubble", count: 20 }));
 * });
 * ```
 */
export const PlayerKilled: EventType<GameFields["PlayerKilled"]> = defineEvent({
  id: "01MA8GGWT9V76W85358HYF6YMF",
  name: "PlayerKilled",
  fields: {
    victim: field.entity(),
    /** The fish that gets the credit, which may be the victim, or null if there is none. */
    killer: field.entity(),
    /** The id of the weapon, or `"fall"`. */
    weapon: field.string(),
    /** Where the victim died. */
    x: field.f64(),
    y: field.f64(),
  },
});

/**
 * Triggered on a fish that has respawned.
 *
 * @example
 * ```ts
 * mod.addObserver(PlayerRespawned, ({ event, commands }) => {
 *   if (event.fish !== null) commands.entity(event.fish).insert(Shield({ seconds: 5 }));
 * });
 * ```
 */
export const PlayerRespawned: EventType<GameFields["PlayerRespawned"]> = defineEvent({
  id: "01MA8GGWT9V3V1NGM8V29FN4QQ",
  name: "PlayerRespawned",
  fields: { fish: field.entity() },
});

/**
 * Marks the real fish of a seat: the game's systems ignore any other entity that has `Fish`, such as a clone. `deadFor`
 * is the seconds since it died, and `reaching` is true while a held grab has not yet picked anything up.
 */
export const Seat = defineComponent({
  id: "01MA8GGWT91S04T1K5TAAJQT0D",
  name: "Seat",
  fields: { index: field.u8(0), deadFor: field.f64(0), reaching: field.bool(false) },
  clone: "ignore",
});

/** The fish of each seat, in seat order. */
export const Roster = defineResource({
  id: "01MA8GGWT92WBTAX4QVWZYTD26",
  name: "Roster",
  fields: { fish: field.list(field.entity()) },
});

/** The button masks that a fish's player holds in this tick (`buttons`) and held in the previous one (`last`). */
export const HeldButtons = defineComponent({
  id: "01MA8GGWT9F0B5VFFEWWNVY48P",
  name: "HeldButtons",
  fields: { buttons: field.u8(0), last: field.u8(0) },
});

/** Marks a fish whose `HeldButtons` are written by the bot system. */
export const Bot = defineComponent({
  id: "01MA8GGWT9A2HP27BBRNY490G6",
  name: "Bot",
  fields: { skill: field.enum(["easy", "normal", "hard"], "normal") },
});
