/** The SDK's exports for maths, shapes, motion and collision. */
export { Polyline, type PolylineProjection } from "../engine/geometry/polyline.ts";
export { type CompoundMember, Shape } from "../engine/geometry/shape.ts";
export { type Placement, type PlacementLike, Rect, Rot2, Vec2 } from "../engine/math/mod.ts";
export {
  Body,
  Collider,
  CollisionLayers,
  ContactEnded,
  Contacts,
  ContactStarted,
  GlobalTransform,
  Layer,
  ManualMotion,
  Reparent,
  Sensor,
  Transform,
  Travel,
  Velocity,
} from "../engine/physics/components.ts";
export type {
  InteriorOption,
  Measurable,
  Physics,
  PointProjection,
  RayHit,
  ShapeHit,
  SpatialFilter,
} from "../engine/physics/query_api.ts";
