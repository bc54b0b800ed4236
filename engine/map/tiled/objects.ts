/** Reads the objects of a Tiled layer, applying their templates and converting their positions to centres. */
import { quote } from "../../text/mod.ts";
import { describeLayer, type MapReadContext } from "./read_context.ts";
import { ObjectSchema, TemplateSchema, type TiledLayer } from "./schema.ts";
import { type Tile, Tilesets } from "./tilesets.ts";

/** An object with its template filled in. Whatever its shape or alignment, `x` and `y` are its centre in the layer. */
export interface MapObject {
  readonly name: string;
  readonly class: string;
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  /** Radians, clockwise. */
  readonly rotation: number;
  readonly visible: boolean;
  readonly gid: number;
  readonly tile: Tile | undefined;
}

/** The objects of a layer, in the order of the file. */
export function readObjects(context: MapReadContext, tilesets: Tilesets, layer: TiledLayer): MapObject[] {
  context.countTowardsLimit("objects", layer.objects.length);
  return layer.objects.map((instance) => {
    const template = instance.template ? readTemplate(context, tilesets, instance.template) : undefined;
    const object = context.validate(
      ObjectSchema,
      { ...template?.object, ...instance },
      `an object of ${describeLayer(layer.name)}`,
    );
    // A gid that comes from a template refers to the template's own tileset, and not to the map's.
    const numbering = template && instance.gid === undefined ? template.tilesets : tilesets;
    const tile = object.gid ? numbering.tile(object.gid) : undefined;
    const width = Math.abs(object.width) || (tile?.art()?.source[2] ?? tile?.tileset?.tilewidth ?? 0);
    const height = Math.abs(object.height) || (tile?.art()?.source[3] ?? tile?.tileset?.tileheight ?? 0);
    const [dx, dy] = tile ? anchorToCentre(tile, width, height) : [width / 2, height / 2];
    const rotation = object.rotation * Math.PI / 180;
    return {
      name: object.name.trim(),
      class: (object.class || object.type || tile?.class || "").trim(),
      x: object.x + dx * Math.cos(rotation) - dy * Math.sin(rotation),
      y: object.y + dx * Math.sin(rotation) + dy * Math.cos(rotation),
      width,
      height,
      rotation,
      visible: object.visible,
      gid: object.gid,
      tile,
    };
  });
}

function readTemplate(
  context: MapReadContext,
  tilesets: Tilesets,
  reference: string,
): { object: object; tilesets: Tilesets } | undefined {
  const path = context.source.resolve(context.path, reference);
  const document = context.readDocument(path, "Objects made from this template keep only what the map says of them.");
  if (document === undefined) return undefined;
  const { object, tileset } = context.validate(TemplateSchema, document, `the template ${quote(reference)}`);
  return { object, tilesets: new Tilesets(context, path, tileset ? [tileset] : [], tilesets.parsed) };
}

/**
 * The offset from a tile object's anchor to its centre. The tileset's alignment sets the anchor, which is the bottom
 * left by default.
 */
function anchorToCentre({ tileset }: Tile, width: number, height: number): [number, number] {
  const named = tileset?.objectalignment;
  const alignment = named && named !== "unspecified" ? named : "bottomleft";
  const across = alignment.endsWith("left") ? 0.5 : alignment.endsWith("right") ? -0.5 : 0;
  const down = alignment.startsWith("top") ? 0.5 : alignment.startsWith("bottom") ? -0.5 : 0;
  return [across * width + (tileset?.tileoffset.x ?? 0), down * height + (tileset?.tileoffset.y ?? 0)];
}
