/** A map's collision grid of empty, solid and platform cells, and simple look-ups on it. */

/** What fills one cell. A `"platform"` stops only what lands on its top edge. */
export type TerrainCell = "empty" | "solid" | "platform";

/** The terrain as plain data. */
export interface TerrainGrid {
  readonly tileWidth: number;
  readonly tileHeight: number;
  /** One string for each row, top first and all of one length: `#` is solid, `=` a platform and `.` empty. */
  readonly rows: readonly string[];
}

const CELLS: readonly TerrainCell[] = ["empty", "solid", "platform"];
const SYMBOLS = ".#=";

/** An immutable collision grid, whose top-left corner is at (0, 0). Everything outside it is empty. */
export class Terrain {
  readonly tileWidth: number;
  readonly tileHeight: number;
  readonly columns: number;
  readonly rows: number;
  readonly #cells: Uint8Array;

  constructor(grid: TerrainGrid) {
    this.tileWidth = grid.tileWidth;
    this.tileHeight = grid.tileHeight;
    this.columns = grid.rows[0]?.length ?? 0;
    this.rows = grid.rows.length;
    this.#cells = new Uint8Array(this.columns * this.rows);
    grid.rows.forEach((text, row) => {
      if (text.length !== this.columns || /[^.#=]/.test(text)) {
        throw new Error(`Cannot build terrain: row ${row} must be ${this.columns} of the symbols "${SYMBOLS}".`);
      }
      for (let column = 0; column < text.length; column++) {
        this.#cells[row * this.columns + column] = SYMBOLS.indexOf(text[column]);
      }
    });
  }

  /** The same terrain as plain data. */
  toGrid(): TerrainGrid {
    const { tileWidth, tileHeight, columns } = this;
    const rows = Array.from(
      { length: this.rows },
      (_, row) => this.#cells.subarray(row * columns, (row + 1) * columns),
    );
    return { tileWidth, tileHeight, rows: rows.map((cells) => Array.from(cells, (cell) => SYMBOLS[cell]).join("")) };
  }

  /** The cell in a whole-numbered column and row. */
  cell(column: number, row: number): TerrainCell {
    const inside = column >= 0 && column < this.columns && row >= 0 && row < this.rows;
    return inside ? CELLS[this.#cells[row * this.columns + column]] : "empty";
  }

  /** The cell under a point, in pixels. */
  cellAt(x: number, y: number): TerrainCell {
    return this.cell(Math.floor(x / this.tileWidth), Math.floor(y / this.tileHeight));
  }

  /** Whether a box, given by its centre and size, overlaps a solid cell. Touching one does not count. */
  overlapsSolid(x: number, y: number, width: number, height: number): boolean {
    const left = Math.max(0, Math.floor((x - width / 2) / this.tileWidth));
    const right = Math.min(this.columns, Math.ceil((x + width / 2) / this.tileWidth));
    const top = Math.max(0, Math.floor((y - height / 2) / this.tileHeight));
    const bottom = Math.min(this.rows, Math.ceil((y + height / 2) / this.tileHeight));
    for (let row = top; row < bottom; row++) {
      for (let column = left; column < right; column++) {
        if (this.cell(column, row) === "solid") return true;
      }
    }
    return false;
  }

  /** The y of the first surface at or below a point that can be stood on, or null above a pit. */
  groundBelow(x: number, y: number): number | null {
    const column = Math.floor(x / this.tileWidth);
    for (let row = Math.max(0, Math.ceil(y / this.tileHeight)); row < this.rows; row++) {
      if (this.cell(column, row) !== "empty" && this.cell(column, row - 1) !== "solid") return row * this.tileHeight;
    }
    return null;
  }
}
