import {
  type ComponentType,
  defineComponent,
  defineEvent,
  defineResource,
  type Entity,
  type EventType,
  type Field,
  field,
  type NoFields,
} from "../../ecs/mod.ts";
import { AGILITY } from "./constants.ts";

/** A player's fish. It is the same entity through every death of a round. */
export const Fish: ComponentType<{
  seat: Field<number, Uint8Array>;
  lives: Field<number, Uint16Array>;
  kills: Field<number, Uint16Array>;
  /** -1 for left, or 1 for right. */
  facing: Field<number, Int8Array>;
  pose: Field<"idle" | "run" | "jump" | "fall" | "float" | "crouch" | "slide" | "dead" | "gone">;
  grounded: Field<boolean>;
}, true> = defineComponent({
  id: "01MA8GGWT9ZX6NNA4KEKP6TK7G",
  name: "Fish",
  fields: {
    seat: field.u8(0),
    lives: field.u16(0),
    kills: field.u16(0),
    facing: field.i8(1),
    pose: field.enum(["idle", "run", "jump", "fall", "float", "crouch", "slide", "dead", "gone"]),
    grounded: field.bool(false),
  },
});

/** Marks a fish that is in play. */
export const Alive: ComponentType<NoFields, true> = defineComponent({
  id: "01MA8GGWT95PPG79XC6QKQ98RM",
  name: "Alive",
  clone: "ignore",
});

/** Keeps a fish from being hit until `seconds` runs out. It can still fall off the map. */
export const Shield: ComponentType<{ seconds: Field<number> }, true> = defineComponent({
  id: "01MA8GGWT9V5KG54GDS7HM259C",
  name: "Shield",
  fields: { seconds: field.f64(1) },
});

/** How fast a fish runs, jumps and falls. It is reset when the fish respawns. */
export const Agility: ComponentType<{ run: Field<number>; jump: Field<number>; gravity: Field<number> }, true> =
  defineComponent({
    id: "01MA8GGWT9261E0AN2PCANAD7S",
    name: "Agility",
    fields: { run: field.f64(AGILITY.run), jump: field.f64(AGILITY.jump), gravity: field.f64(AGILITY.gravity) },
  });

/** What a fish, or a thing that it steers, is told to do in this tick. A button is `…Pressed` only on its first tick. */
export const Controls: ComponentType<{
  /** -1 for left, 1 for right, or 0. */
  x: Field<number>;
  down: Field<boolean>;
  jump: Field<boolean>;
  fire: Field<boolean>;
  grab: Field<boolean>;
  slide: Field<boolean>;
  jumpPressed: Field<boolean>;
  firePressed: Field<boolean>;
  grabPressed: Field<boolean>;
  slidePressed: Field<boolean>;
}, true> = defineComponent({
  id: "01MA8GGWT9A336HSWPHR3PX7K7",
  name: "Controls",
  fields: {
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

/** Sends a fish's buttons to this entity's `Controls`. The entity ends when that fish dies. */
export const Steered: ComponentType<{
  by: Field<Entity | null>;
  /** Whether the fish stands still meanwhile. */
  locks: Field<boolean>;
}, true> = defineComponent({
  id: "01MA8GGWT97VMHMJVTWM0YR6X7",
  name: "Steered",
  fields: {
    by: field.entity(),
    locks: field.bool(true),
  },
  requires: [Controls],
});

/** Aimed at a fish that has died. `weapon` is the id of the weapon, or `"fall"`. */
export const PlayerKilled: EventType<{
  victim: Field<Entity | null>;
  killer: Field<Entity | null>;
  weapon: Field<string>;
  x: Field<number>;
  y: Field<number>;
}> = defineEvent({
  id: "01MA8GGWT9V76W85358HYF6YMF",
  name: "PlayerKilled",
  fields: { victim: field.entity(), killer: field.entity(), weapon: field.string(), x: field.f64(), y: field.f64() },
});

/** Aimed at a fish that has come back. */
export const PlayerRespawned: EventType<{ fish: Field<Entity | null> }> = defineEvent({
  id: "01MA8GGWT9V3V1NGM8V29FN4QQ",
  name: "PlayerRespawned",
  fields: { fish: field.entity() },
});

/** The engine's own record of a fish. Its systems ignore any other entity that has `Fish`, such as a clone. */
export const Seat = defineComponent({
  id: "01MA8GGWT91S04T1K5TAAJQT0D",
  name: "Seat",
  fields: { index: field.u8(0), deadFor: field.f64(0), reaching: field.bool(false) },
  clone: "ignore",
});

/** The fish of each seat. */
export const Roster = defineResource({
  id: "01MA8GGWT92WBTAX4QVWZYTD26",
  name: "Roster",
  fields: { fish: field.list(field.entity()) },
});

/** The buttons that a fish's player holds now, and held in the last tick. */
export const HeldButtons = defineComponent({
  id: "01MA8GGWT9F0B5VFFEWWNVY48P",
  name: "Pad",
  fields: { buttons: field.u8(0), last: field.u8(0) },
});

/** Marks a fish whose `Pad` is written by the engine. */
export const Bot: ComponentType<{ skill: Field<"easy" | "normal" | "hard", Uint8Array> }, true> = defineComponent({
  id: "01MA8GGWT9A2HP27BBRNY490G6",
  name: "Bot",
  fields: { skill: field.enum(["easy", "normal", "hard"], "normal") },
});
