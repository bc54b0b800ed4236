/** The entry point of the Tiled reader: runs each step that turns a map file into a `GameMap`. */
import { didYouMean, plainText, quote } from "../../text/mod.ts";
import type { GameMap } from "../game_map.ts";
import { type Theme, THEMES } from "../scenery.ts";
import { Terrain } from "../terrain.ts";
import { readDecorations } from "./decorations.ts";
import { buildGrids, checkSize } from "./terrain_grids.ts";
import { findSolidLayers } from "./solid_layers.ts";
import { readLayers } from "./layers.ts";
import { MAP_LIMITS } from "./limits.ts";
import { readMarkers } from "./markers.ts";
import { readPictures } from "./pictures.ts";
import { fileName, MapReadContext } from "./read_context.ts";
import { HeaderSchema, MapSchema, type TiledMap, toKeyword } from "./schema.ts";
import type { MapSource } from "./source.ts";
import { Tilesets } from "./tilesets.ts";

const MAX_TITLE_LENGTH = 40;

/**
 * Reads a map that Tiled saved, as JSON or TMX, with the tilesets, templates and images that it refers to.
 * @throws {InputError} naming the file and why it cannot be played.
 */
export function readTiledMap(path: string, source: MapSource): GameMap {
  const context = new MapReadContext(path, source);
  const map = readHeader(context);
  const tilesets = new Tilesets(context, path, map.tilesets);
  const classified = findSolidLayers(context, map, readLayers(context, map, tilesets));
  const grids = buildGrids(context, map, tilesets, classified);
  const terrain = new Terrain(grids.terrain);
  const size = { width: terrain.columns * terrain.tileWidth, height: terrain.rows * terrain.tileHeight };
  const markers = readMarkers(context, classified.layers, terrain, grids.origin);
  const pictures = readPictures(context, map, tilesets, classified, grids.origin);
  if (!pictures) {
    context.warn(`The map draws more than ${MAP_LIMITS.pictures} tiles, so Rockpool's own art is drawn instead.`);
  }
  const scenery = {
    ...size,
    theme: readTheme(context, map),
    terrain: pictures ? grids.withoutArt : grids.terrain,
    decorations: readDecorations(classified.layers, grids.origin),
    ...pictures ?? { images: [], layers: [] },
  };
  return { title: readTitle(path, map), ...size, terrain, ...markers, scenery, warnings: context.warnings };
}

function readHeader(context: MapReadContext): TiledMap {
  const document = context.readRoot();
  const { type, orientation, layers } = context.validate(HeaderSchema, document, "the map");
  if (type !== "map" || layers === undefined) {
    const found = type === "map" ? 'it has no "layers"' : `it holds a ${quote(type)}`;
    context.fail(`this is not a Tiled map: ${found}. Choose the .tmx, .tmj or .json file of a map.`);
  }
  if (orientation && orientation !== "orthogonal") {
    context.fail(`the map's orientation is ${quote(orientation)}, but only "orthogonal" maps can be played.`);
  }
  const map = context.validate(MapSchema, document, "the map");
  if (!map.infinite) checkSize(context, map, map.width, map.height);
  return map;
}

function readTheme(context: MapReadContext, map: TiledMap): Theme {
  const named = map.properties.get("theme");
  if (typeof named !== "string" || named.trim() === "") return THEMES[0];
  const theme = THEMES.find((known) => known === toKeyword(named));
  if (!theme) context.warn(`The theme ${quote(named)} is not one of ${THEMES.join(", ")}.${didYouMean(named, THEMES)}`);
  return theme ?? THEMES[0];
}

function readTitle(path: string, map: TiledMap): string {
  const named = map.properties.get("title");
  const title = (typeof named === "string" && named.trim()) || fileName(path).replace(/\.\w+$/, "");
  return plainText(title.replace(/\s+/g, " ")).slice(0, MAX_TITLE_LENGTH).toWellFormed();
}
