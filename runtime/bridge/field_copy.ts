/** Copies one numeric field of a table to the guest's buffer, and validates and commits what the guest writes there. */
import { copyRange, nextDifference, type NumberArray, type TableColumn } from "../../engine/ecs/internal.ts";
import type { Entity } from "../../engine/ecs/mod.ts";
import type { GuestDecoder } from "./guest_decoder.ts";

/**
 * In each method, `offset` is the buffer row at which the table starts. The rows are `from` up to but excluding `to`.
 */
export class FieldCopy {
  readonly #column: TableColumn;
  readonly #field: number;
  readonly #copy: NumberArray;

  constructor(column: TableColumn, field: number, copy: NumberArray) {
    this.#column = column;
    this.#field = field;
    this.#copy = copy;
  }

  /** Copies the rows to the guest. */
  send(offset: number, from: number, to: number): void {
    copyRange(this.#original, this.#copy, offset, from, to);
  }

  /** Throws if the guest has written a number that the field cannot hold. */
  verifyWrites(offset: number, from: number, to: number, decoder: GuestDecoder): void {
    const { schema } = this.#column.info;
    const copy = this.#copy;
    if (!schema.fields[this.#field].decode) {
      // Only NaN and the infinities are invalid in this array, and any of them makes this sum NaN.
      let sum = 0;
      for (let at = offset + from, end = offset + to; at < end; at++) sum += copy[at] * 0;
      if (sum === 0) return;
    }
    for (let row = from; (row = this.#nextDifference(offset, row, to)) < to; row++) {
      decoder.cell(schema, this.#field, copy[offset + row]);
    }
  }

  /** Exchanges the guest's values with the table's. */
  swap(offset: number, from: number, to: number): void {
    const [original, copy] = [this.#original, this.#copy];
    for (let row = from; (row = this.#nextDifference(offset, row, to)) < to; row++) {
      [original[row], copy[offset + row]] = [copy[offset + row], original[row]];
    }
  }

  /** Copies the guest's values back. It compares rows only if change detection or a write listener needs that. */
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
    return nextDifference(this.#original, this.#copy, offset, from, to);
  }
}
