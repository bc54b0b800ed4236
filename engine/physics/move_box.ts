/**
 * Moves an axis-aligned box through the tile grid, stopping at solids and landing on platforms. Fish, bodies and the
 * bots' dry runs all collide with terrain through this.
 */
import type { Terrain } from "../map/terrain.ts";
import { clampFinite } from "./limits.ts";

/** The parts of a {@link Terrain} that collision needs. */
export type TileGrid = Pick<Terrain, "tileWidth" | "tileHeight" | "columns" | "rows" | "cell">;

/** An axis-aligned box, given by its centre and size. */
export interface MovingBox {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** A direction along one axis: -1 is left or up, 1 is right or down, and 0 is neither. */
export type Side = -1 | 0 | 1;

/** Where a box ended up, and what it hit. */
export interface BoxMove {
  readonly x: number;
  readonly y: number;
  /** The side on which the box was stopped, along each axis. */
  readonly hitX: Side;
  readonly hitY: Side;
  /** The box ends the move standing on a solid or a platform. */
  readonly grounded: boolean;
  /** It stands on platforms alone, so it could drop through. */
  readonly onPlatform: boolean;
  /** The side on which it ends the move touching a solid. */
  readonly wall: Side;
  /** It began inside a solid, and was moved out. */
  readonly depenetrated: boolean;
}

/** An edge this near a cell's border counts as on it, so that rounding never puts a box inside a wall. */
const EPSILON = 1e-6;
/** A box with no thickness would slip between two adjacent cells. */
const MIN_SIZE = 0.01;
const MAX_STEPS = 64;
/**
 * How many cells each way are searched for free space around a box that is inside a solid. Beyond that, only the four
 * straight ways out are tried.
 */
const DEPENETRATION_CELLS = 3;

/** A box's extent along one axis of the grid. */
class AxisExtent {
  centre = 0;
  half = 0;
  tile = 0;
  cells = 0;
  /** The first and last cells that it covers. */
  first = 0;
  last = 0;

  reset(centre: number, half: number, tile: number, cells: number): this {
    this.half = half;
    this.tile = tile;
    this.cells = cells;
    this.moveTo(centre);
    return this;
  }

  moveTo(centre: number): void {
    this.centre = centre;
    this.first = Math.floor((centre - this.half + EPSILON) / this.tile);
    this.last = Math.ceil((centre + this.half - EPSILON) / this.tile) - 1;
  }

  /** The centre at which the box, moving in `direction`, just touches `cell`. */
  centreTouching(cell: number, direction: number): number {
    return direction > 0 ? cell * this.tile - this.half : (cell + 1) * this.tile + this.half;
  }

