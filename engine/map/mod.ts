/**
 * The map types that the game uses. The Tiled reader is exported from `tiled/mod.ts`, so that importing this is cheap.
 */
export { flatMap } from "./flat.ts";
export { FISH_SIZE, type GameMap, type ItemPoint, type MapPoint } from "./game_map.ts";
export type { Decoration, DecorationKind, Picture, Scenery, SceneryLayer, Theme } from "./scenery.ts";
export { Terrain, type TerrainGrid } from "./terrain.ts";
