import type { DataTerm, NumberArray } from "../../engine/ecs/internal.ts";

/** The arrays in one shared buffer. Both sides work them out from the same terms, so no offset ever crosses. */
export interface BufferLayout {
  readonly entities: Float64Array;
  /** By term and then field. A term that the rows lack is undefined, and so is a string or list. */
  readonly arrays: readonly (readonly (NumberArray | undefined)[] | undefined)[];
}

/** The size of one row that has the terms whose bits are set in `presence`. */
export function rowBytes(data: readonly DataTerm[], presence: number): number {
  let bytes = Float64Array.BYTES_PER_ELEMENT;
  data.forEach(({ term, schema }, index) => {
    if (term === "has" || !(presence & (1 << index))) return;
    for (const { array } of schema.fields) bytes += array?.BYTES_PER_ELEMENT ?? 0;
  });
  return bytes;
}

/** `capacity` is a multiple of 8, which keeps every array aligned. */
export function layOut(
  data: readonly DataTerm[],
  presence: number,
  capacity: number,
  buffer: ArrayBufferLike,
  start: number,
): BufferLayout {
  const entities = new Float64Array(buffer, start, capacity);
  let offset = start + entities.byteLength;
  const arrays = data.map(({ term, schema }, index) => {
    if (!(presence & (1 << index))) return undefined;
    return term === "has" ? [] : schema.fields.map(({ array }) => {
      const view = array && new array(buffer, offset, capacity);
      offset += view?.byteLength ?? 0;
      return view;
    });
  });
  return { entities, arrays };
}
