/** Shapes as plain data, and the collision tests between them. Nothing in this folder depends on the ECS. */
export { Polyline } from "./polyline.ts";
export { loadGeometry } from "./rapier.ts";
export { Shape } from "./shape.ts";
