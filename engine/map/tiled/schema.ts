/**
 * Validation schemas for Tiled's JSON formats. XML is first converted to the same structure with every value still a
 * string, so numbers and flags are accepted as strings too.
 */
import * as v from "valibot";
import { MAP_LIMITS } from "./limits.ts";

const MAX_MAGNITUDE = 1e7;

const anyNumber = v.pipe(
  v.unknown(),
  v.transform((value) => typeof value === "string" && Number.isFinite(parseFloat(value)) ? Number(value) : value),
  v.number(),
);
const real = v.pipe(anyNumber, v.minValue(-MAX_MAGNITUDE), v.maxValue(MAX_MAGNITUDE));
const whole = v.pipe(real, v.integer());
const count = v.pipe(whole, v.minValue(0));
const gid = v.pipe(anyNumber, v.integer(), v.minValue(0), v.maxValue(2 ** 32 - 1));
const text = v.nullish(v.string(), "");
const flag = v.pipe(v.unknown(), v.transform((value) => parseFlag(value) ?? value), v.boolean());
const tileSide = v.pipe(whole, v.minValue(MAP_LIMITS.minTileSize), v.maxValue(MAP_LIMITS.maxTileSize));

/** Before version 1.2, Tiled wrote some lists as objects, keyed by one field of each entry. */
function listOrKeyedObject<Entry extends v.GenericSchema>(
  entry: Entry,
  toEntry: (key: string, value: unknown) => unknown,
): v.GenericSchema<unknown, v.InferOutput<Entry>[]> {
  const toList = (value: unknown): unknown =>
    typeof value === "object" && value !== null && !Array.isArray(value)
      ? Object.entries(value).map(([key, inner]) => toEntry(key, inner))
      : value;
  return v.nullish(v.pipe(v.unknown(), v.transform(toList), v.array(entry)), []);
}

const properties = v.optional(
  v.pipe(
    listOrKeyedObject(
      v.looseObject({ name: v.string(), value: v.optional(v.unknown()) }),
      (name, value) => ({ name, value }),
    ),
    v.transform((list): Properties => new Map(list.map(({ name, value }) => [name.trim().toLowerCase(), value]))),
  ),
  [],
);

const chunk = v.looseObject({ x: whole, y: whole, width: count, height: count, data: v.optional(v.unknown()) });

export const ObjectSchema = v.looseObject({
  name: text,
  type: text,
  class: text,
  gid: v.optional(gid, 0),
  x: v.optional(real, 0),
  y: v.optional(real, 0),
  width: v.optional(real, 0),
  height: v.optional(real, 0),
  rotation: v.optional(real, 0),
  visible: v.optional(flag, true),
});

/**
 * A group's children and a layer's objects are validated later, one by one, so that a limit can stop the work early.
 */
export const LayerSchema = v.looseObject({
  type: v.picklist(["tilelayer", "objectgroup", "imagelayer", "group"]),
  name: text,
  class: text,
  properties,
  visible: v.optional(flag, true),
  opacity: v.optional(real, 1),
  tintcolor: v.optional(v.pipe(v.string(), v.regex(/^#?([0-9a-f]{2}){3,4}$/i, "must be a colour such as #80c0ff"))),
  offsetx: v.optional(real, 0),
  offsety: v.optional(real, 0),
  parallaxx: v.optional(real, 1),
  parallaxy: v.optional(real, 1),
  width: v.optional(count),
  height: v.optional(count),
  encoding: v.optional(v.picklist(["csv", "base64"]), "csv"),
  compression: v.optional(v.picklist(["", "zlib", "gzip", "zstd"]), ""),
  data: v.optional(v.unknown()),
  chunks: v.optional(v.array(chunk)),
  draworder: text,
  objects: v.optional(v.array(v.looseObject({ template: text })), []),
  image: text,
  repeatx: v.optional(flag, false),
  repeaty: v.optional(flag, false),
  layers: v.optional(v.array(v.unknown()), []),
});

const tile = v.looseObject({
  id: count,
  type: text,
  class: text,
  properties,
  image: text,
  x: v.optional(count, 0),
  y: v.optional(count, 0),
  width: v.optional(count, 0),
  height: v.optional(count, 0),
});

export const TilesetSchema = v.looseObject({
  properties,
  tilewidth: count,
  tileheight: count,
  margin: v.optional(count, 0),
  spacing: v.optional(count, 0),
  columns: v.optional(count, 0),
  image: text,
  objectalignment: text,
  tilerendersize: text,
  fillmode: text,
  tileoffset: v.optional(v.looseObject({ x: v.optional(real, 0), y: v.optional(real, 0) }), {}),
  tiles: v.optional(listOrKeyedObject(tile, (id, value) => ({ ...Object(value), id })), []),
});

const tilesetReference = v.looseObject({ firstgid: v.pipe(gid, v.minValue(1)), source: text });

export const TemplateSchema = v.looseObject({ object: v.looseObject({}), tileset: v.optional(tilesetReference) });

/** Validated first, so that a file that is not an orthogonal map gets an error that says so. */
export const HeaderSchema = v.looseObject({ type: v.optional(v.string(), "map"), orientation: text });

export const MapSchema = v.looseObject({
  width: count,
  height: count,
  tilewidth: tileSide,
  tileheight: tileSide,
  infinite: v.optional(flag, false),
  renderorder: text,
  parallaxoriginx: v.optional(real, 0),
  parallaxoriginy: v.optional(real, 0),
  properties,
  tilesets: v.optional(v.pipe(v.array(tilesetReference), v.maxLength(MAP_LIMITS.files)), []),
  layers: v.array(v.unknown()),
});

/** Custom properties, by their names in lower case. */
export type Properties = ReadonlyMap<string, unknown>;
export type TiledMap = v.InferOutput<typeof MapSchema>;
export type TiledLayer = v.InferOutput<typeof LayerSchema>;
export type TiledTileset = v.InferOutput<typeof TilesetSchema>;
export type TilesetReference = v.InferOutput<typeof tilesetReference>;

/** Parses a boolean in any of the forms that Tiled writes. Returns undefined for anything else. */
export function parseFlag(value: unknown): boolean | undefined {
  if ([true, 1, "1", "true"].includes(value as string)) return true;
  return [false, 0, "0", "false"].includes(value as string) ? false : undefined;
}

/** Normalises a name or class for comparison, so that "Jump-through" matches "jumpthrough". */
export function toKeyword(name: string): string {
  return name.toLowerCase().replace(/[\s_-]+/g, "");
}
