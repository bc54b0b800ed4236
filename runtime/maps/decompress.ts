/** Decompresses the tile data of Tiled layers (zlib, gzip or zstd), with a limit on the output size. */
import { gunzipSync, inflateSync, zstdDecompressSync } from "node:zlib";
import type { Compression } from "../../engine/map/tiled/mod.ts";
import { InputError } from "../../engine/text/mod.ts";

const METHODS = { zlib: inflateSync, gzip: gunzipSync, zstd: zstdDecompressSync };

/** The decoders stop at `maxBytes`, so a small file cannot use much time or memory. */
export function decompress(method: Compression, bytes: Uint8Array, maxBytes: number): Uint8Array {
  try {
    return METHODS[method](bytes, { maxOutputLength: Math.max(1, maxBytes) });
  } catch (error) {
    const tooLarge = error instanceof Error && "code" in error && error.code === "ERR_BUFFER_TOO_LARGE";
    throw new InputError(tooLarge ? "They unpack to more than the layer holds." : `They are not valid ${method} data.`);
  }
}
