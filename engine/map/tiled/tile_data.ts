/** Decodes the tile data of a Tiled layer from a list, CSV or base64, which may be compressed. */
import { InputError, quote } from "../../text/mod.ts";
import { describeLayer, type MapReadContext } from "./read_context.ts";
import type { TiledLayer, TiledMap } from "./schema.ts";

/**
 * A rectangle of a layer's cells. A gid (global tile id) is a tile's number in the map, with flip flags in its top
 * bits.
 */
export interface TileChunk {
  readonly column: number;
  readonly row: number;
  readonly width: number;
  readonly gids: Uint32Array;
}

/** Decodes a tile layer. A finite one is a single chunk. */
export function readChunks(context: MapReadContext, map: TiledMap, layer: TiledLayer): TileChunk[] {
  const whole = { x: 0, y: 0, width: layer.width ?? map.width, height: layer.height ?? map.height, data: layer.data };
  const parts = layer.chunks ?? [whole];
  const mayBeBlank = map.infinite || layer.chunks !== undefined;
  return parts.filter(({ data }) => !(mayBeBlank && isBlank(data))).map(({ x, y, width, height, data }) => {
    context.countTowardsLimit("cells", width * height);
    try {
      const gids = decode(context, layer, data, width * height);
      if (gids.length === width * height) return { column: x, row: y, width, gids };
      throw new InputError(`There are ${gids.length}, but its size of ${width}×${height} needs ${width * height}.`);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const problem = `the tiles of ${describeLayer(layer.name)} are damaged. ${error.message}`;
      return context.fail(`${problem} Save the map again in Tiled.`);
    }
  });
}

/** Visits every cell that has a tile. */
export function eachTile(
  chunks: readonly TileChunk[],
  visit: (column: number, row: number, gid: number) => void,
): void {
  for (const { column, row, width, gids } of chunks) {
    for (let index = 0; index < gids.length; index++) {
      if (gids[index] !== 0) visit(column + index % width, row + Math.floor(index / width), gids[index]);
    }
  }
}

function isBlank(data: unknown): boolean {
  return typeof data === "string" ? data.trim() === "" : Array.isArray(data) ? data.length === 0 : data === undefined;
}

function decode(context: MapReadContext, layer: TiledLayer, data: unknown, cells: number): Uint32Array {
  if (Array.isArray(data)) return Uint32Array.from(data, parseGid);
  if (typeof data !== "string") throw new InputError("They are neither a list nor text.");
  if (layer.encoding === "csv") return Uint32Array.from(data.match(/[^\s,]+/g) ?? [], parseGid);

  const packed = parseBase64(data);
  const bytes = layer.compression ? context.source.decompress(layer.compression, packed, cells * 4) : packed;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  return new Uint32Array(bytes.length >> 2).map((_, index) => view.getUint32(index * 4, true));
}

function parseGid(value: unknown): number {
  const gid = typeof value === "string" ? Number(value) : value;
  if (typeof gid === "number" && gid === gid >>> 0) return gid;
  throw new InputError(`${quote(JSON.stringify(value).replaceAll('"', ""))} is not the number of a tile.`);
}

function parseBase64(text: string): Uint8Array {
  try {
    return Uint8Array.fromBase64(text);
  } catch {
    throw new InputError("They are not valid base64.");
  }
}
