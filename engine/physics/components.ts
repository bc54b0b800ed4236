/** The components and events of physics that mods use: motion, bodies, colliders, collision layers and contacts. */
import {
  type ComponentType,
  defineComponent,
  defineEvent,
  type EventType,
  field,
  type NoFields,
  type Value,
} from "../ecs/mod.ts";
import { createShapeConstructors, type ShapeConstructors } from "../geometry/shape.ts";
import { SHAPE_KINDS } from "../geometry/shape_data.ts";
import { Layer } from "./layer.ts";
import { Transform } from "./transform.ts";
import type { PhysicsFields } from "./field_types.ts";

export { Layer } from "./layer.ts";
export { GlobalTransform, Reparent, Transform } from "./transform.ts";

/**
 * How far an entity has moved and rotated in this tick. Contacts are detected along the whole of that path. The engine
 * zeroes it at the start of each tick, and writes it for entities with `Velocity`. Write it yourself when you change a
 * `Transform` directly, or the move counts as a teleport.
 *
 * @example
 * ```ts
 * mod.addSystem({
 *   name: "slide",
 *   stage: "update",
 *   queries: { sliders: query(write(Transform), write(Travel), withAll(Hazard, ManualMotion)) },
 *   run({ sliders, time }) {
 *     sliders.each((at, travel) => {
 *       travel.x = 200 * time.delta;
 *       at.x += travel.x;
 *     });
 *   },
 * });
 * ```
 */
export const Travel: ComponentType<PhysicsFields["Travel"], true> = defineComponent({
  id: "01MA8FYD4D624QBHYNW3JWDEQA",
  name: "Travel",
  fields: {
    /** Pixels to the right, in the parent's space. */
    x: field.f64(0),
    /** Pixels down, in the parent's space. */
    y: field.f64(0),
    /** Radians, clockwise. */
    rotation: field.f64(0),
  },
  clone: "ignore",
});

/**
 * Moves and rotates an entity each tick. Without a `Body`, it moves in its parent's space and passes through terrain.
 *
 * @example
 * ```ts
 * commands.spawn(Transform({ x: 100, y: 50 }), Velocity({ x: 300, angular: Math.PI }));
 * ```
 */
export const Velocity: ComponentType<PhysicsFields["Velocity"], true> = defineComponent({
  id: "01MA8FYD4DM3ACKYK7TAE0RFBM",
  name: "Velocity",
  fields: {
    /** Pixels per second, to the right. */
    x: field.f64(0),
    /** Pixels per second, down. */
    y: field.f64(0),
    /** Radians per second, clockwise. */
    angular: field.f64(0),
  },
  requires: [Transform, Travel],
});

/**
 * Stops the engine from applying `Velocity` and `Body`. The code that moves the entity instead should write `Travel`.
 *
 * @example
 * ```ts
 * commands.entity(entity).insert(ManualMotion()); // It stays where it is, and keeps its velocity.
 * yield seconds(1);
 * commands.entity(entity).tryRemove(ManualMotion);
 * ```
 */
export const ManualMotion: ComponentType<NoFields, true> = defineComponent({
  id: "01MA8FYD4DS6SHFHNPZZ3KQFMC",
  name: "ManualMotion",
});

/**
 * Makes an entity fall, and stop at terrain. Bodies do not push one another.
 *
 * @example
 * ```ts
 * commands.spawn(
 *   Transform({ x: 100, y: 50 }),
 *   Velocity({ x: 300, y: -400 }),
 *   Body({ bounce: 0.5, friction: 0.1 }),
 *   Collider.circle(6),
 * );
 * ```
 */
export const Body: ComponentType<PhysicsFields["Body"], true> = defineComponent({
  id: "01MA8FYD4D8ZST8WRWG3PZ2JA0",
  name: "Body",
  fields: {
    /** Downward acceleration, in pixels per second squared. It is 1800 by default. */
    gravity: field.f64(1800),
    /** The rate, per second, at which it loses speed. It falls no faster than `gravity / drag`. */
    drag: field.f64(0),
    /** The fraction of its horizontal and angular speed that it loses in each tick on the ground, from 0 to 1. */
    friction: field.f64(0),
    /** The fraction of its speed that it keeps when it bounces off terrain. 0 means no bounce. */
    bounce: field.f64(0),
    /** Whether it falls through jump-through platforms. */
    dropThrough: field.bool(false),
    /** The width of the axis-aligned box that collides with terrain. 0 takes it from the bounds of the collider. */
    width: field.f64(0),
    /** The height of that box. 0 takes it from the bounds of the collider. */
    height: field.f64(0),
    /** Set by the engine: whether it landed or rested on the ground in its last move. */
    grounded: field.bool(false),
    /**
     * Set by the engine: the side on which it touched a wall in its last move. -1 is left, 1 is right and 0 is neither.
     */
    wall: field.i8(0),
    /** Set by the engine: whether it hit a ceiling in its last move. */
    ceiling: field.bool(false),
  },
  requires: [Velocity],
});

