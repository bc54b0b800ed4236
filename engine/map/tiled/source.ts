/** The interface through which the Tiled reader gets files, so that the engine itself never touches the disk. */

/** How Tiled may compress a layer's tiles. */
export type Compression = "zlib" | "gzip" | "zstd";

/** An image that exists and that a browser can draw. */
export interface MapImage {
  /** The image's identifier in `Scenery.images`. */
  readonly key: string;
  readonly width: number;
  readonly height: number;
}

/** File access and decompression for one map. A method that fails throws an `InputError` that says why. */
export interface MapSource {
  /** Resolves `reference`, a path that is written in the file at `from`. */
  resolve(from: string, reference: string): string;
  read(path: string): Uint8Array;
  image(path: string): MapImage;
  /** Throws as soon as the output would be larger than `maxBytes`. */
  decompress(method: Compression, bytes: Uint8Array, maxBytes: number): Uint8Array;
}
