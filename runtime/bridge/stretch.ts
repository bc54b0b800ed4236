import { type NumberArray, type TableChunk, writeThroughRead } from "../../engine/ecs/internal.ts";
import type { Entity } from "../../engine/ecs/mod.ts";
import type { Decoder } from "./decoder.ts";

/** Rows `from` to `to` of one numeric field of a table, and the guest's copy, in which they are `offset` further on. */
export interface Stretch {
  readonly column: NonNullable<TableChunk["columns"][number]>;
  readonly field: number;
  readonly entities: Float64Array;
  readonly copy: NumberArray;
  readonly offset: number;
  readonly from: number;
  readonly to: number;
}

/** Copies rows `from` to `to`, to `offset` further on. */
export function copyRange(source: NumberArray, target: NumberArray, offset: number, from: number, to: number): void {
  if (to - from > 32) target.set(source.subarray(from, to), offset + from);
  else for (let row = from; row < to; row++) target[offset + row] = source[row];
}

/** Refuses a number that the guest has written and the field cannot hold. */
export function verifyWrites(stretch: Stretch, decoder: Decoder): void {
  const { column: { info: { schema } }, field, copy, offset, from, to } = stretch;
  if (!schema.fields[field].decode) {
    // Such an array can hold nothing unsound but NaN and the infinities, which carry through this sum.
    let sum = 0;
    for (let at = offset + from, end = offset + to; at < end; at++) sum += copy[at] * 0;
    if (sum === 0) return;
  }
  eachDifference(stretch, (_row, value) => decoder.cell(schema, field, value));
}

/** Refuses a write through read access. `owner` names the routine. */
export function verifyUntouched(stretch: Stretch, owner: string): void {
  const { schema } = stretch.column.info;
  eachDifference(stretch, () => {
    throw writeThroughRead(schema, schema.names[stretch.field], owner);
  });
}

/** Takes the guest's numbers. Rows are compared only if someone wants to know which have changed. */
export function commitWrites(stretch: Stretch, changeTick: number): void {
  const { column: { info, changed, arrays }, field, entities, copy, offset, from, to } = stretch;
  if (changed || info.onWrite) {
    eachDifference(stretch, (row, value) => {
      info.onWrite?.(entities[row] as Entity, field, value);
      arrays[field][row] = value;
      if (changed) changed[row] = changeTick;
    });
  } else copyRange(copy, arrays[field] as NumberArray, -offset, offset + from, offset + to);
  info.version++;
}

function eachDifference(stretch: Stretch, differs: (row: number, value: number) => void): void {
  const { column, field, copy, offset, from, to } = stretch;
  const original = column.arrays[field] as NumberArray;
  for (let row = from; row < to; row++) {
    const value = copy[offset + row];
    if (value !== original[row] && !Object.is(value, original[row])) differs(row, value);
  }
}
