import { MAP_LIMITS } from "./limits.ts";
import { type MapObject, readObjects } from "./objects.ts";
import type { Reading } from "./reading.ts";
import { keyword, LayerSchema, type Properties, type TiledLayer, type TiledMap } from "./schema.ts";
import { type Chunk, readChunks } from "./tile_data.ts";
import type { Tilesets } from "./tilesets.ts";

/** What a layer takes on from the groups around it. */
interface Inherited {
  /** The names and classes of the layer and then of its groups, as keywords. */
  readonly words: readonly string[];
  readonly properties: Properties;
  readonly visible: boolean;
  readonly opacity: number;
  readonly tint: number;
  readonly offsetX: number;
  readonly offsetY: number;
  readonly parallaxX: number;
  readonly parallaxY: number;
}

/** A layer that is not a group, with its content decoded. */
export interface Layer extends Inherited {
  readonly own: TiledLayer;
  readonly chunks: readonly Chunk[];
  readonly objects: readonly MapObject[];
}

const TOP: Inherited = {
  words: [],
  properties: new Map(),
  visible: true,
  opacity: 1,
  tint: 0xffffff,
  offsetX: 0,
  offsetY: 0,
  parallaxX: 1,
  parallaxY: 1,
};

const INHERITED_PROPERTIES = ["solid", "jumpthrough"];

/** The map's layers from back to front, with its groups dissolved. */
export function readLayers(reading: Reading, map: TiledMap, tilesets: Tilesets): Layer[] {
  function walk(inputs: readonly unknown[], group: Inherited, path: string, depth: number): Layer[] {
    if (depth > MAP_LIMITS.groupDepth) reading.refuse(`groups may nest at most ${MAP_LIMITS.groupDepth} deep.`);
    reading.spend("layers", inputs.length);
    return inputs.flatMap((input, index) => {
      const place = `${path}layers[${index}]`;
      const own = reading.check(LayerSchema, input, place);
      const inherited = inherit(group, own);
      if (own.type === "group") return walk(own.layers, inherited, `${place}.`, depth + 1);
      const chunks = own.type === "tilelayer" ? readChunks(reading, map, own) : [];
      return { ...inherited, own, chunks, objects: readObjects(reading, tilesets, own) };
    });
  }
  return walk(map.layers, TOP, "", 0);
}

/** Whether the layer slides against the map as the camera moves, which only a backdrop does. */
export function hasParallax(layer: Layer): boolean {
  return layer.parallaxX !== 1 || layer.parallaxY !== 1;
}

function inherit(group: Inherited, layer: TiledLayer): Inherited {
  const color = layer.tintcolor?.replace("#", "").padStart(8, "f") ?? "ffffffff";
  return {
    words: [keyword(layer.name), keyword(layer.class), ...group.words],
    properties: new Map(
      INHERITED_PROPERTIES.map((name) => [name, layer.properties.get(name) ?? group.properties.get(name)]),
    ),
    visible: group.visible && layer.visible,
    opacity: group.opacity * Math.min(1, Math.max(0, layer.opacity)) * parseInt(color.slice(0, 2), 16) / 255,
    tint: multiplyColors(group.tint, parseInt(color.slice(2), 16)),
    offsetX: group.offsetX + layer.offsetx,
    offsetY: group.offsetY + layer.offsety,
    parallaxX: group.parallaxX * layer.parallaxx,
    parallaxY: group.parallaxY * layer.parallaxy,
  };
}

function multiplyColors(a: number, b: number): number {
  const channel = (shift: number): number => Math.round((a >> shift & 255) * (b >> shift & 255) / 255) << shift;
  return channel(16) | channel(8) | channel(0);
}
