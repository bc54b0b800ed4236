/** The `Transform` and `GlobalTransform` components, and the `Reparent` event. */
import {
  type ComponentType,
  defineComponent,
  defineEvent,
  type Entity,
  type EventType,
  type Field,
  field,
} from "../ecs/mod.ts";
import {
  compose,
  forward,
  inverseTransformPoint,
  lookAt,
  relativeTo,
  rotateAround,
  transformPoint,
} from "../math/placement.ts";

const PLACEMENT_FIELDS: PlacementFields = {
  x: field.f64(0),
  y: field.f64(0),
  rotation: field.f64(0),
  scaleX: field.f64(1),
  scaleY: field.f64(1),
};

/**
 * The fields of a `Placement`.
 * @internal
 */
type PlacementFields = {
  /** The centre's position, in pixels to the right. */
  x: Field<number, Float64Array>;
  /** The centre's position, in pixels down. */
  y: Field<number, Float64Array>;
  /** Radians, clockwise on screen. */
  rotation: Field<number, Float64Array>;
  /** The horizontal scale, 1 by default. A negative value mirrors the entity and its children left to right. */
  scaleX: Field<number, Float64Array>;
  /** The vertical scale, 1 by default. A negative value mirrors the entity and its children top to bottom. */
  scaleY: Field<number, Float64Array>;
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
export const GlobalTransform: ComponentType<PlacementFields, true> = defineComponent({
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
export const Transform: ComponentType<PlacementFields, true> & TransformFunctions = Object.assign(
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
export const Reparent: EventType<{
  /** The new parent, or null to detach the entity. */
  parent: Field<Entity | null>;
}> = defineEvent({
  id: "01MA8FYD4DYE42J74T94NJBXD6",
  name: "Reparent",
  fields: { parent: field.entity() },
});
