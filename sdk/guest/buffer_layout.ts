/**
 * The layout of a query's rows in a buffer that the host and the guest share: the entity ids, then one array per
 * numeric field, and for each term that writes, an array that flags the written rows.
 */
import type { DataTerm, NumberArray } from "../../engine/ecs/internal.ts";

/** The arrays in one shared buffer. Both sides compute them from the query's terms, so no offset is ever sent. */
export interface BufferLayout {
  readonly entities: Float64Array;
  /** Indexed by term and then field. A term that the rows lack is undefined, and so is a string or list field. */
  readonly arrays: readonly (readonly (NumberArray | undefined)[] | undefined)[];
  /** Indexed by term. The guest sets a row to 1 when it changes it, even if it then changes it back. */
  readonly changed: readonly (Uint8Array | undefined)[];
}

/** The bytes in one row. `presence` has a bit set for each of the query's data terms that the row has. */
export function rowBytes(data: readonly DataTerm[], presence: number): number {
  let bytes = Float64Array.BYTES_PER_ELEMENT;
  data.forEach(({ term, schema }, index) => {
    if (term === "has" || !(presence & (1 << index))) return;
    for (const { array } of schema.fields) bytes += array?.BYTES_PER_ELEMENT ?? 0;
    if (term === "write") bytes++;
  });
  return bytes;
}

/**
 * Creates the arrays over `buffer`, from byte `start`. `capacity` is a multiple of 8, which keeps every array aligned.
 */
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
  const changed = data.map(({ term }, index) => {
    const flags = term === "write" && arrays[index] ? new Uint8Array(buffer, offset, capacity) : undefined;
    offset += flags?.byteLength ?? 0;
    return flags;
  });
  return { entities, arrays, changed };
}
