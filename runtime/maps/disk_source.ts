/** Reads a map's files from disk for the Tiled reader, enforcing the allowed folders, size limits and image formats. */
import { imageDimensionsFromData } from "image-dimensions";
import { createHash } from "node:crypto";
import { basename, dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { MAP_LIMITS, type MapImage, type MapSource } from "../../engine/map/tiled/mod.ts";
import { InputError, quote } from "../../engine/text/mod.ts";
import { readBytes } from "../files/mod.ts";
import { decompress } from "./decompress.ts";

/** An image that may be sent to players. */
export interface MapImageFile {
  readonly bytes: Uint8Array;
  readonly contentType: string;
}

/** A folder that files must be inside, even after following symbolic links. `name` describes it in messages. */
export interface AllowedFolder {
  readonly folder: string;
  readonly name: string;
}

/** Formats that every browser draws, and that cannot carry a script. */
const IMAGE_TYPES = ["png", "jpeg", "gif", "webp"];

/** The files of one map. It keeps the bytes of each image that it has validated, so that only those are ever served. */
export class DiskSource implements MapSource {
  readonly images = new Map<string, MapImageFile>();
  /** Every path that was asked for, found or not. */
  readonly files = new Set<string>();
  readonly decompress = decompress;
  #bytesLeft: number = MAP_LIMITS.totalBytes;

  constructor(readonly allowedFolders: { readonly images: AllowedFolder; readonly documents?: AllowedFolder }) {}

  resolve(from: string, reference: string): string {
    // NUL is replaced because no file name can contain it, and the system's error for one would reveal the full path.
    return resolve(dirname(from), reference.replaceAll("\\", "/").replaceAll("\0", "\ufffd"));
  }

  read(path: string): Uint8Array {
    return this.#read(path, this.allowedFolders.documents);
  }

  image(path: string): MapImage {
    const bytes = this.#read(path, this.allowedFolders.images);
    // `image-dimensions` reads from the start of the underlying buffer, so it is given a copy with its own buffer.
    const found = imageDimensionsFromData(new Uint8Array(bytes));
    const name = quote(basename(path));
    if (!found || !IMAGE_TYPES.includes(found.type) || found.width * found.height === 0) {
      throw new InputError(`${name} is not a PNG, JPEG, GIF or WebP image.`);
    }
    const { width, height, type } = found;
    if (Math.max(width, height) > MAP_LIMITS.imagePixelsPerSide) {
      throw new InputError(
        `${name} is ${width}×${height}, but a side may be at most ${MAP_LIMITS.imagePixelsPerSide}.`,
      );
    }
    const key = `${createHash("sha256").update(bytes).digest("hex").slice(0, 32)}.${type}`;
    this.images.set(key, { bytes, contentType: `image/${type}` });
    return { key, width, height };
  }

  #read(path: string, allowed: AllowedFolder | undefined): Uint8Array {
    const name = quote(basename(path));
    if (
      allowed && !(isInside(allowed.folder, path) && isInside(realPath(allowed.folder), realPath(path, allowed.folder)))
    ) {
      throw new InputError(`${name} is outside ${allowed.name}, so it is not read. Move it closer to the map.`);
    }
    if (this.#bytesLeft <= 0) {
      throw new InputError(`${name} is not read: a map's files may total ${MAP_LIMITS.totalBytes / 2 ** 20} MiB.`);
    }
    this.files.add(path);
    const bytes = readBytes(path, MAP_LIMITS.fileBytes, name);
    this.#bytesLeft -= bytes.length;
    return bytes;
  }
}

function isInside(folder: string, path: string): boolean {
  const relativePath = relative(folder, path);
  return relativePath.split(sep)[0] !== ".." && !isAbsolute(relativePath);
}

/** Resolves symbolic links, and does not throw if that fails: reading the path will fail too, with a better message. */
function realPath(path: string, fallback?: string): string {
  try {
    return Deno.realPathSync(path);
  } catch {
    return fallback === undefined ? path : realPath(fallback);
  }
}
