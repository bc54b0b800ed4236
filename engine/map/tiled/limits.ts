/** The size limits on a map and its files. docs/maps.md lists them. */

export const MAP_LIMITS = {
  /** For the map, and for each tileset, template and image. */
  fileBytes: 8 * 2 ** 20,
  /** For all that a map refers to, together. */
  totalBytes: 32 * 2 ** 20,
  files: 256,
  tilesPerSide: 512,
  pixelsPerSide: 16_384,
  imagePixelsPerSide: 4096,
  minTileSize: 4,
  maxTileSize: 512,
  layers: 128,
  groupDepth: 16,
  /** Over all tile layers, empty cells included. */
  cells: 2 ** 21,
  objects: 10_000,
  spawns: 64,
  items: 256,
  pictures: 20_000,
  warnings: 30,
} as const;
