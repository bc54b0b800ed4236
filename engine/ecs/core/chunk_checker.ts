/**
 * Checks what a `chunks` callback wrote to its typed arrays, by comparing them with a copy from before the loop. A world
 * uses it on its tables, and the bridge on a mod's buffers, so that both give the same results and errors.
 */
import type { InvalidWrite } from "../api/ports.ts";
import type { DataTerm } from "../api/terms.ts";
import type { Field, NumberArray } from "../schema/field.ts";

/** Some rows of one data term, as they are given to the callback. */
export interface ExposedRows {
  readonly term: number;
  /** Indexed by field. Only the fields that are stored as numbers are used. */
  readonly arrays: readonly unknown[];
  /** Where to record the rows that change, if they are tracked. */
  readonly changed: Float64Array | Uint8Array | undefined;
  readonly from: number;
  readonly to: number;
  /** Arrays that hold the same rows and will not change, so that no copy is needed. Row `n` is at `offset + n` there. */
  readonly original?: {
    readonly arrays: readonly unknown[];
    readonly offset: number;
    /** A quick comparison. It may return false for rows that are the same. */
    isSame(array: NumberArray, original: NumberArray, offset: number, from: number, to: number): boolean;
  };
}

/** Arrays for the copies that are not in use. Nested loops each take one. */
const spareCopies: Float64Array[] = [];

/** Whether writes to a field need checking. Every value of a plain integer's array is valid. */
export function needsCheck({ term }: DataTerm, { array, decode, kind }: Field, isTracked: boolean): boolean {
  if (!array || term === "has") return false;
  return term === "read" || isTracked || decode !== undefined || kind === "f64" || kind === "f32";
}

/** One field of some rows. Row `n` was `before[offset + n]` when the loop began. */
interface CheckedField {
  readonly rows: ExposedRows;
  readonly field: number;
  before: NumberArray | undefined;
  readonly offset: number;
}

/** Create one before the loop, and call `finish` after it. */
export class ChunkChecker {
  /** How many numbers it copies. */
  readonly copied: number = 0;
  readonly #terms: readonly DataTerm[];
  readonly #fields: CheckedField[] = [];
  readonly #copy: Float64Array;

  constructor(terms: readonly DataTerm[], exposed: readonly ExposedRows[]) {
    this.#terms = terms;
    for (const rows of exposed) {
      const { original, from, to } = rows;
      const term = terms[rows.term];
      for (let field = 0; field < term.schema.fields.length; field++) {
        if (!needsCheck(term, term.schema.fields[field], rows.changed !== undefined)) continue;
        const before = original?.arrays[field] as NumberArray | undefined;
        this.#fields.push({ rows, field, before, offset: original ? original.offset : this.copied - from });
        if (!original) this.copied += to - from;
      }
    }
    const spare = spareCopies.pop();
    const copy = this.#copy = spare && spare.length >= this.copied ? spare : new Float64Array(2 * this.copied);
    for (const checked of this.#fields) {
      const { rows: { arrays, from, to }, field, offset } = checked;
      if (!checked.before) copyRange(arrays[field] as NumberArray, checked.before = copy, offset, from, to);
    }
  }

  /** Marks the changed rows with `changeTick`, undoes every invalid write, and returns the first of those. */
  finish(changeTick: number): InvalidWrite | undefined {
    let first: InvalidWrite | undefined;
    for (const { rows: { term, arrays, changed, from, to, original }, field, before, offset } of this.#fields) {
      const { term: access, schema: { fields } } = this.#terms[term];
      const array = arrays[field] as NumberArray;
      if (original?.isSame(array, before!, offset, from, to)) continue;
      const isPlainDouble = access === "write" && fields[field].kind === "f64";
      for (let row = from; row < to; row++) {
        row = isPlainDouble
          ? markOrdinaryDoubles(array as Float64Array, before as Float64Array, offset, row, to, changed, changeTick)
          : nextDifference(array, before!, offset, row, to);
        if (row === to) break;
        const value = array[row], old = before![offset + row];
        if (access === "write" ? isValidCell(fields[field], value) : value === old) {
          // Adding 0 turns -0 into 0, as a view's setter does.
          array[row] = value + 0;
          if (changed && value !== old) changed[row] = changeTick;
        } else if (!Object.is(value, old)) {
          array[row] = old;
          first ??= { term, field, value };
        }
      }
    }
    spareCopies.push(this.#copy);
    return first;
  }
}

/** Whether a field can hold this number from its array. */
function isValidCell({ decode, encode }: Field, cell: number): boolean {
  return encode(decode ? decode(cell) : cell) === cell;
}

/** Copies rows `from` up to but excluding `to`. Row `n` of `source` goes to row `offset + n` of `target`. */
export function copyRange(source: NumberArray, target: NumberArray, offset: number, from: number, to: number): void {
  if (to - from > 64) target.set(source.subarray(from, to), offset + from);
  // Most fields are doubles. A separate loop for them sees only one array type, which is faster.
  else if (source instanceof Float64Array) copyDoubles(source, target as Float64Array, offset, from, to);
  else for (let row = from; row < to; row++) target[offset + row] = source[row];
}

function copyDoubles(source: Float64Array, target: Float64Array, offset: number, from: number, to: number): void {
  for (let row = from; row < to; row++) target[offset + row] = source[row];
}

/** The first of these rows that is not identical to row `offset + n` of `copy`, or `to`. 0 and -0 differ. */
export function nextDifference(
  array: NumberArray,
  copy: NumberArray,
  offset: number,
  from: number,
  to: number,
): number {
  if (array instanceof Float64Array && copy instanceof Float64Array) {
    return nextDifferentDouble(array, copy, offset, from, to);
  }
  let row = from;
  while (row < to && isIdentical(array[row], copy[offset + row])) row++;
  return row;
}

/** A copy of the loop above that sees only one kind of array, so that V8 can specialise it. */
function nextDifferentDouble(
  array: Float64Array,
  copy: Float64Array,
  offset: number,
  from: number,
  to: number,
): number {
  let row = from;
  while (row < to && isIdentical(array[row], copy[offset + row])) row++;
  return row;
}

/** The same as `Object.is`, which V8 runs many times slower on numbers from a typed array. */
function isIdentical(a: number, b: number): boolean {
  return a === b ? a !== 0 || 1 / a === 1 / b : a !== a && b !== b;
}

/** Marks the changed rows up to the first that is not finite or is -0, and returns that row, or `to`. */
function markOrdinaryDoubles(
  array: Float64Array,
  copy: Float64Array,
  offset: number,
  from: number,
  to: number,
  changed: ExposedRows["changed"],
  changeTick: number,
): number {
  for (let row = from; row < to; row++) {
    const value = array[row];
    if (value - value !== 0 || (value === 0 && 1 / value < 0)) return row;
    if (changed && value !== copy[offset + row]) changed[row] = changeTick;
  }
  return to;
}
