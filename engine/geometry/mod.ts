export { Polyline, type PolylineProjection } from "./polyline.ts";
export { loadGeometry } from "./rapier.ts";
export { type CompoundMember, Shape, type ShapeMakers } from "./shape.ts";
export type { ShapeKind } from "./shape_data.ts";
