/** The `Transform` and `GlobalTransform` components, and the `Reparent` event. */
import { type ComponentType, defineComponent, defineEvent, type EventType, field } from "../ecs/mod.ts";
import {
  compose,
  forward,
  inverseTransformPoint,
  lookAt,
  relativeTo,
  rotateAround,
  transformPoint,
} from "../math/placement.ts";
import type { PhysicsFields } from "./field_types.ts";

const PLACEMENT_FIELDS = {
  /** The centre's position, in pixels to the right. */
  x: field.f64(0),
  /** The centre's position, in pixels down. */
  y: field.f64(0),
  /** Radians, clockwise on screen. */
  rotation: field.f64(0),
  /** The horizontal scale, 1 by default. A negative value mirrors the entity and its children left to right. */
  scaleX: field.f64(1),
  /** The vertical scale, 1 by default. A negative value mirrors the entity and its children top to bottom. */
  scaleY: field.f64(1),
};

const TRANSFORM_FUNCTIONS = {
  transformPoint,
  inverseTransformPoint,
  forward,
  lookAt,
  rotateAround,
  compose,
  relativeTo,
};

/**
 * The functions that are properties of `Transform`.
 * @internal
 */
type TransformFunctions = {
  transformPoint: typeof transformPoint;
  inverseTransformPoint: typeof inverseTransformPoint;
  forward: typeof forward;
  lookAt: typeof lookAt;
  rotateAround: typeof rotateAround;
  compose: typeof compose;
  relativeTo: typeof relativeTo;
};

/**
 * Where an entity is in the map. The engine computes it from the `Transform` of the entity and its ancestors, so read
 * this and write `Transform`.
 *
 * @example
 * ```ts
 * const { x, y } = world.get(entity, GlobalTransform)!;
 * commands.spawn(Transform({ x, y }), Explosion({ radius: 48, owner }));
 * ```
 */
export const GlobalTransform: ComponentType<PhysicsFields["GlobalTransform"], true> = defineComponent({
  id: "01MA8FYD4CMZV83Q3T9AKVWNHP",
  name: "GlobalTransform",
  fields: PLACEMENT_FIELDS,
});

/**
 * The centre, rotation and scale of an entity: relative to its parent if it has one, and otherwise to the map.
 *
 * @example
 * ```ts
 * const ship = commands.spawn(Transform({ x: 200, y: 100, rotation: Math.PI / 4 }));
 * commands.spawn(ChildOf({ parent: ship }), Transform({ x: 30 })); // 30 pixels ahead of the ship
 * ```
 */
export const Transform: ComponentType<PhysicsFields["Transform"], true> & TransformFunctions = Object.assign(
  defineComponent({
    id: "01MA8FYD4DSX1T5CCD27RQ7MBW",
    name: "Transform",
    fields: PLACEMENT_FIELDS,
    requires: [GlobalTransform],
  }),
  TRANSFORM_FUNCTIONS,
);

/**
 * Trigger this on an entity to give it a new parent, or none, while it stays where it is in the map. Nothing happens if
 * the new parent is despawned, or is the entity itself or one of its descendants.
 *
 * @example
 * ```ts
 * commands.trigger(Reparent({ parent: fish }), entity); // From here on, it moves with the fish.
 * ```
 */
export const Reparent: EventType<PhysicsFields["Reparent"]> = defineEvent({
  id: "01MA8FYD4DYE42J74T94NJBXD6",
  name: "Reparent",
  fields: {
    /** The new parent, or null to detach the entity. */
    parent: field.entity(),
  },
});
