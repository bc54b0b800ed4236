/** The SDK's components and events for hurting fish, and for ending the entities that do it. */
import { type ComponentType, defineComponent, defineEvent, type EventType, field } from "../../ecs/mod.ts";
import { Body, Transform } from "../../physics/components.ts";
import type { GameFields } from "../field_types.ts";

const DAMAGE_FIELDS = {
  /** The fish that gets the credit for a kill. It is not hurt unless `hurtsOwner` is set. */
  owner: field.entity(),
  /** Whether it can kill its own `owner`. */
  hurtsOwner: field.bool(false),
  /** The id of the weapon to credit. If empty, the weapon that spawned the entity is credited. */
  weapon: field.string(),
};
const BLAST_FIELDS = {
  ...DAMAGE_FIELDS,
  /** The reach of the blast, in pixels. */
  radius: field.f64(100),
};

/**
 * Kills any fish that touches the entity's collider, or the collider of one of its descendants.
 *
 * @example
 * ```ts
 * commands.spawn(Transform({ x: 100, y: 50 }), Collider.circle(8), Hazard({ owner, endsOnKill: true }));
 * ```
 */
export const Hazard: ComponentType<GameFields["Hazard"], true> = defineComponent({
  id: "01MA8GGWT364ZZ8PNEQ40X1Y7B",
  name: "Hazard",
  fields: {
    ...DAMAGE_FIELDS,
    /** Whether the entity ends (see `End`) at its first kill. */
    endsOnKill: field.bool(false),
    /** Seconds until it becomes deadly. */
    delay: field.f64(0),
  },
  requires: [Transform],
});

/**
 * Ends the entity (see `End`) when it hits terrain. It flies straight and passes through platforms, unless you also
 * give it a `Body`.
 *
 * @example
 * ```ts
 * commands.spawn(
 *   [Transform({ x: 100, y: 400 }), Velocity({ x: 500 }), Projectile()],
 *   [Collider.circle(4), Hazard({ owner, endsOnKill: true }), Lifetime({ seconds: 1 })],
 * );
 * ```
 */
export const Projectile: ComponentType<GameFields["Projectile"], true> = defineComponent({
  id: "01MA8GGWT3Q76M915NPPW520KD",
  name: "Projectile",
  fields: {
    /** Whether it turns and mirrors to face the way that it flies. */
    aligned: field.bool(true),
  },
  requires: [Body({ gravity: 0, dropThrough: true })],
});

/**
 * Ends the entity (see `End`) after a time, and can fade its sprites and its descendants' in and out.
 *
 * @example
 * ```ts
 * commands.entity(entity).insert(Lifetime({ seconds: 4, fade: 0.5 }));
 * ```
 */
export const Lifetime: ComponentType<GameFields["Lifetime"], true> = defineComponent({
  id: "01MA8GGWT39NH692KNY4ZBAAMW",
  name: "Lifetime",
  fields: {
    /** The time left. It counts down. */
    seconds: field.f64(1),
    /** Sprites fade out over this many seconds at the end. */
    fade: field.f64(0),
    /** Sprites fade in over this many seconds at the start. */
    fadeIn: field.f64(0),
    /** The seconds that have passed. It counts up. */
    age: field.f64(0),
  },
});

/**
 * Explodes when the entity ends (see `End`), and kills the fish within `radius`. A plain `despawn` removes it without
 * an explosion.
 *
 * @example
 * ```ts
 * // A grenade with a one-second fuse.
 * commands.spawn(Transform({ x: 100, y: 50 }), Body(), Explosive({ owner, radius: 100 }), Lifetime({ seconds: 1 }));
 * ```
 */
export const Explosive: ComponentType<GameFields["Explosive"], true> = defineComponent({
  id: "01MA8GGWT3XZB6CRGX643DQVH3",
  name: "Explosive",
  fields: BLAST_FIELDS,
  requires: [Transform],
});

/**
 * Explodes at once, kills the fish within `radius`, and despawns the entity.
 *
 * @example
 * ```ts
 * commands.spawn(Transform({ x: 300, y: 400 }), Explosion({ owner, radius: 80 }));
 * ```
 */
export const Explosion: ComponentType<GameFields["Explosion"], true> = defineComponent({
  id: "01MA8GGWT46T4FQR54P20446GG",
  name: "Explosion",
  fields: BLAST_FIELDS,
  requires: [Transform],
});

/**
 * Triggered on an entity just before it explodes (if it is explosive) and is despawned. Trigger it yourself to end an
 * entity early.
 *
 * @example
 * ```ts
 * commands.entity(entity).observe(End, ({ event }) => console.log(`Ended by ${event.cause}`));
 * commands.trigger(End(), entity);
 * ```
 */
export const End: EventType<GameFields["End"]> = defineEvent({
  id: "01MA8GGWT4PMBQM0K6Q3VJVXA8",
  name: "End",
  fields: {
    /**
     * `"asked"`: a mod triggered it. `"time"`: its `Lifetime` ran out. `"terrain"`: a `Projectile` hit terrain. `"kill"`:
     * a `Hazard` with `endsOnKill` killed. `"steering"`: the fish that steered it died. `"lost"`: a `Body` fell off the
     * map, and does not explode.
     */
    cause: field.enum(["asked", "time", "terrain", "kill", "steering", "lost"]),
  },
});

/**
 * Trigger this on a fish to hit it without a `Hazard`. The fish dies unless it has a `Shield` or the `Hit` is
 * cancelled.
 *
 * @example
 * ```ts
 * commands.trigger(Strike({ by: owner, source: entity }), fish);
 * ```
 */
export const Strike: EventType<GameFields["Strike"]> = defineEvent({
  id: "01MA8GGWT4CN71X6PZQNCCN0CA",
  name: "Strike",
  fields: {
    /** The fish that gets the credit for the kill. */
    by: field.entity(),
    /** The id of the weapon to credit. If empty, it is the one that spawned `source`, or else that triggered this. */
    weapon: field.string(),
    /** The entity that did the damage. The victim is knocked away from it. */
    source: field.entity(),
  },
});

/**
 * Triggered on a fish that a `Strike` is about to kill. An observer can save the fish by setting `cancelled`.
 *
 * @example
 * ```ts
 * mod.addObserver(Hit, ({ event, world }) => {
 *   if (world.get(event.victim, Fish)?.pose === "crouch") event.cancelled = true;
 * });
 * ```
 */
export const Hit: EventType<GameFields["Hit"]> = defineEvent({
  id: "01MA8GGWT486ZYRCJ68W26X98E",
  name: "Hit",
  fields: {
    victim: field.entity(),
    /** The fish that gets the credit for the kill. */
    by: field.entity(),
    /** The id of the weapon to credit. */
    weapon: field.string(),
    /** The entity that did the damage. */
    source: field.entity(),
    /** Set it to prevent the death. */
    cancelled: field.bool(false),
  },
});
