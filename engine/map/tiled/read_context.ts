/**
 * The state shared while one Tiled map is read: the files opened so far, the counts against the limits, and the
 * warnings.
 */
import * as v from "valibot";
import { decodeText, describeIssues, InputError, parseJson, plainText, quote } from "../../text/mod.ts";
import { MAP_LIMITS } from "./limits.ts";
import type { MapImage, MapSource } from "./source.ts";
import { parseTiledXml } from "./xml.ts";

type LimitedResource = "files" | "layers" | "cells" | "objects";

const RESOURCE_LABELS: Record<LimitedResource, string> = {
  files: "tilesets, templates and images",
  layers: "layers",
  cells: "cells in its tile layers",
  objects: "objects",
};

/** Also reports problems: `warn` records one and continues, and `fail` throws an `InputError`. */
export class MapReadContext {
  readonly #warnings = new Set<string>();
  readonly #used = { files: 0, layers: 0, cells: 0, objects: 0 };
  readonly #documents = new Map<string, unknown>();
  readonly #images = new Map<string, MapImage | undefined>();

  constructor(readonly path: string, readonly source: MapSource) {}

  get warnings(): string[] {
    return [...this.#warnings];
  }

  warn(message: string): void {
    if (this.#warnings.size < MAP_LIMITS.warnings) this.#warnings.add(`${fileName(this.path)}: ${message}`);
  }

  fail(problem: string): never {
    throw new InputError(`${fileName(this.path)}: ${problem}`);
  }

  /** Adds to a count, and fails if it passes its limit. Call this before doing the work of reading what is counted. */
  countTowardsLimit(what: LimitedResource, amount: number): void {
    this.#used[what] += amount;
    if (this.#used[what] > MAP_LIMITS[what]) {
      this.fail(`the map is too large. It may have at most ${MAP_LIMITS[what]} ${RESOURCE_LABELS[what]}.`);
    }
  }

  /** Validates one part of the map. `place` names that part in the error message. */
  validate<Schema extends v.GenericSchema>(schema: Schema, input: unknown, place: string): v.InferOutput<Schema> {
    const result = v.safeParse(schema, input, { abortEarly: true, message: "" });
    return result.success ? result.output : this.fail(`in ${place}, ${describeIssues(result.issues)}`);
  }

  /** Reads and parses the map's own file. */
  readRoot(): unknown {
    return parseDocument(this.source.read(this.path), this.path);
  }

  /** Reads a tileset or template. If it cannot be opened, returns undefined and warns, ending with `consequence`. */
  readDocument(path: string, consequence: string): unknown {
    return this.#open(this.#documents, path, consequence, () => this.source.read(path), (b) => parseDocument(b, path));
  }

  /** Reads an image that the file at `from` refers to. If it cannot be used, returns undefined and warns. */
  readImage(from: string, reference: string): MapImage | undefined {
    if (reference === "") return undefined;
    const path = this.source.resolve(from, reference);
    const consequence = "Rockpool's own art is drawn instead.";
    return this.#open(this.#images, path, consequence, () => this.source.image(path), (image) => image);
  }

  #open<Raw, Value>(
    opened: Map<string, Value | undefined>,
    path: string,
    consequence: string,
    load: () => Raw,
    parse: (raw: Raw) => Value,
  ): Value | undefined {
    if (opened.has(path)) return opened.get(path);
    this.countTowardsLimit("files", 1);
    opened.set(path, undefined);
    let raw: Raw;
    try {
      raw = load();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.warn(`${error.message} ${consequence}`);
      return undefined;
    }
    return opened.set(path, parse(raw)).get(path);
  }
}

/** The last part of a path. Warnings are shown to players, so they must not reveal the host's folders. */
export function fileName(path: string): string {
  return plainText(path.split(/[\\/]/).at(-1)!.slice(-120));
}

/** Names a layer in a message. */
export function describeLayer(name: string): string {
  return `the layer ${quote(name)}`;
}

/** Parses XML or JSON. The content decides which, since Tiled lets either have any extension. */
function parseDocument(bytes: Uint8Array, path: string): unknown {
  const text = decodeText(bytes);
  if (text.trim() === "") throw new InputError(`${fileName(path)} is empty. Save it again in Tiled.`);
  return text.trimStart().startsWith("<") ? parseTiledXml(text, fileName(path)) : parseJson(text, fileName(path));
}
