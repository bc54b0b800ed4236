/** Shapes as plain data, and the tests between them. It knows nothing of entities. */
export { Polyline } from "./polyline.ts";
export { loadGeometry } from "./rapier.ts";
export { Shape } from "./shape.ts";
