/** How Tiled may compress a layer's tiles. */
export type Compression = "zlib" | "gzip" | "zstd";

/** An image that exists and that a browser can draw. */
export interface MapImage {
  /** What the scenery calls it. */
  readonly key: string;
  readonly width: number;
  readonly height: number;
}

/** All that the reader needs from the machine. Each method throws an `InputError` that says why it cannot deliver. */
export interface MapSource {
  /** The path of the file that the file at `from` calls `reference`. */
  resolve(from: string, reference: string): string;
  read(path: string): Uint8Array;
  image(path: string): MapImage;
  /** Gives up as soon as the output would pass `maxBytes`. */
  decompress(method: Compression, bytes: Uint8Array, maxBytes: number): Uint8Array;
}
