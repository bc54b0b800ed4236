import { didYouMean, plainText, quote } from "../../text/mod.ts";
import type { GameMap } from "../game_map.ts";
import { type Theme, THEMES } from "../scenery.ts";
import { Terrain } from "../terrain.ts";
import { readDecorations } from "./decorations.ts";
import { buildGrids, checkSize } from "./grid.ts";
import { findGround } from "./ground.ts";
import { readLayers } from "./layers.ts";
import { MAP_LIMITS } from "./limits.ts";
import { readMarkers } from "./markers.ts";
import { readPictures } from "./pictures.ts";
import { fileName, Reading } from "./reading.ts";
import { HeaderSchema, keyword, MapSchema, type TiledMap } from "./schema.ts";
import type { MapSource } from "./source.ts";
import { Tilesets } from "./tilesets.ts";

const MAX_TITLE_LENGTH = 40;

/**
 * Reads a map that Tiled saved, as JSON or TMX, with the tilesets, templates and images that it refers to.
 * @throws {InputError} naming the file and why it cannot be played.
 */
export function readTiledMap(path: string, source: MapSource): GameMap {
  const reading = new Reading(path, source);
  const map = readHeader(reading);
  const tilesets = new Tilesets(reading, path, map.tilesets);
  const stack = findGround(reading, map, readLayers(reading, map, tilesets));
  const grids = buildGrids(reading, map, tilesets, stack);
  const terrain = new Terrain(grids.terrain);
  const size = { width: terrain.columns * terrain.tileWidth, height: terrain.rows * terrain.tileHeight };
  const markers = readMarkers(reading, stack.layers, terrain, grids.origin);
  const pictures = readPictures(reading, map, tilesets, stack, grids.origin);
  if (!pictures) {
    reading.warn(`The map draws more than ${MAP_LIMITS.pictures} tiles, so Rockpool's own art is drawn instead.`);
  }
  const scenery = {
    ...size,
    theme: readTheme(reading, map),
    terrain: pictures ? grids.bare : grids.terrain,
    decorations: readDecorations(stack.layers, grids.origin),
    ...pictures ?? { images: [], layers: [] },
  };
  return { title: readTitle(path, map), ...size, terrain, ...markers, scenery, warnings: reading.warnings };
}

function readHeader(reading: Reading): TiledMap {
  const document = reading.root();
  const { type, orientation, layers } = reading.check(HeaderSchema, document, "the map");
  if (type !== "map" || layers === undefined) {
    const found = type === "map" ? 'it has no "layers"' : `it holds a ${quote(type)}`;
    reading.refuse(`this is not a Tiled map: ${found}. Choose the .tmx, .tmj or .json file of a map.`);
  }
  if (orientation && orientation !== "orthogonal") {
    reading.refuse(`the map's orientation is ${quote(orientation)}, but only "orthogonal" maps can be played.`);
  }
  const map = reading.check(MapSchema, document, "the map");
  if (!map.infinite) checkSize(reading, map, map.width, map.height);
  return map;
}

function readTheme(reading: Reading, map: TiledMap): Theme {
  const named = map.properties.get("theme");
  if (typeof named !== "string" || named.trim() === "") return THEMES[0];
  const theme = THEMES.find((known) => known === keyword(named));
  if (!theme) reading.warn(`The theme ${quote(named)} is not one of ${THEMES.join(", ")}.${didYouMean(named, THEMES)}`);
  return theme ?? THEMES[0];
}

function readTitle(path: string, map: TiledMap): string {
  const named = map.properties.get("title");
  const title = (typeof named === "string" && named.trim()) || fileName(path).replace(/\.\w+$/, "");
  return plainText(title.replace(/\s+/g, " ")).slice(0, MAX_TITLE_LENGTH).toWellFormed();
}
