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

/** The reading of one map: the files that it has opened, what it has used of its limits, and its warnings. */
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

  /** Counts something against its limit, before the work of reading it is done. */
  countTowardsLimit(what: LimitedResource, amount: number): void {
    this.#used[what] += amount;
    if (this.#used[what] > MAP_LIMITS[what]) {
      this.fail(`the map is too large. It may have at most ${MAP_LIMITS[what]} ${RESOURCE_LABELS[what]}.`);
    }
  }

  /** Checks one part of the map, which `place` names in the refusal. */
  validate<Schema extends v.GenericSchema>(schema: Schema, input: unknown, place: string): v.InferOutput<Schema> {
    const result = v.safeParse(schema, input, { abortEarly: true, message: "" });
    return result.success ? result.output : this.fail(`in ${place}, ${describeIssues(result.issues)}`);
  }

  /** The map's own file. */
  readRoot(): unknown {
    return parseDocument(this.source.read(this.path), this.path);
  }

  /** A tileset or template. One that cannot be opened gives undefined, and a warning that ends in `outcome`. */
  readDocument(path: string, consequence: string): unknown {
    return this.#open(this.#documents, path, consequence, () => this.source.read(path), (b) => parseDocument(b, path));
  }

  /** The image that the file at `from` refers to. One that cannot be used gives undefined, and a warning. */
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

/** The last part of a path. Warnings reach players, who have no business knowing the host's folders. */
export function fileName(path: string): string {
  return plainText(path.split(/[\\/]/).at(-1)!.slice(-120));
}

/** How a message points at a layer. */
export function describeLayer(name: string): string {
  return `the layer ${quote(name)}`;
}

/** The content decides the format, since Tiled lets either have any extension. */
function parseDocument(bytes: Uint8Array, path: string): unknown {
  const text = decodeText(bytes);
  if (text.trim() === "") throw new InputError(`${fileName(path)} is empty. Save it again in Tiled.`);
  return text.trimStart().startsWith("<") ? parseTiledXml(text, fileName(path)) : parseJson(text, fileName(path));
}
