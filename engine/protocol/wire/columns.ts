/** Column types, which say how each field of a record is rounded and clamped to a value that can be encoded. */

/** A field's encoded value: a string, or a number that is an integer unless its column is `"exact"`. */
export type WireCell = number | string;

/** Converts one field of a record to a cell, and back. */
export interface WireColumn<T> {
  /** A `"smooth"` number is expected to change by as much as it last did, and a `"steady"` one not to change. */
  readonly coding: "smooth" | "steady" | "exact" | "text";
  /** The range of a number's cells. */
  readonly min: number;
  readonly max: number;
  /** Whether the cell after `max` is `min`. */
  readonly wraps: boolean;
  readonly pack: (value: T) => WireCell;
  readonly unpack: (cell: WireCell) => T;
}

const MAX_MAGNITUDE = 1e9;
const STEPS_PER_TURN = 4096;
const RADIANS_PER_STEP = 2 * Math.PI / STEPS_PER_TURN;

function column<T>(
  coding: WireColumn<T>["coding"],
  min: number,
  max: number,
  pack: (value: T) => WireCell,
  unpack: (cell: WireCell) => T,
): WireColumn<T> {
  return { coding, min, max, wraps: false, pack, unpack };
}

/** Also turns NaN and -0 into 0. */
function clamp(value: number, min: number, max: number): number {
  return value > max ? max : value < min ? min : value || 0;
}

/** A number rounded to the nearest `1 / steps`. With decimal steps, a number that a modder typed decodes exactly. */
export function decimal(steps: number, min: number = -MAX_MAGNITUDE, max: number = MAX_MAGNITUDE): WireColumn<number> {
  const [low, high] = [min * steps, max * steps];
  const pack = (value: number): WireCell => clamp(Math.round(value * steps), low, high);
  return column("steady", low, high, pack, (cell) => cell as number / steps);
}

/** A whole number from 0 to `max`. */
export function whole(max: number = Number.MAX_SAFE_INTEGER): WireColumn<number> {
  return decimal(1, 0, max);
}

/** A whole number from 0 to `max`, or null. */
export function wholeOrNull(max: number): WireColumn<number | null> {
  const pack = (value: number | null): WireCell => value === null ? 0 : clamp(Math.round(value), 0, max) + 1;
  return column("steady", 0, max + 1, pack, (cell) => cell === 0 ? null : cell as number - 1);
}

/** An angle in radians. It decodes to between -π and π. */
export function angle(): WireColumn<number> {
  const half = STEPS_PER_TURN / 2;
  const pack = (value: number): WireCell =>
    ((Math.round(value / RADIANS_PER_STEP) + half) & (STEPS_PER_TURN - 1)) - half;
  return { ...column("steady", -half, half - 1, pack, (cell) => cell as number * RADIANS_PER_STEP), wraps: true };
}

/** A finite number, with no loss of precision. */
export function exact(): WireColumn<number> {
  const max = Number.MAX_VALUE;
  return column("exact", -max, max, (value) => clamp(value, -max, max), (cell) => cell as number);
}

/** One of a list of values, encoded as its index in the list. */
export function choice<const T>(...values: readonly T[]): WireColumn<T> {
  const pack = (value: T): WireCell => Math.max(0, values.indexOf(value));
  return column("steady", 0, values.length - 1, pack, (cell) => values[cell as number]);
}

/** True or false. */
export function flag(): WireColumn<boolean> {
  return choice(false, true);
}

/** Any string. */
export function text(): WireColumn<string> {
  return column("text", 0, 0, (value) => value, (cell) => cell as string);
}

/** Marks a column as one whose value tends to keep changing at the same rate, such as a position. */
export function smooth(steady: WireColumn<number>): WireColumn<number> {
  return { ...steady, coding: "smooth" };
}
