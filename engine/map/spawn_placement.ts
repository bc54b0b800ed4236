/**
 * Finds free positions in a terrain, to move spawn and item points out of solids, and to choose them for a map that has
 * none.
 */
import { FISH_SIZE, type MapPoint } from "./game_map.ts";
import type { Terrain } from "./terrain.ts";

/** How far, in pixels along each axis, a point may be moved to clear solid cells. */
const MAX_SHIFT = 96;

/**
 * The centre nearest to `wanted` at which a box is inside the map and clear of solids, if one is within `MAX_SHIFT`.
 */
export function nearestFreePosition(
  terrain: Terrain,
  wanted: MapPoint,
  { width, height }: { readonly width: number; readonly height: number },
): MapPoint | undefined {
  const ys = candidateCentres(wanted.y, height, terrain.tileHeight, terrain.rows);
  let best: MapPoint | undefined;
  let minDistance = Infinity;
  for (const x of candidateCentres(wanted.x, width, terrain.tileWidth, terrain.columns)) {
    for (const y of ys) {
      const distance = squaredDistance(wanted, { x, y });
      if (distance < minDistance && !terrain.overlapsSolid(x, y, width, height)) {
        [best, minDistance] = [{ x, y }, distance];
      }
    }
  }
  return best;
}

/** Along one axis, the nearest free centre is the wanted one, or one at which the box touches a grid line. */
function candidateCentres(wanted: number, size: number, tile: number, tiles: number): number[] {
  const found = [wanted];
  const last = Math.min(tiles, Math.ceil((wanted + MAX_SHIFT + size) / tile));
  for (let line = Math.max(0, Math.floor((wanted - MAX_SHIFT - size) / tile)); line <= last; line++) {
    found.push(line * tile - size / 2, line * tile + size / 2);
  }
  return found.filter((at) => Math.abs(at - wanted) <= MAX_SHIFT && at >= size / 2 && at <= tiles * tile - size / 2);
}

/**
 * The centres at which a fish can stand, in the connected open region that has the most of them. Positions at the edge
 * of a drop are left out, if at least two others remain.
 */
export function standingPositions(terrain: Terrain): MapPoint[] {
  const seen = new Uint8Array(terrain.columns * terrain.rows);
  let best: MapPoint[] = [];
  for (let start = 0; start < seen.length; start++) {
    const places = floodFill(terrain, seen, start).flatMap((cell) => standingPositionIn(terrain, cell) ?? []);
    if (places.length > best.length) best = places;
  }
  const margin = FISH_SIZE.width;
  const safe = best.filter(({ x, y }) =>
    [-margin, margin].every((side) => terrain.cellAt(x + side, y + FISH_SIZE.height / 2) !== "empty")
  );
  return safe.length > 1 ? safe : best;
}

/** Picks up to `count` places, each as far as possible from those already picked and from those `taken`. */
export function pickFarthestPoints(places: readonly MapPoint[], taken: readonly MapPoint[], count: number): MapPoint[] {
  const chosen = [...taken];
  const gaps = places.map((place) => Math.min(...taken.map((other) => squaredDistance(place, other))));
  while (chosen.length < taken.length + count) {
    const widest = gaps.reduce((max, gap) => Math.max(max, gap), 0);
    if (widest === 0) break;
    const next = places[gaps.indexOf(widest)];
    chosen.push(next);
    places.forEach((place, index) => gaps[index] = Math.min(gaps[index], squaredDistance(place, next)));
  }
  return chosen.slice(taken.length);
}

/** The non-solid cells that are connected to `start` and not yet in `seen`. It marks the cells that it visits. */
function floodFill(terrain: Terrain, seen: Uint8Array, start: number): number[] {
  const { columns, rows } = terrain;
  const region: number[] = [];
  function visit(column: number, row: number): void {
    const cell = row * columns + column;
    if (column < 0 || column >= columns || row < 0 || row >= rows || seen[cell]) return;
    seen[cell] = 1;
    if (terrain.cell(column, row) !== "solid") region.push(cell);
  }
  visit(start % columns, Math.floor(start / columns));
  for (const cell of region) {
    const [column, row] = [cell % columns, Math.floor(cell / columns)];
    visit(column - 1, row);
    visit(column + 1, row);
    visit(column, row - 1);
    visit(column, row + 1);
  }
  return region;
}

function standingPositionIn(terrain: Terrain, cell: number): MapPoint | undefined {
  const [column, row] = [cell % terrain.columns, Math.floor(cell / terrain.columns)];
  if (terrain.cell(column, row + 1) === "empty") return undefined;
  const { width, height } = FISH_SIZE;
  const [x, y] = [(column + 0.5) * terrain.tileWidth, (row + 1) * terrain.tileHeight - height / 2];
  const inside = y >= height / 2 && x >= width / 2 && x <= terrain.columns * terrain.tileWidth - width / 2;
  return inside && !terrain.overlapsSolid(x, y, width, height) ? { x, y } : undefined;
}

function squaredDistance(a: MapPoint, b: MapPoint): number {
  return (a.x - b.x) ** 2 + (a.y - b.y) ** 2;
}
