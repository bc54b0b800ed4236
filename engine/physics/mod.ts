/** Transforms, motion, colliders and spatial queries, as systems of one world. It knows nothing of the game. */
export * from "./components.ts";
export { installPhysics } from "./install.ts";
export { createPhysics } from "./query_api.ts";
