import {
  type ComponentType,
  defineComponent,
  defineEvent,
  type Entity,
  type EventType,
  type Field,
  field,
} from "../../ecs/mod.ts";
import { Body, Transform } from "../../physics/components.ts";

const DAMAGE_FIELDS: {
  owner: Field<Entity | null, Float64Array>;
  hurtsOwner: Field<boolean, Uint8Array>;
  weapon: Field<string, never>;
} = {
  /** The fish that gets the credit for a kill. */
  owner: field.entity(),
  hurtsOwner: field.bool(false),
  /** The weapon to credit, if not the one that spawned the entity. */
  weapon: field.string(),
};
const BLAST_FIELDS: typeof DAMAGE_FIELDS & { radius: Field<number, Float64Array> } = {
  ...DAMAGE_FIELDS,
  radius: field.f64(100),
};

/**
 * `owner`, `hurtsOwner`, `weapon` and `radius`.
 * @internal
 */
type BlastFields = typeof BLAST_FIELDS;

/** Kills the fish that its entity's collider touches, or the collider of any descendant. */
export const Hazard: ComponentType<{
  /** The fish that gets the credit for a kill. */
  owner: Field<Entity | null>;
  hurtsOwner: Field<boolean>;
  /** The weapon to credit, if not the one that spawned the entity. */
  weapon: Field<string>;
  endsOnKill: Field<boolean>;
  /** Seconds until it is armed. */
  delay: Field<number>;
}, true> = defineComponent({
  id: "01MA8GGWT364ZZ8PNEQ40X1Y7B",
  name: "Hazard",
  fields: {
    ...DAMAGE_FIELDS,
    endsOnKill: field.bool(false),
    delay: field.f64(0),
  },
  requires: [Transform],
});

/** Ends its entity where it meets terrain. It flies straight and through platforms, unless given a `Body` of its own. */
export const Projectile: ComponentType<{
  /** Whether it turns and mirrors to face the way that it flies. */
  aligned: Field<boolean>;
}, true> = defineComponent({
  id: "01MA8GGWT3Q76M915NPPW520KD",
  name: "Projectile",
  fields: {
    aligned: field.bool(true),
  },
  requires: [Body({ gravity: 0, dropThrough: true })],
});

/** Ends its entity when `seconds` runs out. Its sprites appear over `fadeIn` seconds, and go over the last `fade`. */
export const Lifetime: ComponentType<{
  seconds: Field<number>;
  fade: Field<number>;
  fadeIn: Field<number>;
  age: Field<number>;
}, true> = defineComponent({
  id: "01MA8GGWT39NH692KNY4ZBAAMW",
  name: "Lifetime",
  fields: { seconds: field.f64(1), fade: field.f64(0), fadeIn: field.f64(0), age: field.f64(0) },
});

/** Bursts when its entity ends, and kills the fish within `radius`. A plain `despawn` defuses it. */
export const Explosive: ComponentType<BlastFields, true> = defineComponent({
  id: "01MA8GGWT3XZB6CRGX643DQVH3",
  name: "Explosive",
  fields: BLAST_FIELDS,
  requires: [Transform],
});

/** Bursts at once, and is gone. */
export const Explosion: ComponentType<BlastFields, true> = defineComponent({
  id: "01MA8GGWT46T4FQR54P20446GG",
  name: "Explosion",
  fields: BLAST_FIELDS,
  requires: [Transform],
});

/** Aimed at an entity whose time has come, just before it bursts and is despawned. Trigger it to end one early. */
export const End: EventType<{
  cause: Field<"asked" | "time" | "terrain" | "kill" | "steering" | "lost">;
}> = defineEvent({
  id: "01MA8GGWT4PMBQM0K6Q3VJVXA8",
  name: "End",
  fields: { cause: field.enum(["asked", "time", "terrain", "kill", "steering", "lost"]) },
});

/** Aim this at a fish to hit it without a hazard. If `weapon` is left out, whatever spawned `source` is credited. */
export const Strike: EventType<{
  by: Field<Entity | null>;
  weapon: Field<string>;
  source: Field<Entity | null>;
}> = defineEvent({
  id: "01MA8GGWT4CN71X6PZQNCCN0CA",
  name: "Strike",
  fields: { by: field.entity(), weapon: field.string(), source: field.entity() },
});

/** Aimed at a fish that is about to die of a strike. An observer saves it by setting `cancelled`. */
export const Hit: EventType<{
  victim: Field<Entity | null>;
  by: Field<Entity | null>;
  weapon: Field<string>;
  source: Field<Entity | null>;
  cancelled: Field<boolean>;
}> = defineEvent({
  id: "01MA8GGWT486ZYRCJ68W26X98E",
  name: "Hit",
  fields: {
    victim: field.entity(),
    by: field.entity(),
    weapon: field.string(),
    source: field.entity(),
    cancelled: field.bool(false),
  },
});
