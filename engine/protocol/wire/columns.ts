/** A value as it travels: a string, or a number that is whole unless its column is exact. */
export type Cell = number | string;

/** How one field of a record becomes a cell, and back. */
export interface Column<T> {
  /** A `"smooth"` number is expected to change by as much as it last did, and a `"steady"` one not to change. */
  readonly coding: "smooth" | "steady" | "exact" | "text";
  /** The range of a number's cells. */
  readonly min: number;
  readonly max: number;
  /** Whether the cell after `max` is `min`. */
  readonly wraps: boolean;
  readonly pack: (value: T) => Cell;
  readonly unpack: (cell: Cell) => T;
}

const FAR = 1e9;
const TURN_STEPS = 4096;
const RADIANS_A_STEP = 2 * Math.PI / TURN_STEPS;

function column<T>(
  coding: Column<T>["coding"],
  min: number,
  max: number,
  pack: (value: T) => Cell,
  unpack: (cell: Cell) => T,
): Column<T> {
  return { coding, min, max, wraps: false, pack, unpack };
}

/** NaN becomes 0, and so does -0. */
function within(value: number, min: number, max: number): number {
  return value > max ? max : value < min ? min : value || 0;
}

/** A number to the nearest `1 / steps`. Decimal steps bring back the very number that a modder typed. */
export function decimal(steps: number, min: number = -FAR, max: number = FAR): Column<number> {
  const [low, high] = [min * steps, max * steps];
  const pack = (value: number): Cell => within(Math.round(value * steps), low, high);
  return column("steady", low, high, pack, (cell) => cell as number / steps);
}

/** A whole number from 0 to `max`. */
export function whole(max: number = Number.MAX_SAFE_INTEGER): Column<number> {
  return decimal(1, 0, max);
}

/** A whole number from 0 to `max`, or null. */
export function wholeOrNull(max: number): Column<number | null> {
  const pack = (value: number | null): Cell => value === null ? 0 : within(Math.round(value), 0, max) + 1;
  return column("steady", 0, max + 1, pack, (cell) => cell === 0 ? null : cell as number - 1);
}

/** Radians, which come back between -π and π. */
export function angle(): Column<number> {
  const half = TURN_STEPS / 2;
  const pack = (value: number): Cell => ((Math.round(value / RADIANS_A_STEP) + half) & (TURN_STEPS - 1)) - half;
  return { ...column("steady", -half, half - 1, pack, (cell) => cell as number * RADIANS_A_STEP), wraps: true };
}

/** A finite number, to the last bit. */
export function exact(): Column<number> {
  const max = Number.MAX_VALUE;
  return column("exact", -max, max, (value) => within(value, -max, max), (cell) => cell as number);
}

/** One of a list of values. Its place in the list is what travels. */
export function choice<const T>(...values: readonly T[]): Column<T> {
  const pack = (value: T): Cell => Math.max(0, values.indexOf(value));
  return column("steady", 0, values.length - 1, pack, (cell) => values[cell as number]);
}

/** True or false. */
export function flag(): Column<boolean> {
  return choice(false, true);
}

/** Any string. */
export function text(): Column<string> {
  return column("text", 0, 0, (value) => value, (cell) => cell as string);
}

/** The same column, for a number that tends to keep on changing as it did. */
export function smooth(steady: Column<number>): Column<number> {
  return { ...steady, coding: "smooth" };
}
