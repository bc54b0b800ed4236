/** Decides which layers of a Tiled map are solid, from their names and properties, or by guessing if none is marked. */
import { quote } from "../../text/mod.ts";
import { hasParallax, type MapLayer } from "./layers.ts";
import { describeLayer, type MapReadContext } from "./read_context.ts";
import { parseFlag, type TiledMap } from "./schema.ts";
import { eachTile } from "./tile_data.ts";

const SOLID_NAMES = /^(mainlayer|main|solids?|terrain|ground|walls?|collisions?)\d*$/;
const SCENERY_NAMES = /^(bg|fg)|back|fore|front|decor|sky|water/;
/** When guessing, a layer that covers more of the map than this is taken for a backdrop: it leaves no room to play. */
const MAX_SOLID_COVERAGE = 0.85;

/** Whether every tile of a layer is jump-through, whatever its class. */
export function isJumpThrough(layer: MapLayer): boolean {
  return parseFlag(layer.properties.get("jumpthrough")) ?? layer.keywords.includes("jumpthrough");
}

/**
 * Finds the layers that fish collide with. `layers` in the result is every layer, with the solid tile layers snapped to
 * the grid, so that they are drawn where they collide.
 */
export function findSolidLayers(
  context: MapReadContext,
  map: TiledMap,
  layers: readonly MapLayer[],
): { layers: MapLayer[]; solidLayers: MapLayer[] } {
  const named = layers.filter((layer) => layer.raw.type !== "imagelayer" && isSolid(layer));
  const hasSolids = named.some((layer) => !isJumpThrough(layer) && countTiles(layer) + layer.objects.length > 0);
  const guessed = hasSolids ? [] : layers.filter((layer) => !named.includes(layer) && mightBeSolid(map, layer));
  if (guessed.length > 0) {
    const names = guessed.slice(0, 5).map((layer) => quote(layer.raw.name)).join(", ");
    context.warn(
      `No layer is named "solid" or "main layer", so the tiles of ${names} are solid. Rename one to choose.`,
    );
  }
  const solid = layers.map((layer) => named.includes(layer) || guessed.includes(layer));
  const snapped = layers.map((layer, index) => solid[index] ? snapToGrid(context, map, layer) : layer);
  return { layers: snapped, solidLayers: snapped.filter((_, index) => solid[index]) };
}

function isSolid(layer: MapLayer): boolean {
  const [name, layerClass] = layer.keywords;
  // A group called "terrain" or "main" often holds backdrops and spawn points too, so its name is not enough.
  return parseFlag(layer.properties.get("solid")) ??
    (SOLID_NAMES.test(name) || SOLID_NAMES.test(layerClass) || isJumpThrough(layer));
}

function mightBeSolid(map: TiledMap, layer: MapLayer): boolean {
  if (!layer.visible || hasParallax(layer) || parseFlag(layer.properties.get("solid")) === false) return false;
  if (layer.keywords.some((word) => SCENERY_NAMES.test(word))) return false;
  const tiles = countTiles(layer);
  return tiles > 0 && (map.infinite || tiles <= map.width * map.height * MAX_SOLID_COVERAGE);
}

function countTiles(layer: MapLayer): number {
  let tiles = 0;
  eachTile(layer.chunks, () => tiles++);
  return tiles;
}

function snapToGrid(context: MapReadContext, map: TiledMap, layer: MapLayer): MapLayer {
  if (layer.raw.type !== "tilelayer") return layer;
  const offsetX = Math.round(layer.offsetX / map.tilewidth) * map.tilewidth;
  const offsetY = Math.round(layer.offsetY / map.tileheight) * map.tileheight;
  if (offsetX !== layer.offsetX || offsetY !== layer.offsetY) {
    context.warn(`Solid tiles must lie on the grid, so the offset of ${describeLayer(layer.raw.name)} was rounded.`);
  }
  return { ...layer, offsetX, offsetY, parallaxX: 1, parallaxY: 1 };
}
