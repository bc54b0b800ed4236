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
  x: Field<number, Float64Array>;
  y: Field<number, Float64Array>;
  /** Radians, clockwise on screen. */
  rotation: Field<number, Float64Array>;
  /** A negative scale mirrors the entity and its children. */
  scaleX: Field<number, Float64Array>;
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
 * The functions that `Transform` carries.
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

/** Where an entity is in the map. The engine works it out from the `Transform` of the entity and its ancestors. */
export const GlobalTransform: ComponentType<PlacementFields, true> = defineComponent({
  id: "01MA8FYD4CMZV83Q3T9AKVWNHP",
  name: "GlobalTransform",
  fields: PLACEMENT_FIELDS,
});

/** The centre, rotation and scale of an entity: relative to its parent if it has one, and otherwise to the map. */
export const Transform: ComponentType<PlacementFields, true> & TransformFunctions = Object.assign(
  defineComponent({
    id: "01MA8FYD4DSX1T5CCD27RQ7MBW",
    name: "Transform",
    fields: PLACEMENT_FIELDS,
    requires: [GlobalTransform],
  }),
  TRANSFORM_FUNCTIONS,
);

/** Trigger this on an entity to give it a new parent, or none, while it stays where it is in the map. */
export const Reparent: EventType<{ parent: Field<Entity | null> }> = defineEvent({
  id: "01MA8FYD4DYE42J74T94NJBXD6",
  name: "Reparent",
  fields: { parent: field.entity() },
});
