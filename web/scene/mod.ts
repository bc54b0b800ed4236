/** Draws the frames of a match with Pixi. It knows nothing of the network, the menus or the player's input. */
export type { ScenePlayer } from "./scene_round.ts";
export { Scene } from "./scene.ts";
