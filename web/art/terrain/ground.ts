/**
 * Answers the geometric questions that painting a map's tile grid raises: what is solid, and where its ledges and
 * outlines are.
 */
import type { TerrainGrid } from "../../../engine/map/mod.ts";
import type { Area } from "../area.ts";
import type { Point } from "../canvas.ts";

/** A continuous horizontal edge: the top of solid ground, its underside, or the top of a platform. */
export interface Ledge {
  readonly kind: "floor" | "ceiling" | "platform";
  readonly left: number;
  readonly right: number;
  readonly y: number;
}

/** Right, down, left and up. Adding 1 to an index turns clockwise. */
const HEADINGS: readonly Point[] = [[1, 0], [0, 1], [-1, 0], [0, -1]];

/** For each heading, the corner of a cell at which the edge with that heading starts. */
const STARTS: readonly Point[] = [[0, 0], [1, 0], [1, 1], [0, 1]];

/**
 * The terrain as it is drawn. So that a map does not seem to float, ground on its bottom edge extends downward without
 * end. Walls and a roof that close a whole side extend outward in the same way.
 */
export class Ground {
  /** The whole map. */
  readonly area: Area;
  readonly #grid: TerrainGrid;
  readonly #columns: number;
  readonly #closed: { readonly left: boolean; readonly right: boolean; readonly top: boolean };

  constructor(grid: TerrainGrid) {
    const { rows } = grid;
    this.#grid = grid;
    this.#columns = rows[0]?.length ?? 0;
    this.area = { left: 0, top: 0, right: this.#columns * grid.tileWidth, bottom: rows.length * grid.tileHeight };
    const left = rows.every((row) => row.startsWith("#"));
    const right = rows.every((row) => row.endsWith("#"));
    this.#closed = { left, right, top: left || right || /^#+$/.test(rows[0] ?? "") };
  }

  /** Whether a point is inside solid ground. */
  solidAt(x: number, y: number): boolean {
    return this.#solid(Math.floor(x / this.#grid.tileWidth), Math.floor(y / this.#grid.tileHeight));
  }

  /** Whether there is no ground or platform in an area. */
  isClear(area: Area): boolean {
    const { left, top, right, bottom } = this.#cellsOf(area);
    for (let row = top; row < bottom; row++) {
      for (let column = left; column < right; column++) if (this.#symbol(column, row) !== ".") return false;
    }
    return true;
  }

  /** The ledges in an area, clipped to its sides. */
  ledges(area: Area): Ledge[] {
    const { tileWidth, tileHeight } = this.#grid;
    const { left, top, right, bottom } = this.#cellsOf(area);
    const ledges: Ledge[] = [];
    const collect = (kind: Ledge["kind"], row: number, has: (column: number) => boolean): void => {
      for (let column = left; column < right; column++) {
        const first = column;
        while (column < right && has(column)) column++;
        if (column > first) {
          ledges.push({ kind, left: first * tileWidth, right: column * tileWidth, y: row * tileHeight });
        }
      }
    };
    for (let row = top; row < bottom; row++) {
      collect("floor", row, (column) => this.#solid(column, row) && !this.#solid(column, row - 1));
      collect("ceiling", row + 1, (column) => this.#solid(column, row) && !this.#solid(column, row + 1));
      collect("platform", row, (column) => this.#symbol(column, row) === "=");
    }
    return ledges;
  }

  /**
   * The corners of each outline of the solid ground in an area: clockwise around ground, and anticlockwise around
   * holes.
   */
  outlines(area: Area): Point[][] {
    const { left, top, right, bottom } = this.#cellsOf(area);
    const solid = (column: number, row: number): boolean =>
      column >= left && column < right && row >= top && row < bottom && this.#solid(column, row);
    const walked = new Set<number>();
    const keyOf = (column: number, row: number): number => (row - top) * (right - left) + column - left;
    const loops: Point[][] = [];
    for (let row = top; row < bottom; row++) {
      for (let column = left; column < right; column++) {
        if (!solid(column, row) || solid(column, row - 1) || walked.has(keyOf(column, row))) continue;
        loops.push(this.#traceOutline(column, row, solid, (x, y) => walked.add(keyOf(x, y))));
      }
    }
    return loops;
  }

  /**
   * Follows the outline from the top edge of a cell, keeping the ground on the right, until it returns to the start.
   */
  #traceOutline(
    firstColumn: number,
    firstRow: number,
    solid: (column: number, row: number) => boolean,
    onTopEdge: (column: number, row: number) => void,
  ): Point[] {
    const corners: Point[] = [];
    let [column, row, heading] = [firstColumn, firstRow, 0];
    do {
      if (heading === 0) onTopEdge(column, row);
      const [aheadX, aheadY] = HEADINGS[heading];
      const [outX, outY] = HEADINGS[(heading + 3) % 4];
      if (!solid(column + aheadX, row + aheadY)) {
        heading = (heading + 1) % 4;
      } else if (solid(column + aheadX + outX, row + aheadY + outY)) {
        [column, row, heading] = [column + aheadX + outX, row + aheadY + outY, (heading + 3) % 4];
      } else {
        [column, row] = [column + aheadX, row + aheadY];
        continue;
      }
      const [startX, startY] = STARTS[heading];
      corners.push([(column + startX) * this.#grid.tileWidth, (row + startY) * this.#grid.tileHeight]);
    } while (column !== firstColumn || row !== firstRow || heading !== 0);
    return corners;
  }

  #cellsOf(area: Area): Area {
    const { tileWidth, tileHeight } = this.#grid;
    return {
      left: Math.floor(area.left / tileWidth),
      top: Math.floor(area.top / tileHeight),
      right: Math.ceil(area.right / tileWidth),
      bottom: Math.ceil(area.bottom / tileHeight),
    };
  }

  #solid(column: number, row: number): boolean {
    return this.#symbol(column, row) === "#";
  }

  #symbol(column: number, row: number): string {
    const { rows } = this.#grid;
    const { left, right, top } = this.#closed;
    if ((column < 0 && !left) || (column >= this.#columns && !right) || (row < 0 && !top)) return ".";
    const nearest = rows[Math.max(0, Math.min(rows.length - 1, row))]
      ?.[Math.max(0, Math.min(this.#columns - 1, column))];
    return nearest === "#" || (nearest === "=" && row >= 0 && row < rows.length) ? nearest : ".";
  }
}
