/** Converts a Tiled map's tiles, tile objects and image layers into the scenery layers that clients draw. */
import type { MapPoint } from "../game_map.ts";
import type { Picture, Scenery, SceneryLayer } from "../scenery.ts";
import type { MapLayer } from "./layers.ts";
import { MAP_LIMITS } from "./limits.ts";
import { markerKindOf } from "./markers.ts";
import type { MapReadContext } from "./read_context.ts";
import type { TiledMap } from "./schema.ts";
import { eachTile } from "./tile_data.ts";
import { FLIP, type Tile, type Tilesets } from "./tilesets.ts";

/** A picture in its layer's coordinates, whose image has no index yet. */
type LayerPicture = Omit<Picture, "image"> & { readonly key: string };

const FRONT_NAMES = /^(foreground|front|fg)\d*$/;
const UPRIGHT = { flipX: false, flipY: false, rotation: 0 };

/** Everything that is drawn from the map's own images, or undefined if that is more than `MAP_LIMITS.pictures`. */
export function readPictures(
  context: MapReadContext,
  map: TiledMap,
  tilesets: Tilesets,
  { layers, solidLayers }: { layers: readonly MapLayer[]; solidLayers: readonly MapLayer[] },
  origin: MapPoint,
): Pick<Scenery, "images" | "layers"> | undefined {
  const images: string[] = [];
  const drawn: SceneryLayer[] = [];
  const firstSolid = solidLayers.length > 0 ? layers.indexOf(solidLayers[0]) : layers.length;
  let remaining: number = MAP_LIMITS.pictures;
  for (const [index, layer] of layers.entries()) {
    if (!layer.visible) continue;
    const placed = [
      ...tilePictures(map, tilesets, layer, remaining + 1),
      ...objectPictures(layer),
      ...imageLayerPictures(context, layer),
    ];
    remaining -= placed.length;
    if (remaining < 0) return undefined;
    if (placed.length === 0) continue;
    const front = layer.keywords.some((word) => FRONT_NAMES.test(word));
    drawn.push({
      depth: front ? "front" : index < firstSolid ? "back" : "middle",
      opacity: layer.opacity,
      tint: layer.tint,
      parallax: {
        x: layer.parallaxX,
        y: layer.parallaxY,
        originX: map.parallaxoriginx - origin.x,
        originY: map.parallaxoriginy - origin.y,
      },
      repeatX: layer.raw.type === "imagelayer" && layer.raw.repeatx,
      repeatY: layer.raw.type === "imagelayer" && layer.raw.repeaty,
      pictures: placed.map(({ key, ...picture }) => ({
        ...picture,
        image: images.includes(key) ? images.indexOf(key) : images.push(key) - 1,
        x: picture.x + layer.offsetX - origin.x,
        y: picture.y + layer.offsetY - origin.y,
      })),
    });
  }
  return { images, layers: drawn };
}

function tilePictures(map: TiledMap, tilesets: Tilesets, layer: MapLayer, limit: number): LayerPicture[] {
  const cells: { column: number; row: number; picture: LayerPicture }[] = [];
  eachTile(layer.chunks, (column, row, gid) => {
    const picture = cells.length < limit && placeTile(map, tilesets.tile(gid), gid, column, row);
    if (picture) cells.push({ column, row, picture });
  });
  const across = map.renderorder.startsWith("left") ? -1 : 1;
  const down = map.renderorder.endsWith("up") ? -1 : 1;
  cells.sort((a, b) => (a.row - b.row) * down || (a.column - b.column) * across);
  return cells.map(({ picture }) => picture);
}

/** A tile of any size is aligned with the bottom-left corner of its cell. */
function placeTile(map: TiledMap, tile: Tile, gid: number, column: number, row: number): LayerPicture | undefined {
  const art = tile.art();
  if (!art || !tile.tileset) return undefined;
  const { tilerendersize, fillmode, tileoffset } = tile.tileset;
  const [, , sourceWidth, sourceHeight] = art.source;
  const [width, height] = tilerendersize === "grid" ? [map.tilewidth, map.tileheight] : [sourceWidth, sourceHeight];
  const fit = Math.min(width / sourceWidth, height / sourceHeight);
  const size = fillmode === "preserve-aspect-fit"
    ? { width: sourceWidth * fit, height: sourceHeight * fit }
    : { width, height };
  const { flipX, flipY } = flips(gid);
  const diagonal = (gid & FLIP.diagonal) !== 0;
  return {
    ...art,
    ...size,
    x: column * map.tilewidth + (diagonal ? height : width) / 2 + tileoffset.x,
    y: (row + 1) * map.tileheight - (diagonal ? width : height) / 2 + tileoffset.y,
    // Tiled swaps the axes and then mirrors. That equals mirroring with the flips exchanged and y inverted, and then a
    // quarter turn.
    ...diagonal ? { flipX: flipY, flipY: !flipX, rotation: Math.PI / 2 } : { flipX, flipY, rotation: 0 },
  };
}

function objectPictures(layer: MapLayer): LayerPicture[] {
  const placed = layer.objects.flatMap((object) => {
    const art = object.visible && !markerKindOf(layer, object) && object.tile?.art();
    const { x, y, width, height, rotation } = object;
    return art ? { ...art, x, y, width, height, rotation, ...flips(object.gid) } : [];
  });
  return layer.raw.draworder === "index" ? placed : placed.sort((a, b) => (a.y + a.height / 2) - (b.y + b.height / 2));
}

function imageLayerPictures(context: MapReadContext, layer: MapLayer): LayerPicture[] {
  const image = context.readImage(context.path, layer.raw.image);
  if (!image) return [];
  const { key, width, height } = image;
  return [{ key, source: [0, 0, width, height], x: width / 2, y: height / 2, width, height, ...UPRIGHT }];
}

function flips(gid: number): { flipX: boolean; flipY: boolean } {
  return { flipX: (gid & FLIP.x) !== 0, flipY: (gid & FLIP.y) !== 0 };
}
