import { plainText } from "../../text/mod.ts";
import { FISH_SIZE, type ItemPoint, type MapPoint } from "../game_map.ts";
import { nearestRoom, spreadOut, standingPlaces } from "../placement.ts";
import type { Terrain } from "../terrain.ts";
import type { Layer } from "./layers.ts";
import { MAP_LIMITS } from "./limits.ts";
import type { MapObject } from "./objects.ts";
import type { Reading } from "./reading.ts";
import { keyword } from "./schema.ts";

const SPAWN = /^(player)?spawn(point)?s?\d*$/;
const ITEM = /^items?$/;
/** Enough to keep an item's centre off a wall. A pad is no taller. */
const ITEM_SIZE = { width: 8, height: 8 };
const DEFAULT_SPAWNS = 4;
const DEFAULT_ITEMS = 4;
const MAX_NAME_LENGTH = 130;

/** What an object marks, if anything. */
export function roleOf(layer: Layer, object: MapObject): "spawn" | "item" | undefined {
  const objectClass = keyword(object.class);
  if (SPAWN.test(keyword(object.name)) || SPAWN.test(objectClass)) return "spawn";
  const [name, layerClass] = layer.words;
  if (ITEM.test(objectClass) || ITEM.test(name) || ITEM.test(layerClass)) return "item";
  return SPAWN.test(name) || SPAWN.test(layerClass) ? "spawn" : undefined;
}

/** The spawn and item points, moved clear of solid cells. A map without either kind is given some. */
export function readMarkers(
  reading: Reading,
  layers: readonly Layer[],
  terrain: Terrain,
  origin: MapPoint,
): { spawns: MapPoint[]; items: ItemPoint[] } {
  function marked(role: "spawn" | "item", limit: number): ItemPoint[] {
    const found = layers.flatMap((layer) =>
      layer.objects.filter((object) => roleOf(layer, object) === role).map((object) => ({ layer, object }))
    );
    if (found.length > limit) reading.refuse(`there are ${found.length} ${role} points, but the limit is ${limit}.`);
    return found.flatMap(({ layer, object }) => {
      const centre = role === "spawn" ? fishCentre(object) : object;
      const wanted = { x: centre.x + layer.offsetX - origin.x, y: centre.y + layer.offsetY - origin.y };
      const place = nearestRoom(terrain, wanted, role === "spawn" ? FISH_SIZE : ITEM_SIZE);
      const subject = `The ${role} point at ${Math.round(object.x)}, ${Math.round(object.y)}`;
      if (!place) reading.warn(`${subject} is buried in solid tiles or far outside the map, so it is left out.`);
      else if (role === "spawn" && !hasGround(terrain, place)) reading.warn(`${subject} is over a pit.`);
      return place ? { ...place, name: itemName(object) } : [];
    });
  }

  let spawns = marked("spawn", MAP_LIMITS.spawns).map(({ x, y }) => ({ x, y }));
  let items = marked("item", MAP_LIMITS.items);
  const places = spawns.length === 0 || items.length === 0 ? standingPlaces(terrain) : [];
  if (spawns.length === 0) {
    spawns = spreadOut(places, [], DEFAULT_SPAWNS);
    if (spawns.length === 0) {
      reading.refuse(
        `a fish needs ${FISH_SIZE.width}×${FISH_SIZE.height} pixels to stand in, and the map has no room.`,
      );
    }
    reading.warn(`The map has no spawn points, so ${spawns.length} were chosen. Add points named "spawn".`);
  }
  if (items.length === 0) {
    items = spreadOut(places, spawns, DEFAULT_ITEMS).map((place) => ({ ...place, name: null }));
    reading.warn(`The map has no item points, so ${items.length} were chosen. Add points to a layer named "items".`);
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
  return name === "" || ITEM.test(keyword(name)) ? null : plainText(name.slice(0, MAX_NAME_LENGTH));
}
