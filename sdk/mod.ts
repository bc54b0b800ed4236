/**
 * The SDK's entry point: everything that a mod can import from `@rockpool/sdk`.
 * @module
 */
// The four type definers replace the engine's own, so that a conflict of ids is found when the mod loads.
// `definePrefab` does so to give its observers the types of the game's services.
export { defineComponent, defineEvent, defineMod, definePrefab, defineRelationship, defineResource } from "./define.ts";
export * from "../engine/ecs/mod.ts";
export type { Random } from "../engine/math/random.ts";
export * from "./game.ts";
export type { Mod } from "./mod_api.ts";
export type { ModStorage, Settings } from "./settings_and_storage.ts";
export * from "./physics.ts";
