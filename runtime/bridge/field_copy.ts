import { type NumberArray, readOnlyError, type TableColumn } from "../../engine/ecs/internal.ts";
import type { Entity } from "../../engine/ecs/mod.ts";
import type { GuestDecoder } from "./guest_decoder.ts";

/** One numeric field of a table, and the guest's copy of it. In each method, `offset` is where the table starts there. */
export class FieldCopy {
  readonly #column: TableColumn;
  readonly #field: number;
  readonly #copy: NumberArray;

  constructor(column: TableColumn, field: number, copy: NumberArray) {
    this.#column = column;
    this.#field = field;
    this.#copy = copy;
  }

  /** Gives the guest rows `from` to `to`. */
  send(offset: number, from: number, to: number): void {
    copyRange(this.#original, this.#copy, offset, from, to);
  }

  /** Refuses a number that the guest has written and the field cannot hold. */
  verifyWrites(offset: number, from: number, to: number, decoder: GuestDecoder): void {
    const { schema } = this.#column.info;
    const copy = this.#copy;
    if (!schema.fields[this.#field].decode) {
      // Such an array can hold nothing unsound but NaN and the infinities, which carry through this sum.
      let sum = 0;
      for (let at = offset + from, end = offset + to; at < end; at++) sum += copy[at] * 0;
      if (sum === 0) return;
    }
    for (let row = from; (row = this.#nextDifference(offset, row, to)) < to; row++) {
      decoder.cell(schema, this.#field, copy[offset + row]);
    }
  }

  /** Refuses a write through read access. `owner` names the routine. */
  verifyUnchanged(offset: number, from: number, to: number, owner: string): void {
    if (this.#nextDifference(offset, from, to) === to) return;
    const { schema } = this.#column.info;
    throw readOnlyError(schema, schema.names[this.#field], owner);
  }

  /** Takes the guest's numbers. Rows are compared only if someone wants to know which have changed. */
  commit(offset: number, from: number, to: number, entities: Float64Array, changeTick: number): void {
    const { info, changed } = this.#column;
    const original = this.#original;
    info.version++;
    if (!changed && !info.onWrite) return copyRange(this.#copy, original, -offset, offset + from, offset + to);
    for (let row = from; (row = this.#nextDifference(offset, row, to)) < to; row++) {
      const value = this.#copy[offset + row];
      info.onWrite?.(entities[row] as Entity, this.#field, value);
      original[row] = value;
      if (changed) changed[row] = changeTick;
    }
  }

  get #original(): NumberArray {
    return this.#column.arrays[this.#field] as NumberArray;
  }

  /** The first of these rows that the guest has changed, or `to`. */
  #nextDifference(offset: number, from: number, to: number): number {
    const original = this.#original;
    const copy = this.#copy;
    for (let row = from; row < to; row++) {
      const value = copy[offset + row];
      if (value !== original[row] && !Object.is(value, original[row])) return row;
    }
    return to;
  }
}

/** Copies rows `from` to `to`, to `offset` further on. */
export function copyRange(source: NumberArray, target: NumberArray, offset: number, from: number, to: number): void {
  if (to - from > 64) target.set(source.subarray(from, to), offset + from);
  // Most fields are doubles. With a loop to themselves, they do not pay for the other kinds.
  else if (source instanceof Float64Array) copyDoubles(source, target as Float64Array, offset, from, to);
  else for (let row = from; row < to; row++) target[offset + row] = source[row];
}

function copyDoubles(source: Float64Array, target: Float64Array, offset: number, from: number, to: number): void {
  for (let row = from; row < to; row++) target[offset + row] = source[row];
}