  /** The next cell on one side of the box if the box is touching it, and otherwise null. */
  touchingCell(direction: number): number | null {
    const cell = direction > 0 ? this.last + 1 : this.first - 1;
    return Math.abs(this.centreTouching(cell, direction) - this.centre) <= 2 * EPSILON ? cell : null;
  }
}

// Bots simulate thousands of moves at a time, so every move reuses these two objects instead of allocating.
const X_EXTENT = /* @__PURE__ */ new AxisExtent();
const Y_EXTENT = /* @__PURE__ */ new AxisExtent();

/**
 * Moves a box by (dx, dy), horizontally and then vertically. A box that starts inside a solid is first moved to the
 * nearest free space. The work is bounded by the size of the grid.
 */
export function moveBox(grid: TileGrid, box: MovingBox, dx: number, dy: number, dropThrough = false): BoxMove {
  const x = X_EXTENT.reset(
    clampFinite(box.x),
    Math.max(MIN_SIZE, clampFinite(box.width)) / 2,
    grid.tileWidth,
    grid.columns,
  );
  const y = Y_EXTENT.reset(
    clampFinite(box.y),
    Math.max(MIN_SIZE, clampFinite(box.height)) / 2,
    grid.tileHeight,
    grid.rows,
  );
  const depenetrated = overlapsSolid(grid, x, y);
  if (depenetrated) depenetrate(grid, x, y);
  dx = clampFinite(dx);
  dy = clampFinite(dy);

  const steps = stepsOf(grid, dx, dy);
  let hitX: Side = 0;
  let hitY: Side = 0;
  for (let step = 0; step < steps; step++) {
    if (hitX === 0) hitX = moveAlongAxis(grid, x, y, true, dx / steps, false);
    if (hitY === 0) hitY = moveAlongAxis(grid, y, x, false, dy / steps, dy > 0 && !dropThrough);
  }

  const floor = y.touchingCell(1);
  const onSolid = floor !== null && hasObstacle(grid, floor, x, false, false);
  const onPlatform = floor !== null && !onSolid && !dropThrough && dy >= 0 && hasObstacle(grid, floor, x, false, true);
  const wall = touchesWall(grid, x, y, 1) ? 1 : touchesWall(grid, x, y, -1) ? -1 : 0;
  return { x: x.centre, y: y.centre, hitX, hitY, grounded: onSolid || onPlatform, onPlatform, wall, depenetrated };
}

/** The number of steps that a move is split into. One long L-shaped step could go round a tile on the straight path. */
export function stepsOf(grid: TileGrid, dx: number, dy: number): number {
  const maxStep = Math.min(grid.tileWidth, grid.tileHeight) / 4;
  return Math.min(MAX_STEPS, Math.ceil(Math.min(Math.abs(dx), Math.abs(dy)) / maxStep) || 1);
}

/** Whether a column (or row) holds an obstacle anywhere along the box's other extent. */
function hasObstacle(grid: TileGrid, line: number, across: AxisExtent, isColumn: boolean, platforms: boolean): boolean {
  const last = Math.min(across.last, across.cells - 1);
  for (let i = Math.max(across.first, 0); i <= last; i++) {
    const cell = isColumn ? grid.cell(line, i) : grid.cell(i, line);
    if (cell === "solid" || (platforms && cell === "platform")) return true;
  }
  return false;
}

function moveAlongAxis(
  grid: TileGrid,
  along: AxisExtent,
  across: AxisExtent,
  isX: boolean,
  distance: number,
  platforms: boolean,
): Side {
  if (distance === 0) return 0;
  const direction = distance > 0 ? 1 : -1;
  const from = direction > 0 ? Math.max(along.last + 1, 0) : Math.min(along.first - 1, along.cells - 1);
  along.moveTo(along.centre + distance);
  if (across.last < 0 || across.first >= across.cells) return 0;
  const to = direction > 0 ? Math.min(along.last, along.cells - 1) : Math.max(along.first, 0);
  for (let line = from; (to - line) * direction >= 0; line += direction) {
    if (hasObstacle(grid, line, across, isX, platforms)) {
      along.moveTo(along.centreTouching(line, direction));
      return direction;
    }
  }
  return 0;
}

function touchesWall(grid: TileGrid, x: AxisExtent, y: AxisExtent, direction: number): boolean {
  const column = x.touchingCell(direction);
  return column !== null && hasObstacle(grid, column, y, true, false);
}

function overlapsSolid(grid: TileGrid, x: AxisExtent, y: AxisExtent): boolean {
  const last = Math.min(y.last, y.cells - 1);
  for (let row = Math.max(y.first, 0); row <= last; row++) {
    if (hasObstacle(grid, row, x, false, false)) return true;
  }
  return false;
}

/**
 * Moves a box that is inside a solid to the nearest free space. Leaving by the side or bottom of the map is a last
 * resort, because that kills a fish.
 */
function depenetrate(grid: TileGrid, x: AxisExtent, y: AxisExtent): void {
  const [startX, startY] = [x.centre, y.centre];
  const rows = nearbyCentres(y);
  const places = nearbyCentres(x).flatMap((atX) => rows.map((atY) => [atX, atY]));
  for (const direction of [-1, 1]) {
    places.push([startX, firstFreeCentre(grid, y, x, false, direction)], [
      firstFreeCentre(grid, x, y, true, direction),
      startY,
    ]);
  }
  const ranked = places.map(([atX, atY]) => {
    const offMap = atX < 0 || atX > x.cells * x.tile || atY > y.cells * y.tile;
    return { atX, atY, rank: offMap ? 2 : atY < 0 ? 1 : 0, cost: (atX - startX) ** 2 + (atY - startY) ** 2 };
  }).sort((a, b) => a.rank - b.rank || a.cost - b.cost);
  for (const { atX, atY } of ranked) {
    x.moveTo(atX);
    y.moveTo(atY);
    if (!overlapsSolid(grid, x, y)) return;
  }
}

function nearbyCentres(extent: AxisExtent): number[] {
  const centres = [extent.centre];
  for (let i = 0; i < DEPENETRATION_CELLS; i++) {
    centres.push(extent.centreTouching(extent.last - i, 1), extent.centreTouching(extent.first + i, -1));
  }
  return centres;
}

/** The first centre in `direction` at which the box is free. One always exists, as all outside the grid is empty. */
function firstFreeCentre(
  grid: TileGrid,
  along: AxisExtent,
  across: AxisExtent,
  isX: boolean,
  direction: number,
): number {
  const probe = new AxisExtent().reset(along.centre, along.half, along.tile, along.cells);
  let line = direction > 0 ? Math.max(probe.first, 0) : Math.min(probe.last, probe.cells - 1);
  for (
    ;
    line >= 0 && line < probe.cells && (direction > 0 ? line <= probe.last : line >= probe.first);
    line += direction
  ) {
    if (hasObstacle(grid, line, across, isX, false)) probe.moveTo(probe.centreTouching(line, -direction));
  }
  return probe.centre;
}
