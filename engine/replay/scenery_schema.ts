/** Schemas that validate the terrain and scenery stored in a replay. */
import * as v from "valibot";
import type { Scenery, TerrainGrid } from "../map/mod.ts";
import { DECORATIONS, THEMES } from "../map/scenery.ts";
import { MAP_LIMITS } from "../map/tiled/limits.ts";
import { finite, list, text, whole } from "./files.ts";

const side = v.pipe(v.number(), v.minValue(1), v.maxValue(MAP_LIMITS.pixelsPerSide));
const tile = v.pipe(v.number(), v.minValue(MAP_LIMITS.minTileSize), v.maxValue(MAP_LIMITS.maxTileSize));
const box = { x: finite, y: finite, width: finite, height: finite, flipX: v.boolean() };

/** A terrain grid within the limits of a map. */
export const TerrainSchema: v.GenericSchema<unknown, TerrainGrid> = v.object({
  tileWidth: tile,
  tileHeight: tile,
  rows: v.pipe(
    list(v.pipe(text(MAP_LIMITS.tilesPerSide), v.regex(/^[.#=]+$/, "must be made of . # =")), MAP_LIMITS.tilesPerSide),
    v.check((rows) => rows.length > 0 && rows.every(({ length }) => length === rows[0].length), "must be a rectangle"),
  ),
});

const PictureSchema = v.object({
  ...box,
  image: whole(MAP_LIMITS.files),
  source: v.tuple([finite, finite, finite, finite]),
  flipY: v.boolean(),
  rotation: finite,
});

const LayerSchema = v.object({
  depth: v.picklist(["back", "middle", "front"]),
  opacity: finite,
  tint: whole(0xffffff),
  parallax: v.object({ x: finite, y: finite, originX: finite, originY: finite }),
  repeatX: v.boolean(),
  repeatY: v.boolean(),
  pictures: list(PictureSchema, MAP_LIMITS.pictures),
});

/** Scenery within the limits of a map, so that a replay asks no more of the page than a map can. */
export const ScenerySchema: v.GenericSchema<unknown, Scenery> = v.pipe(
  v.object({
    width: side,
    height: side,
    theme: v.picklist(THEMES),
    terrain: TerrainSchema,
    decorations: list(v.object({ ...box, kind: v.picklist(DECORATIONS) }), MAP_LIMITS.objects),
    images: list(text(100), MAP_LIMITS.files),
    layers: list(LayerSchema, MAP_LIMITS.layers),
  }),
  v.check(({ images, layers }) => {
    const pictures = layers.flatMap(({ pictures }) => pictures);
    return pictures.length <= MAP_LIMITS.pictures && pictures.every(({ image }) => image < images.length);
  }, `must have at most ${MAP_LIMITS.pictures} pictures, all of its own images`),
);
