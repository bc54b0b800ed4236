/** Maps as the game sees them. The Tiled reader has its own front door, `tiled/mod.ts`, to keep this one light. */
export { flatMap } from "./flat.ts";
export { FISH_SIZE, type GameMap, type ItemPoint, type MapPoint } from "./game_map.ts";
export type { Decoration, DecorationKind, Picture, Scenery, SceneryLayer, Theme } from "./scenery.ts";
export { Terrain, type TerrainGrid } from "./terrain.ts";
