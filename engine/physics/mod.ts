export * from "./components.ts";
export { installPhysics } from "./install.ts";
export { type BoxMove, moveBox } from "./move_box.ts";
export { createPhysics, type Physics, type SpatialFilter } from "./service.ts";
