/** Works out a Tiled map's size, and builds its collision grid from the solid layers. */
import type { MapPoint } from "../game_map.ts";
import type { TerrainGrid } from "../terrain.ts";
import { isJumpThrough } from "./solid_layers.ts";
import type { MapLayer } from "./layers.ts";
import { MAP_LIMITS } from "./limits.ts";
import { markerKindOf } from "./markers.ts";
import type { MapReadContext } from "./read_context.ts";
import { type TiledMap, toKeyword } from "./schema.ts";
import { eachTile } from "./tile_data.ts";
import type { Tilesets } from "./tilesets.ts";

/** The pixels of space added above an infinite map's highest tile: enough for a jump plus the height of a fish. */
const HEADROOM = 192;

/** A range of cells in Tiled's coordinates. `right` and `bottom` are one past the last. */
interface CellBounds {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** The collision grid, and the part of it that needs Rockpool's built-in art. */
interface TerrainGrids {
  /** The position of the grid's top-left corner, in Tiled's pixel coordinates. */
  readonly origin: MapPoint;
  readonly terrain: TerrainGrid;
  /** The cells that none of the map's own images shows. */
  readonly withoutArt: TerrainGrid;
}

/** Fails if a size, in tiles, is zero or over the limits. */
export function checkSize(context: MapReadContext, map: TiledMap, columns: number, rows: number): void {
  const { tilesPerSide, pixelsPerSide } = MAP_LIMITS;
  const [width, height] = [columns * map.tilewidth, rows * map.tileheight];
  if (columns === 0 || rows === 0) context.fail(`the map is ${columns}×${rows} tiles, which leaves no room to play.`);
  if (Math.max(columns, rows) <= tilesPerSide && Math.max(width, height) <= pixelsPerSide) return;
  context.fail(
    `the map is too large, at ${columns}×${rows} tiles (${width}×${height} pixels). A side may be at most ` +
      `${tilesPerSide} tiles and ${pixelsPerSide} pixels. Crop it, or erase stray tiles far from the rest.`,
  );
}

/** Fills in the cells from the solid layers. */
export function buildGrids(
  context: MapReadContext,
  map: TiledMap,
  tilesets: Tilesets,
  { layers, solidLayers }: { layers: readonly MapLayer[]; solidLayers: readonly MapLayer[] },
): TerrainGrids {
  const { left, top, right, bottom } = measureMap(map, layers, solidLayers);
  const [columns, rows] = [right - left, bottom - top];
  checkSize(context, map, columns, rows);
  const blank = (): string[][] => Array.from({ length: rows }, () => new Array<string>(columns).fill("."));
  const [terrain, withoutArt] = [blank(), blank()];
  // A hidden collision layer is the usual way to make visible tile art solid. Its cells then need no built-in art.
  const hasTileArt = layers.some((layer) => layer.visible && showsTiles(layer, tilesets));

  function fill(column: number, row: number, jumpThrough: boolean, shown: boolean): void {
    for (const cells of shown ? [terrain] : [terrain, withoutArt]) {
      const line = cells[row - top];
      if (line[column - left] !== "#") line[column - left] = jumpThrough ? "=" : "#";
    }
  }
  for (const layer of solidLayers) {
    const jumpThrough = isJumpThrough(layer);
    eachPlacedTile(map, layer, (column, row, gid) => {
      const tile = tilesets.tile(gid);
      fill(column, row, jumpThrough || tile.jumpThrough, layer.visible ? tile.art() !== undefined : hasTileArt);
    });
    for (const box of solidBoxes(map, layer)) {
      context.countTowardsLimit("cells", (box.right - box.left) * (box.bottom - box.top));
      for (let row = box.top; row < box.bottom; row++) {
        for (let column = box.left; column < box.right; column++) {
          fill(column, row, jumpThrough || box.jumpThrough, hasTileArt);
        }
      }
    }
  }
  if (terrain.every((line) => line.every((cell) => cell === "."))) {
    context.warn('The map has nothing to stand on, so it was given a floor. Draw tiles in a layer named "solid".');
    for (let column = left; column < right; column++) fill(column, bottom - 1, false, false);
  }
  const toGrid = (cells: string[][]): TerrainGrid => ({
    tileWidth: map.tilewidth,
    tileHeight: map.tileheight,
    rows: cells.map((line) => line.join("")),
  });
  const origin = { x: left * map.tilewidth, y: top * map.tileheight };
  return { origin, terrain: toGrid(terrain), withoutArt: toGrid(withoutArt) };
}

/**
 * The map's bounds: its declared size, extended to include all solid content. An infinite map that does not fit its
 * declared size, or whose declared size is over the limit, is instead fitted to its solid content and markers.
 */
function measureMap(map: TiledMap, layers: readonly MapLayer[], solidLayers: readonly MapLayer[]): CellBounds {
  const content = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  function include(left: number, top: number, right = left + 1, bottom = top + 1): void {
    content.left = Math.min(content.left, left);
    content.top = Math.min(content.top, top);
    content.right = Math.max(content.right, right);
    content.bottom = Math.max(content.bottom, bottom);
  }
  for (const layer of solidLayers) {
    eachPlacedTile(map, layer, (column, row) => include(column, row));
    for (const { left, top, right, bottom } of solidBoxes(map, layer)) include(left, top, right, bottom);
  }
  const inside = content.left >= 0 && content.top >= 0 && content.right <= map.width && content.bottom <= map.height;
  const small = Math.max(map.width, map.height) <= MAP_LIMITS.tilesPerSide;
  if (!map.infinite || (inside && small) || content.left === Infinity) {
    include(0, 0, map.width, map.height);
    return content;
  }
  content.top -= Math.ceil(HEADROOM / map.tileheight);
  for (const layer of layers) {
    for (const { x, y } of layer.objects.filter((object) => markerKindOf(layer, object))) {
      include(Math.floor((x + layer.offsetX) / map.tilewidth), Math.floor((y + layer.offsetY) / map.tileheight));
    }
  }
  return content;
}

function eachPlacedTile(
  map: TiledMap,
  layer: MapLayer,
  visit: (column: number, row: number, gid: number) => void,
): void {
  const [across, down] = [layer.offsetX / map.tilewidth, layer.offsetY / map.tileheight];
  eachTile(layer.chunks, (column, row, gid) => visit(column + across, row + down, gid));
}

/** The boxes of a solid object layer, rounded to whole cells. Each covers at least one cell. */
function solidBoxes(map: TiledMap, layer: MapLayer): (CellBounds & { jumpThrough: boolean })[] {
  const boxes = layer.objects.filter((object) => object.width > 0 && object.height > 0 && !markerKindOf(layer, object));
  return boxes.map(({ x, y, width, height, class: boxClass }) => {
    const left = Math.round((x + layer.offsetX - width / 2) / map.tilewidth);
    const top = Math.round((y + layer.offsetY - height / 2) / map.tileheight);
    return {
      left,
      top,
      right: Math.max(left + 1, Math.round((x + layer.offsetX + width / 2) / map.tilewidth)),
      bottom: Math.max(top + 1, Math.round((y + layer.offsetY + height / 2) / map.tileheight)),
      jumpThrough: toKeyword(boxClass) === "jumpthrough",
    };
  });
}

function showsTiles(layer: MapLayer, tilesets: Tilesets): boolean {
  let shows = false;
  eachTile(layer.chunks, (_column, _row, gid) => void (shows ||= tilesets.tile(gid).art() !== undefined));
  return shows;
}
