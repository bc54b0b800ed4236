/** Reads a Tiled map's markers: the objects that stand for spawn points and item points. */
import { plainText } from "../../text/mod.ts";
import { FISH_SIZE, type ItemPoint, type MapPoint } from "../game_map.ts";
import { nearestFreePosition, pickFarthestPoints, standingPositions } from "../spawn_placement.ts";
import type { Terrain } from "../terrain.ts";
import type { MapLayer } from "./layers.ts";
import { MAP_LIMITS } from "./limits.ts";
import type { MapObject } from "./objects.ts";
import type { MapReadContext } from "./read_context.ts";
import { toKeyword } from "./schema.ts";

const SPAWN = /^(player)?spawn(point)?s?\d*$/;
const ITEM = /^items?$/;
/** The clearance around an item point. It keeps an item's centre off walls, and is no taller than a pad. */
const ITEM_SIZE = { width: 8, height: 8 };
const DEFAULT_SPAWNS = 4;
const DEFAULT_ITEMS = 4;
const MAX_NAME_LENGTH = 130;

/** Whether an object is a spawn point, an item point or neither, judged by its name, its class and its layer. */
export function markerKindOf(layer: MapLayer, object: MapObject): "spawn" | "item" | undefined {
  const objectClass = toKeyword(object.class);
  if (SPAWN.test(toKeyword(object.name)) || SPAWN.test(objectClass)) return "spawn";
  const [name, layerClass] = layer.keywords;
  if (ITEM.test(objectClass) || ITEM.test(name) || ITEM.test(layerClass)) return "item";
  return SPAWN.test(name) || SPAWN.test(layerClass) ? "spawn" : undefined;
}

/** The spawn and item points, moved clear of solid cells. If a map lacks one kind, points of that kind are chosen. */
export function readMarkers(
  context: MapReadContext,
  layers: readonly MapLayer[],
  terrain: Terrain,
  origin: MapPoint,
): { spawns: MapPoint[]; items: ItemPoint[] } {
  function readPoints(kind: "spawn" | "item", limit: number): ItemPoint[] {
    const found = layers.flatMap((layer) =>
      layer.objects.filter((object) => markerKindOf(layer, object) === kind).map((object) => ({ layer, object }))
    );
    if (found.length > limit) context.fail(`there are ${found.length} ${kind} points, but the limit is ${limit}.`);
    return found.flatMap(({ layer, object }) => {
      const centre = kind === "spawn" ? fishCentre(object) : object;
      const wanted = { x: centre.x + layer.offsetX - origin.x, y: centre.y + layer.offsetY - origin.y };
      const place = nearestFreePosition(terrain, wanted, kind === "spawn" ? FISH_SIZE : ITEM_SIZE);
      const subject = `The ${kind} point at ${Math.round(object.x)}, ${Math.round(object.y)}`;
      if (!place) context.warn(`${subject} is buried in solid tiles or far outside the map, so it is left out.`);
      else if (kind === "spawn" && !hasGround(terrain, place)) context.warn(`${subject} is over a pit.`);
      return place ? { ...place, name: itemName(object) } : [];
    });
  }

  let spawns = readPoints("spawn", MAP_LIMITS.spawns).map(({ x, y }) => ({ x, y }));
  let items = readPoints("item", MAP_LIMITS.items);
  const places = spawns.length === 0 || items.length === 0 ? standingPositions(terrain) : [];
  if (spawns.length === 0) {
    spawns = pickFarthestPoints(places, [], DEFAULT_SPAWNS);
    if (spawns.length === 0) {
      context.fail(
        `a fish needs ${FISH_SIZE.width}×${FISH_SIZE.height} pixels to stand in, and the map has no room.`,
      );
    }
    context.warn(`The map has no spawn points, so ${spawns.length} were chosen. Add points named "spawn".`);
  }
  if (items.length === 0) {
    items = pickFarthestPoints(places, spawns, DEFAULT_ITEMS).map((place) => ({ ...place, name: null }));
    context.warn(`The map has no item points, so ${items.length} were chosen. Add points to a layer named "items".`);
  }
  return { spawns, items };
}

/** A point is a fish's top-left corner, as in Fish Fight. In a box or on a tile, the fish stands at the bottom. */
function fishCentre({ x, y, width, height }: MapObject): MapPoint {
  if (width === 0 && height === 0) return { x: x + FISH_SIZE.width / 2, y: y + FISH_SIZE.height / 2 };
  return { x, y: y + (height - FISH_SIZE.height) / 2 };
}

function hasGround(terrain: Terrain, { x, y }: MapPoint): boolean {
  return [-1, 0, 1].some((side) => terrain.groundBelow(x + side * (FISH_SIZE.width / 2 - 1), y) !== null);
}

function itemName(object: MapObject): string | null {
  const name = object.name || object.class;
  return name === "" || ITEM.test(toKeyword(name)) ? null : plainText(name.slice(0, MAX_NAME_LENGTH));
}
