import type { MapPoint } from "../game_map.ts";
import type { Picture, Scenery, SceneryLayer } from "../scenery.ts";
import type { Layer } from "./layers.ts";
import { MAP_LIMITS } from "./limits.ts";
import { roleOf } from "./markers.ts";
import type { Reading } from "./reading.ts";
import type { TiledMap } from "./schema.ts";
import { eachTile } from "./tile_data.ts";
import { FLIP, type Tile, type Tilesets } from "./tilesets.ts";

/** A picture in its layer's coordinates, whose image has no index yet. */
type Placed = Omit<Picture, "image"> & { readonly key: string };

const FRONT_NAMES = /^(foreground|front|fg)\d*$/;
const UPRIGHT = { flipX: false, flipY: false, rotation: 0 };

/** All that is drawn from the map's own images, or undefined if that is more than a client should be sent. */
export function readPictures(
  reading: Reading,
  map: TiledMap,
  tilesets: Tilesets,
  { layers, ground }: { layers: readonly Layer[]; ground: readonly Layer[] },
  origin: MapPoint,
): Pick<Scenery, "images" | "layers"> | undefined {
  const images: string[] = [];
  const drawn: SceneryLayer[] = [];
  const firstSolid = ground.length > 0 ? layers.indexOf(ground[0]) : layers.length;
  let room: number = MAP_LIMITS.pictures;
  for (const [index, layer] of layers.entries()) {
    if (!layer.visible) continue;
    const placed = [...tiles(map, tilesets, layer, room + 1), ...objects(layer), ...backdrop(reading, layer)];
    room -= placed.length;
    if (room < 0) return undefined;
    if (placed.length === 0) continue;
    const front = layer.words.some((word) => FRONT_NAMES.test(word));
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
      repeatX: layer.own.type === "imagelayer" && layer.own.repeatx,
      repeatY: layer.own.type === "imagelayer" && layer.own.repeaty,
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

function tiles(map: TiledMap, tilesets: Tilesets, layer: Layer, limit: number): Placed[] {
  const cells: { column: number; row: number; picture: Placed }[] = [];
  eachTile(layer.chunks, (column, row, gid) => {
    const picture = cells.length < limit && placeTile(map, tilesets.tile(gid), gid, column, row);
    if (picture) cells.push({ column, row, picture });
  });
  const across = map.renderorder.startsWith("left") ? -1 : 1;
  const down = map.renderorder.endsWith("up") ? -1 : 1;
  cells.sort((a, b) => (a.row - b.row) * down || (a.column - b.column) * across);
  return cells.map(({ picture }) => picture);
}

/** A tile of any size stands on the bottom-left corner of its cell. */
function placeTile(map: TiledMap, tile: Tile, gid: number, column: number, row: number): Placed | undefined {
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
    // Tiled swaps the axes and then mirrors, which comes to mirroring the other way and then a quarter turn.
    ...diagonal ? { flipX: flipY, flipY: !flipX, rotation: Math.PI / 2 } : { flipX, flipY, rotation: 0 },
  };
}

function objects(layer: Layer): Placed[] {
  const placed = layer.objects.flatMap((object) => {
    const art = object.visible && !roleOf(layer, object) && object.tile?.art();
    const { x, y, width, height, rotation } = object;
    return art ? { ...art, x, y, width, height, rotation, ...flips(object.gid) } : [];
  });
  return layer.own.draworder === "index" ? placed : placed.sort((a, b) => (a.y + a.height / 2) - (b.y + b.height / 2));
}

function backdrop(reading: Reading, layer: Layer): Placed[] {
  const image = reading.image(reading.path, layer.own.image);
  if (!image) return [];
  const { key, width, height } = image;
  return [{ key, source: [0, 0, width, height], x: width / 2, y: height / 2, width, height, ...UPRIGHT }];
}

function flips(gid: number): { flipX: boolean; flipY: boolean } {
  return { flipX: (gid & FLIP.x) !== 0, flipY: (gid & FLIP.y) !== 0 };
}
