/** Tests shapes, rays and points against the terrain's tile grid. */
import { projectOnBoxBoundary } from "../geometry/box_collision.ts";
import { boundsDistance, castRay, type ChargeFuel, sweep } from "../geometry/collide.ts";
import { type DecomposedShape, shapeFromParts } from "../geometry/decomposed_shape.ts";
import { TimeInterval } from "../geometry/time_interval.ts";
import { box, type PartHit } from "../geometry/convex_part.ts";
import { Rect } from "../math/rect.ts";
import { Vec2 } from "../math/vec2.ts";
import type { TileGrid } from "./move_box.ts";

/** The contact margin, in pixels. A shape this near a surface rests against it: it is neither inside nor apart. */
const SKIN = 0.01;
const CELL_FUEL = 2;
const TILE_FUEL = 250;

/** Tests one tile, and gives the time of the hit, if any. */
type TileTest = (column: number, row: number, isPlatform: boolean) => number | null;

/** The work of each query is bounded by the number of cells in the grid. */
export class TerrainQueries {
  readonly #grid: TileGrid;

  constructor(grid: TileGrid) {
    this.#grid = grid;
  }

  /** Whether any solid cell overlaps or touches an area. */
  isNear({ left, top, right, bottom }: Rect, charge: ChargeFuel): boolean {
    const { tileWidth, tileHeight, columns, rows } = this.#grid;
    const first = Math.max(0, Math.floor((left - SKIN) / tileWidth));
    const last = Math.min(columns - 1, Math.floor((right + SKIN) / tileWidth));
    const lastRow = Math.min(rows - 1, Math.floor((bottom + SKIN) / tileHeight));
    for (let row = Math.max(0, Math.floor((top - SKIN) / tileHeight)); row <= lastRow; row++) {
      charge(CELL_FUEL * (10 + Math.max(0, last - first)));
      for (let column = first; column <= last; column++) if (this.#isSolid(column, row)) return true;
    }
    return false;
  }

  /** Whether a shape touches a solid cell at any point of a move. */
  touches(shape: DecomposedShape, dx: number, dy: number, charge: ChargeFuel): boolean {
    const test: TileTest = (column, row) =>
      sweep(shape, dx, dy, shapeFromRects(Rect.inflate(this.#tile(column, row), SKIN)), charge) === null ? null : 0;
    return this.#firstHitAlong(shape.bounds, dx, dy, false, charge, test) !== null;
  }

  /** The fraction of a move at which a shape hits terrain, or null. Sliding along it, or leaving it, does not count. */
  sweep(shape: DecomposedShape, dx: number, dy: number, platforms: boolean, charge: ChargeFuel): number | null {
    return this.#firstHitAlong(shape.bounds, dx, dy, platforms, charge, (column, row, isPlatform) => {
      if (!isPlatform && sweep(shape, dx, dy, this.#tileInterior(column, row), charge) === null) return null;
      return sweep(shape, dx, dy, shapeFromRects(this.#tile(column, row, isPlatform)), charge);
    });
  }

  /** Like {@link sweep}, for a point, and with the normal. */
  castRay(origin: Vec2, dx: number, dy: number, platforms: boolean, charge: ChargeFuel): PartHit | null {
    let first = null as PartHit | null;
    this.#firstHitAlong(Rect.fromCenter(origin, 0, 0), dx, dy, platforms, charge, (column, row, isPlatform) => {
      const inner = isPlatform ? null : castRay(this.#tileInterior(column, row), origin, dx, dy, charge);
      if (!isPlatform && !inner) return null;
      const hit = castRay(shapeFromRects(this.#tile(column, row, isPlatform)), origin, dx, dy, charge);
      // A ray that hits the boundary between two tiles hits both at once. The face between them is hidden, so its
      // normal is replaced with that of the exposed face.
      const isInternalFace = hit && hit.time > 0 && this.#isSolid(column + hit.normal.x, row + hit.normal.y);
      if (hit && (!first || hit.time < first.time)) {
        first = isInternalFace ? { ...hit, normal: otherFaceNormal(hit, dx, dy) } : hit;
      }
      return hit?.time ?? null;
    });
    return first;
  }

  /** Whether a point is in a solid cell. A cell includes its top and left edges. */
  isInside({ x, y }: Vec2): boolean {
    return this.#isSolid(Math.floor(x / this.#grid.tileWidth), Math.floor(y / this.#grid.tileHeight));
  }

  /** Where a ray that starts in a solid cell first leaves solid terrain, or null. The normal points back into it. */
  castRayFromInside(origin: Vec2, dx: number, dy: number, charge: ChargeFuel): PartHit | null {
    let column = Math.floor(origin.x / this.#grid.tileWidth);
    let row = Math.floor(origin.y / this.#grid.tileHeight);
    while (true) {
      charge(10 * CELL_FUEL);
      const { left, top, right, bottom } = this.#tile(column, row);
      const timeX = dx === 0 ? Infinity : ((dx > 0 ? right : left) - origin.x) / dx;
      const timeY = dy === 0 ? Infinity : ((dy > 0 ? bottom : top) - origin.y) / dy;
      const time = Math.min(timeX, timeY) + 0;
      if (time > 1) return null;
      const step = timeX <= timeY ? { x: Math.sign(dx), y: 0 } : { x: 0, y: Math.sign(dy) };
      if (!this.#isSolid(column += step.x, row += step.y)) return { time, normal: { x: 0 - step.x, y: 0 - step.y } };
    }
  }

  /** The nearest point of terrain, if it is no farther than `limit`. */
  project(point: Vec2, limit: number, platforms: boolean, charge: ChargeFuel): Vec2 | null {
    return this.#nearest(point, limit, charge, (column, row) => {
      const cell = this.#grid.cell(column, row);
      return cell === "empty" || (cell === "platform" && !platforms)
        ? null
        : this.#tile(column, row, cell === "platform");
    });
  }

  /** The nearest point of the surface of solid terrain, for a point inside it. The map's edge is a surface too. */
  projectFromInside(point: Vec2, charge: ChargeFuel): Vec2 {
    const { tileWidth, tileHeight, columns, rows } = this.#grid;
    const [width, height] = [columns * tileWidth, rows * tileHeight];
    const onEdge = projectOnBoxBoundary(box(width / 2, height / 2, width / 2, height / 2), point);
    const areaOf = (column: number, row: number): Rect | null =>
      this.#isSolid(column, row) ? null : this.#tile(column, row);
    return this.#nearest(point, Vec2.distance(point, onEdge), charge, areaOf) ?? onEdge;
  }

  /** The nearest point in any of the areas that `areaOf` gives for the cells, if it is no farther than `limit`. */
  #nearest(
    point: Vec2,
    limit: number,
    charge: ChargeFuel,
    areaOf: (column: number, row: number) => Rect | null,
  ): Vec2 | null {
    const { tileWidth, tileHeight, columns, rows } = this.#grid;
    const pointBounds = Rect.fromCenter(point, 0, 0);
    const startColumn = clampCell(Math.floor(point.x / tileWidth), columns);
    const startRow = clampCell(Math.floor(point.y / tileHeight), rows);
    let nearest: Vec2 | null = null;
    // Search outwards from the point, by row and then by column, until cells are too far away to be nearer.
    for (const down of [1, -1]) {
      for (let row = down > 0 ? startRow : startRow - 1; row >= 0 && row < rows; row += down) {
        if (boundsDistance(this.#tile(startColumn, row), pointBounds) > limit) break;
        for (const right of [1, -1]) {
          for (let column = startColumn; column >= 0 && column < columns; column += right) {
            charge(4 * CELL_FUEL);
            if (boundsDistance(this.#tile(column, row), pointBounds) > limit) break;
            const area = areaOf(column, row);
            if (!area) continue;
            const found = Rect.clamp(area, point);
            const distance = Vec2.distance(found, point);
            if (distance <= limit) [nearest, limit] = [found, distance];
          }
        }
      }
    }
    return nearest;
  }

  /**
   * Calls `test` on the tiles that a moving rectangle passes, in the order of its move, and returns the earliest hit.
   */
  #firstHitAlong(
    from: Rect,
    dx: number,
    dy: number,
    platforms: boolean,
    charge: ChargeFuel,
    test: TileTest,
  ): number | null {
    const { tileWidth, tileHeight, columns, rows } = this.#grid;
    const { left, top, right, bottom } = Rect.inflate(from, SKIN);
    let first = Infinity;
    const [firstRow, lastRow, down] = cellRange(top + Math.min(0, dy), bottom + Math.max(0, dy), dy, tileHeight, rows);
    for (let row = firstRow; (lastRow - row) * down >= 0; row += down) {
      const times = new TimeInterval();
      if (!times.clip(row * tileHeight - bottom, (row + 1) * tileHeight - top, dy)) continue;
      if (times.enter >= first) break;
      const [near, far] = [dx * times.enter, dx * times.exit];
      const [start, end, step] = cellRange(
        left + Math.min(near, far),
        right + Math.max(near, far),
        dx,
        tileWidth,
        columns,
      );
      const landsOnPlatforms = platforms && dy > 0 && from.bottom <= row * tileHeight + SKIN;
      charge(CELL_FUEL * (10 + Math.abs(end - start)));
      for (let column = start; (end - column) * step >= 0; column += step) {
        const cell = this.#grid.cell(column, row);
        if (cell === "empty" || (cell === "platform" && !landsOnPlatforms)) continue;
        if (dx !== 0 && (dx > 0 ? column * tileWidth - right : (column + 1) * tileWidth - left) / dx >= first) break;
        charge(TILE_FUEL);
        first = Math.min(first, test(column, row, cell === "platform") ?? Infinity);
        if (first === 0) return 0;
      }
    }
    return first <= 1 ? first : null;
  }

  /** The rectangle of a cell or, with `edge`, of just its top edge. */
  #tile(column: number, row: number, edge = false): Rect {
    const { tileWidth, tileHeight } = this.#grid;
    const top = row * tileHeight;
    return { left: column * tileWidth, top, right: (column + 1) * tileWidth, bottom: edge ? top : top + tileHeight };
  }

  #isSolid(column: number, row: number): boolean {
    return this.#grid.cell(column, row) === "solid";
  }

  /**
   * A solid cell shrunk by `SKIN`, so that touching its surface is not a hit. It is extended to meet the solid cells to
   * its right and below, so that no line can pass between them.
   */
  #tileInterior(column: number, row: number): DecomposedShape {
    const interior = Rect.inflate(this.#tile(column, row), -SKIN);
    const joinsRight = this.#isSolid(column + 1, row);
    const right = joinsRight ? interior.right + 2 * SKIN : interior.right;
    if (!this.#isSolid(column, row + 1)) return shapeFromRects({ ...interior, right });
    const bottom = interior.bottom + 2 * SKIN;
    if (!joinsRight || this.#isSolid(column + 1, row + 1)) return shapeFromRects({ ...interior, right, bottom });
    return shapeFromRects({ ...interior, right }, { ...interior, bottom });
  }
}

function shapeFromRects(...rects: readonly Rect[]): DecomposedShape {
  return shapeFromParts(rects.map((rect) => {
    const { x, y } = Rect.center(rect);
    return box(x, y, Rect.width(rect) / 2, Rect.height(rect) / 2);
  }));
}

/** For a ray that hit a tile's corner, the normal of the other face at that corner. */
function otherFaceNormal({ normal }: PartHit, dx: number, dy: number): Vec2 {
  if (dx === 0 || dy === 0) return normal;
  return normal.x === 0 ? { x: -Math.sign(dx), y: 0 } : { x: 0, y: -Math.sign(dy) };
}

function clampCell(cell: number, cells: number): number {
  return Math.max(0, Math.min(cells - 1, cell));
}

/** The cells from `low` to `high` pixels as [first, last, step], ordered in the direction of `speed`. */
function cellRange(low: number, high: number, speed: number, size: number, cells: number): [number, number, number] {
  const first = Math.max(0, Math.floor(low / size));
  const last = Math.min(cells - 1, Math.floor(high / size));
  return first > last ? [0, -1, 1] : speed < 0 ? [last, first, -1] : [first, last, 1];
}
