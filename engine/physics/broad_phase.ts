/**
 * The broad phase of collision detection: finds which of many bounding rectangles overlap an area, by a linear scan or
 * a uniform grid.
 */
import type { ChargeFuel } from "../geometry/collide.ts";
import type { Rect } from "../math/rect.ts";
import type { UnpaidFuel } from "./unpaid_fuel.ts";

/** The grid has at most this many cells a side. Whatever lies outside it falls in the cells at its edge. */
const MAX_CELLS_PER_SIDE = 48;
const MIN_CELL_SIZE = 48;
/** A rectangle that covers more cells than this is left out of the grid, and is checked by every search. */
const MAX_CELLS_PER_RECT = 16;
/** Filling the grid costs about as much as this many linear scans, so it is filled only after that many searches. */
const SCANS_BEFORE_GRID = 12;
const MIN_RECTS_FOR_GRID = 48;
/** The fuel for a rectangle that a scan checks, that a search of the grid checks, and that is put in one cell. */
const SCAN_FUEL = 1;
const LOOK_UP_FUEL = 4;
const FILL_FUEL = 8;

/** A searchable set of rectangles, each identified by its index. Its work is charged to the rectangles' authors. */
export class BroadPhase {
  /** The index of each rectangle's author, as `UnpaidFuel` numbers them. The caller of `reset` must fill it. */
  authors: Uint16Array = new Uint16Array(64);
  readonly #unpaid: UnpaidFuel;
  /** How many rectangles each author has. It is counted by the first scan. */
  #countsByAuthor: number[] | undefined;
  #bounds = new Float64Array(256);
  #count = 0;
  #scans = 0;
  readonly #cellSize: number;
  readonly #columns: number;
  readonly #rows: number;
  /** For each cell, the index in `#members` at which its list of rectangles starts. */
  readonly #starts: Int32Array;
  #members = new Int32Array(0);
  #large: number[] = [];

  /** `width` and `height` are those of the area in which most of the rectangles will lie. */
  constructor(width: number, height: number, unpaid: UnpaidFuel) {
    this.#unpaid = unpaid;
    this.#cellSize = Math.max(MIN_CELL_SIZE, Math.max(width, height) / MAX_CELLS_PER_SIDE);
    this.#columns = Math.ceil(width / this.#cellSize) || 1;
    this.#rows = Math.ceil(height / this.#cellSize) || 1;
    this.#starts = new Int32Array(this.#columns * this.#rows + 1);
  }

  /**
   * Empties the set, and returns the array that the caller must fill with each rectangle's left, top, right and bottom.
   * A rectangle whose left is NaN is never found.
   */
  reset(count: number): Float64Array {
    if (this.#bounds.length < 4 * count) {
      this.#bounds = new Float64Array(8 * count);
      this.authors = new Uint16Array(2 * count);
    }
    this.#countsByAuthor = undefined;
    this.#count = count;
    this.#scans = 0;
    return this.#bounds;
  }

  boundsOf(index: number): Rect {
    const bounds = this.#bounds;
    const at = 4 * index;
    return { left: bounds[at], top: bounds[at + 1], right: bounds[at + 2], bottom: bounds[at + 3] };
  }

  /** The indices of the rectangles that overlap `area`, in no particular order. `charge` gets the cost of the cells. */
  search(area: Rect, charge: ChargeFuel): number[] {
    if (this.#count < MIN_RECTS_FOR_GRID || this.#scans++ < SCANS_BEFORE_GRID) return this.#scan(area);
    if (this.#scans === SCANS_BEFORE_GRID + 1) this.#fillGrid(charge);
    return this.#lookUp(area, charge);
  }

  #scan({ left, top, right, bottom }: Rect): number[] {
    const bounds = this.#bounds;
    const count = this.#count;
    const found: number[] = [];
    const counts = this.#countsByAuthor ??= this.#countByAuthor();
    for (let author = 0; author < counts.length; author++) this.#unpaid.add(author, SCAN_FUEL * counts[author]);
    for (let index = 0; index < count; index++) {
      if (overlaps(bounds, index, left, top, right, bottom)) found.push(index);
    }
    return found;
  }

  #countByAuthor(): number[] {
    const counts: number[] = [];
    for (let index = 0; index < this.#count; index++) {
      const author = this.authors[index];
      while (counts.length <= author) counts.push(0);
      counts[author]++;
    }
    return counts;
  }

