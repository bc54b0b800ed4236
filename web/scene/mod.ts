/** Draws the frames of a match with Pixi. It knows nothing of the network, the menus or the player's input. */
export type { Insets } from "./camera.ts";
export type { ScenePlayer, SceneRound } from "./round.ts";
export { Scene, type SceneOptions } from "./scene.ts";
