/** Reads maps made in the Tiled editor. */
export { MAP_LIMITS } from "./limits.ts";
export { readTiledMap } from "./read_map.ts";
export type { Compression, MapImage, MapSource } from "./source.ts";
