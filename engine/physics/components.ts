import {
  type ComponentType,
  defineComponent,
  defineEvent,
  type Entity,
  type EventType,
  type Field,
  field,
  type NoFields,
  type Value,
} from "../ecs/mod.ts";
import { createShapeConstructors, type ShapeConstructors } from "../geometry/shape.ts";
import { SHAPE_KINDS, type ShapeKind } from "../geometry/shape_data.ts";
import { Layer } from "./layer.ts";
import { Transform } from "./transform.ts";

export { Layer } from "./layer.ts";
export { GlobalTransform, Reparent, Transform } from "./transform.ts";

/** How far an entity has moved and turned in this tick. Contacts are looked for along the whole of that path. */
export const Travel: ComponentType<{ x: Field<number>; y: Field<number>; rotation: Field<number> }, true> =
  defineComponent({
    id: "01MA8FYD4D624QBHYNW3JWDEQA",
    name: "Travel",
    fields: { x: field.f64(0), y: field.f64(0), rotation: field.f64(0) },
    clone: "ignore",
  });

/** Pixels and radians a second. Alone, it moves an entity straight through terrain. */
export const Velocity: ComponentType<{ x: Field<number>; y: Field<number>; angular: Field<number> }, true> =
  defineComponent({
    id: "01MA8FYD4DM3ACKYK7TAE0RFBM",
    name: "Velocity",
    fields: { x: field.f64(0), y: field.f64(0), angular: field.f64(0) },
    requires: [Transform, Travel],
  });

/** Keeps the engine from applying `Velocity` and `Body`. Whatever moves the entity instead should write `Travel`. */
export const ManualMotion: ComponentType<NoFields, true> = defineComponent({
  id: "01MA8FYD4DS6SHFHNPZZ3KQFMC",
  name: "ManualMotion",
});

/** Makes an entity fall, and stop at terrain. */
export const Body: ComponentType<{
  gravity: Field<number>;
  /** The rate, a second, at which it loses speed. It falls no faster than `gravity / drag`. */
  drag: Field<number>;
  /** The share of its sideways speed and its spin that it loses in each tick on the ground. */
  friction: Field<number>;
  /** The share of its speed that it keeps when it bounces off terrain. */
  bounce: Field<number>;
  /** Whether it falls through jump-through platforms. */
  dropThrough: Field<boolean>;
  /** The size of the upright box that meets terrain. 0 takes it from the bounds of the collider. */
  width: Field<number>;
  height: Field<number>;
  /** What it hit or rested against in its last move. `wall` is -1 for the left, 1 for the right, or 0. */
  grounded: Field<boolean>;
  wall: Field<number, Int8Array>;
  ceiling: Field<boolean>;
}, true> = defineComponent({
  id: "01MA8FYD4D8ZST8WRWG3PZ2JA0",
  name: "Body",
  fields: {
    gravity: field.f64(1800),
    drag: field.f64(0),
    friction: field.f64(0),
    bounce: field.f64(0),
    dropThrough: field.bool(false),
    width: field.f64(0),
    height: field.f64(0),
    grounded: field.bool(false),
    wall: field.i8(0),
    ceiling: field.bool(false),
  },
  requires: [Velocity],
});

const ColliderType = defineComponent({
  id: "01MA8FYD4DQ3E2NE2CTQAVVNVE",
  name: "Collider",
  fields: {
    kind: field.enum(SHAPE_KINDS),
    width: field.f64(0),
    height: field.f64(0),
    radius: field.f64(0),
    offsetX: field.f64(0),
    offsetY: field.f64(0),
    data: field.list(field.f64()),
  },
  requires: [Transform],
});

/** The shape that an entity touches things with, as in `Collider.circle(8)`. It follows the entity's transform. */
export const Collider:
  & ComponentType<{
    kind: Field<ShapeKind>;
    width: Field<number>;
    height: Field<number>;
    radius: Field<number>;
    offsetX: Field<number>;
    offsetY: Field<number>;
    data: Field<readonly number[]>;
  }, true>
  & ShapeConstructors<Value<"component">> = Object.assign(ColliderType, createShapeConstructors(ColliderType, true));

/** Two colliders touch only if each is a `member` of a layer in the other's `filter`. */
export const CollisionLayers: ComponentType<
  { member: Field<number, Int32Array>; filter: Field<number, Int32Array> },
  true
> = defineComponent({
  id: "01MA8FYD4D5A6DWNZVNM0WDZ84",
  name: "CollisionLayers",
  fields: { member: field.i32(Layer.default), filter: field.i32(Layer.all) },
});

/** Asks for contact events, and lists what the entity's collider touched in the last tick, in order of id. */
export const Contacts: ComponentType<{
  entities: Field<readonly Entity[]>;
  terrain: Field<boolean>;
}, true> = defineComponent({
  id: "01MA8FYD4DZTGF18327XQ40FWT",
  name: "Contacts",
  fields: { entities: field.list(field.entity()), terrain: field.bool(false) },
  // A clone has touched nothing yet, and must be told when it does.
  clone: () => ({}),
});

/** A collider that gets contact events, but that other colliders and queries do not notice. */
export const Sensor: ComponentType<NoFields, true> = defineComponent({
  id: "01MA8FYD4DC7TKXJ7ZE5Z51Z3F",
  name: "Sensor",
  requires: [Contacts],
});

/** Aimed at an entity with `Contacts` when it begins to touch `other`, which is null for terrain. */
export const ContactStarted: EventType<{ other: Field<Entity | null> }> = defineEvent({
  id: "01MA8FYD4DJMG8N9NKEK455JBQ",
  name: "ContactStarted",
  fields: { other: field.entity() },
  propagate: { auto: false },
});

/** Aimed at an entity with `Contacts` when it stops touching `other`, which may have been despawned. */
export const ContactEnded: EventType<{ other: Field<Entity | null> }> = defineEvent({
  id: "01MA8FYD4E1ZD210RF88X7EN07",
  name: "ContactEnded",
  fields: { other: field.entity() },
  propagate: { auto: false },
});