  #lookUp({ left, top, right, bottom }: Rect, charge: ChargeFuel): number[] {
    const bounds = this.#bounds;
    const found: number[] = [];
    let cells = 0;
    for (const index of this.#large) {
      this.#unpaid.add(this.authors[index], LOOK_UP_FUEL);
      if (overlaps(bounds, index, left, top, right, bottom)) found.push(index);
    }
    for (let row = this.#row(top), lastRow = this.#row(bottom); row <= lastRow; row++) {
      for (let column = this.#column(left), last = this.#column(right); column <= last; column++) {
        const cell = row * this.#columns + column;
        cells++;
        for (let at = this.#starts[cell]; at < this.#starts[cell + 1]; at++) {
          const index = this.#members[at];
          this.#unpaid.add(this.authors[index], LOOK_UP_FUEL);
          if (!overlaps(bounds, index, left, top, right, bottom)) continue;
          // To report a rectangle only once, use the cell that holds the top-left corner of the overlap.
          const isReportingCell = this.#column(Math.max(left, bounds[4 * index])) === column &&
            this.#row(Math.max(top, bounds[4 * index + 1])) === row;
          if (isReportingCell) found.push(index);
        }
      }
    }
    charge(cells);
    return found;
  }

  #column(x: number): number {
    return Math.max(0, Math.min(this.#columns - 1, Math.floor(x / this.#cellSize)));
  }

  #row(y: number): number {
    return Math.max(0, Math.min(this.#rows - 1, Math.floor(y / this.#cellSize)));
  }

  /** A counting sort: one pass counts each cell's rectangles, and another fills each cell's list from its end. */
  #fillGrid(charge: ChargeFuel): void {
    const starts = this.#starts.fill(0);
    this.#large = [];
    this.#visitCells((cell) => starts[cell]++, (index) => this.#large.push(index));
    for (let cell = 1; cell < starts.length; cell++) starts[cell] += starts[cell - 1];
    const total = starts[starts.length - 1];
    if (total > this.#members.length) this.#members = new Int32Array(2 * total);
    this.#visitCells((cell, index) => {
      this.#members[--starts[cell]] = index;
      this.#unpaid.add(this.authors[index], FILL_FUEL);
    });
    charge(starts.length);
  }

  #visitCells(visit: (cell: number, index: number) => void, onLarge?: (index: number) => void): void {
    const bounds = this.#bounds;
    for (let index = 0; index < this.#count; index++) {
      if (Number.isNaN(bounds[4 * index])) continue;
      const left = this.#column(bounds[4 * index]);
      const top = this.#row(bounds[4 * index + 1]);
      const right = this.#column(bounds[4 * index + 2]);
      const bottom = this.#row(bounds[4 * index + 3]);
      if ((right - left + 1) * (bottom - top + 1) > MAX_CELLS_PER_RECT) {
        onLarge?.(index);
        continue;
      }
      for (let row = top; row <= bottom; row++) {
        for (let column = left; column <= right; column++) visit(row * this.#columns + column, index);
      }
    }
  }
}

function overlaps(
  bounds: Float64Array,
  index: number,
  left: number,
  top: number,
  right: number,
  bottom: number,
): boolean {
  const at = 4 * index;
  return bounds[at] <= right && bounds[at + 2] >= left && bounds[at + 1] <= bottom && bounds[at + 3] >= top;
}
