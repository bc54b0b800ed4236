/**
 * Transforms, motion, colliders and spatial queries, as systems of one world. None of it depends on the game's rules.
 */
export * from "./components.ts";
export { installPhysics } from "./install.ts";
export { createPhysics } from "./query_api.ts";