const ColliderType = defineComponent({
  id: "01MA8FYD4DQ3E2NE2CTQAVVNVE",
  name: "Collider",
  fields: {
    /** The name of the constructor that made the shape. */
    kind: field.enum(SHAPE_KINDS),
    /** The width of a rectangle or rounded rectangle, in pixels. */
    width: field.f64(0),
    /** The height of a rectangle or rounded rectangle, or the length of a capsule's straight part, in pixels. */
    height: field.f64(0),
    /** The radius of a circle, a capsule or a rounded rectangle's corners, in pixels. */
    radius: field.f64(0),
    /** How far the shape is to the right of the entity's centre, before scaling and rotation. */
    offsetX: field.f64(0),
    /** How far the shape is below the entity's centre, before scaling and rotation. */
    offsetY: field.f64(0),
    /** The numbers that describe every other kind of shape, as its constructor packed them. */
    data: field.list(field.f64()),
  },
  requires: [Transform],
});

/**
 * An entity's shape for contacts, hazards and spatial queries. It follows the entity's position, rotation and scale.
 * Create one with a constructor such as `Collider.circle`, or from a `Shape` with `Collider(shape)`.
 *
 * @example
 * ```ts
 * commands.spawn(Transform({ x: 100, y: 50 }), Collider.circle(8), Hazard({ owner }));
 * ```
 */
export const Collider:
  & ComponentType<PhysicsFields["Collider"], true>
  & ShapeConstructors<Value<"component">> = Object.assign(ColliderType, createShapeConstructors(ColliderType, true));

/**
 * Limits what a collider touches. Two colliders touch only if each is a `member` of a layer in the other's `filter`. A
 * `Body` whose filter leaves out `Layer.terrain` falls through terrain.
 *
 * @example
 * ```ts
 * // It touches fish and terrain, and nothing else.
 * commands.entity(entity).insert(CollisionLayers({ filter: Layer.fish | Layer.terrain }));
 * ```
 */
export const CollisionLayers: ComponentType<PhysicsFields["CollisionLayers"], true> = defineComponent({
  id: "01MA8FYD4D5A6DWNZVNM0WDZ84",
  name: "CollisionLayers",
  fields: {
    /** The `Layer` bits that the collider belongs to. It is `Layer.default` by default. */
    member: field.i32(Layer.default),
    /** The `Layer` bits that the collider can touch. It is `Layer.all` by default. */
    filter: field.i32(Layer.all),
  },
});

/**
 * Turns on contact events for an entity, and lists what its collider touched in the last tick.
 *
 * @example
 * ```ts
 * const mine = commands.spawn(Transform({ x: 100, y: 50 }), Collider.circle(8), Contacts());
 * yield ticks(2);
 * const touchedFish = world.get(mine, Contacts)?.entities.filter((touched) => world.has(touched, Fish));
 * ```
 */
export const Contacts: ComponentType<PhysicsFields["Contacts"], true> = defineComponent({
  id: "01MA8FYD4DZTGF18327XQ40FWT",
  name: "Contacts",
  fields: {
    /** Set by the engine: the entities that it touched, in order of id. */
    entities: field.list(field.entity()),
    /** Set by the engine: whether it touched terrain. */
    terrain: field.bool(false),
  },
  // A clone starts with no contacts, so that it gets its own `ContactStarted` events.
  clone: () => ({}),
});

/**
 * Marks a collider that gets contact events, but that other colliders do not detect. Spatial queries skip it too,
 * unless their filter has `sensors: true`.
 *
 * @example
 * ```ts
 * const tripwire = commands.spawn(Transform({ x: 200, y: 300 }), Collider.rectangle(4, 64), Sensor());
 * const contact = yield* nextEvent(ContactStarted, tripwire);
 * ```
 */
export const Sensor: ComponentType<NoFields, true> = defineComponent({
  id: "01MA8FYD4DC7TKXJ7ZE5Z51Z3F",
  name: "Sensor",
  requires: [Contacts],
});

/**
 * Triggered on an entity with `Contacts` when it begins to touch another collider or terrain.
 *
 * @example
 * ```ts
 * mod.addObserver(ContactStarted, {
 *   run({ entity, event, world, commands }) {
 *     // Despawn any hazard with Contacts that hits terrain.
 *     if (entity !== null && event.other === null && world.has(entity, Hazard)) commands.entity(entity).despawn();
 *   },
 * });
 * ```
 */
export const ContactStarted: EventType<PhysicsFields["ContactStarted"]> = defineEvent({
  id: "01MA8FYD4DJMG8N9NKEK455JBQ",
  name: "ContactStarted",
  fields: {
    /** The entity that it touched, or null for terrain. */
    other: field.entity(),
  },
  propagate: { auto: false },
});

/**
 * Triggered on an entity with `Contacts` when it stops touching another collider or terrain.
 *
 * @example
 * ```ts
 * mod.addObserver(ContactEnded, {
 *   run({ entity, event }) {
 *     if (event.other === null) console.log(`${entity} no longer touches terrain`);
 *   },
 * });
 * ```
 */
export const ContactEnded: EventType<PhysicsFields["ContactEnded"]> = defineEvent({
  id: "01MA8FYD4E1ZD210RF88X7EN07",
  name: "ContactEnded",
  fields: {
    /** The entity that it was touching, which may have been despawned, or null for terrain. */
    other: field.entity(),
  },
  propagate: { auto: false },
});
