/** Flattens a Tiled map's tree of groups into a list of layers, each with its tiles and objects decoded. */
import { MAP_LIMITS } from "./limits.ts";
import { type MapObject, readObjects } from "./objects.ts";
import type { MapReadContext } from "./read_context.ts";
import { LayerSchema, type Properties, type TiledLayer, type TiledMap, toKeyword } from "./schema.ts";
import { readChunks, type TileChunk } from "./tile_data.ts";
import type { Tilesets } from "./tilesets.ts";

/** A layer's attributes, combined with those of the groups that contain it. */
interface InheritedAttributes {
  /** The name and class of the layer, and then of each group that contains it, normalised by `toKeyword`. */
  readonly keywords: readonly string[];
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
export interface MapLayer extends InheritedAttributes {
  readonly raw: TiledLayer;
  readonly chunks: readonly TileChunk[];
  readonly objects: readonly MapObject[];
}

const ROOT_ATTRIBUTES: InheritedAttributes = {
  keywords: [],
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

/** The map's layers from back to front, with each group replaced by its contents. */
export function readLayers(context: MapReadContext, map: TiledMap, tilesets: Tilesets): MapLayer[] {
  function walk(inputs: readonly unknown[], group: InheritedAttributes, path: string, depth: number): MapLayer[] {
    if (depth > MAP_LIMITS.groupDepth) context.fail(`groups may nest at most ${MAP_LIMITS.groupDepth} deep.`);
    context.countTowardsLimit("layers", inputs.length);
    return inputs.flatMap((input, index) => {
      const place = `${path}layers[${index}]`;
      const raw = context.validate(LayerSchema, input, place);
      const inherited = inherit(group, raw);
      if (raw.type === "group") return walk(raw.layers, inherited, `${place}.`, depth + 1);
      const chunks = raw.type === "tilelayer" ? readChunks(context, map, raw) : [];
      return { ...inherited, raw, chunks, objects: readObjects(context, tilesets, raw) };
    });
  }
  return walk(map.layers, ROOT_ATTRIBUTES, "", 0);
}

/** Whether the layer slides against the map as the camera moves, which only a backdrop does. */
export function hasParallax(layer: MapLayer): boolean {
  return layer.parallaxX !== 1 || layer.parallaxY !== 1;
}

function inherit(group: InheritedAttributes, layer: TiledLayer): InheritedAttributes {
  const color = layer.tintcolor?.replace("#", "").padStart(8, "f") ?? "ffffffff";
  return {
    keywords: [toKeyword(layer.name), toKeyword(layer.class), ...group.keywords],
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
