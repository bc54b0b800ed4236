import { quote } from "../../text/mod.ts";
import { hasParallax, type Layer } from "./layers.ts";
import { describeLayer, type Reading } from "./reading.ts";
import { parseFlag, type TiledMap } from "./schema.ts";
import { eachTile } from "./tile_data.ts";

const SOLID_NAMES = /^(mainlayer|main|solids?|terrain|ground|walls?|collisions?)\d*$/;
const SCENERY_NAMES = /^(bg|fg)|back|fore|front|decor|sky|water/;
/** A layer that covers more of the map than this leaves no room to play, so it must be a backdrop. */
const BACKDROP_COVER = 0.85;

/** Whether every tile of a layer is jump-through, whatever its class. */
export function isJumpThrough(layer: Layer): boolean {
  return parseFlag(layer.properties.get("jumpthrough")) ?? layer.words.includes("jumpthrough");
}

/**
 * Finds the layers that fish collide with. The result has every layer, with the solid tile layers moved onto the
 * grid, so that what is drawn is what is hit.
 */
export function findGround(
  reading: Reading,
  map: TiledMap,
  layers: readonly Layer[],
): { layers: Layer[]; ground: Layer[] } {
  const named = layers.filter((layer) => layer.own.type !== "imagelayer" && isSolid(layer));
  const hasSolids = named.some((layer) => !isJumpThrough(layer) && countTiles(layer) + layer.objects.length > 0);
  const guessed = hasSolids ? [] : layers.filter((layer) => !named.includes(layer) && mightBeSolid(map, layer));
  if (guessed.length > 0) {
    const names = guessed.slice(0, 5).map((layer) => quote(layer.own.name)).join(", ");
    reading.warn(
      `No layer is named "solid" or "main layer", so the tiles of ${names} are solid. Rename one to choose.`,
    );
  }
  const solid = layers.map((layer) => named.includes(layer) || guessed.includes(layer));
  const snapped = layers.map((layer, index) => solid[index] ? snap(reading, map, layer) : layer);
  return { layers: snapped, ground: snapped.filter((_, index) => solid[index]) };
}

function isSolid(layer: Layer): boolean {
  const [name, layerClass] = layer.words;
  // A group called "terrain" or "main" often holds backdrops and spawn points too, so its name is not enough.
  return parseFlag(layer.properties.get("solid")) ??
    (SOLID_NAMES.test(name) || SOLID_NAMES.test(layerClass) || isJumpThrough(layer));
}

function mightBeSolid(map: TiledMap, layer: Layer): boolean {
  if (!layer.visible || hasParallax(layer) || parseFlag(layer.properties.get("solid")) === false) return false;
  if (layer.words.some((word) => SCENERY_NAMES.test(word))) return false;
  const tiles = countTiles(layer);
  return tiles > 0 && (map.infinite || tiles <= map.width * map.height * BACKDROP_COVER);
}

function countTiles(layer: Layer): number {
  let tiles = 0;
  eachTile(layer.chunks, () => tiles++);
  return tiles;
}

function snap(reading: Reading, map: TiledMap, layer: Layer): Layer {
  if (layer.own.type !== "tilelayer") return layer;
  const offsetX = Math.round(layer.offsetX / map.tilewidth) * map.tilewidth;
  const offsetY = Math.round(layer.offsetY / map.tileheight) * map.tileheight;
  if (offsetX !== layer.offsetX || offsetY !== layer.offsetY) {
    reading.warn(`Solid tiles must lie on the grid, so the offset of ${describeLayer(layer.own.name)} was rounded.`);
  }
  return { ...layer, offsetX, offsetY, parallaxX: 1, parallaxY: 1 };
}
