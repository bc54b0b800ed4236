/** The built-in `flat` map, for tests and scenarios. */
import { FISH_SIZE, type GameMap } from "./game_map.ts";
import { Terrain } from "./terrain.ts";

const TILE = 32;
const COLUMNS = 30;
const ROWS = 15;

/** An empty arena with a solid bottom row. */
export function flatMap(): GameMap {
  const rows = Array.from({ length: ROWS }, (_, row) => (row === ROWS - 1 ? "#" : ".").repeat(COLUMNS));
  const grid = { tileWidth: TILE, tileHeight: TILE, rows };
  const size = { width: COLUMNS * TILE, height: ROWS * TILE };
  const floor = size.height - TILE;
  return {
    title: "Flat",
    ...size,
    terrain: new Terrain(grid),
    spawns: [120, 840, 360, 600].map((x) => ({ x, y: floor - FISH_SIZE.height / 2 })),
    items: [240, 480, 720].map((x) => ({ x, y: floor - TILE / 2, name: null })),
    scenery: { ...size, theme: "reef", terrain: grid, decorations: [], images: [], layers: [] },
    warnings: [],
  };
}
