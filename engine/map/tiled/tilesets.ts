/** Loads a Tiled map's tilesets, and looks up a tile's class and image by its gid (global tile id). */
import { quote } from "../../text/mod.ts";
import type { SourceRectangle } from "../scenery.ts";
import type { MapReadContext } from "./read_context.ts";
import { parseFlag, type TiledTileset, type TilesetReference, TilesetSchema, toKeyword } from "./schema.ts";

/** The bits of a gid that mirror its tile. A fourth, for hexagonal maps, means nothing here. */
export const FLIP = { x: 2 ** 31, y: 2 ** 30, diagonal: 2 ** 29 } as const;
const TILE_NUMBER_MASK = 2 ** 28 - 1;

/** The tile that a gid refers to. */
export interface Tile {
  /** Its number in its tileset. */
  readonly id: number;
  readonly class: string;
  readonly jumpThrough: boolean;
  readonly tileset: TiledTileset | undefined;
  /** The part of an image that shows it, unless the image is missing or is only for the editor. */
  art(): { readonly key: string; readonly source: SourceRectangle } | undefined;
}

interface LoadedTileset {
  readonly firstGid: number;
  /** The file that the tileset's image paths are relative to. */
  readonly path: string;
  readonly tileset: TiledTileset | undefined;
  readonly tilesById: ReadonlyMap<number, TiledTileset["tiles"][number]>;
}

/** The tilesets of a map or a template. Only the images of tiles that are drawn get opened. */
export class Tilesets {
  readonly #context: MapReadContext;
  readonly #entries: readonly LoadedTileset[];

  /** `parsed` is shared within a map, so that a large tileset is validated once however often it is referenced. */
  constructor(
    context: MapReadContext,
    from: string,
    references: readonly TilesetReference[],
    readonly parsed = new Map<unknown, Pick<LoadedTileset, "tileset" | "tilesById">>(),
  ) {
    this.#context = context;
    this.#entries = references.map((reference) => this.#load(from, reference)).sort((a, b) => b.firstGid - a.firstGid);
  }

  tile(gid: number): Tile {
    const number = gid & TILE_NUMBER_MASK;
    const entry = this.#entries.find(({ firstGid }) => firstGid <= number);
    const id = number - (entry?.firstGid ?? 0);
    const tileData = entry?.tilesById.get(id);
    const tileClass = tileData?.class || tileData?.type || "";
    return {
      id,
      class: tileClass,
      jumpThrough: parseFlag(tileData?.properties.get("jumpthrough")) ?? toKeyword(tileClass) === "jumpthrough",
      tileset: entry?.tileset,
      art: () => entry && this.#art(entry, id),
    };
  }

  #load(from: string, reference: TilesetReference): LoadedTileset {
    const { source, firstgid } = reference;
    const path = source ? this.#context.source.resolve(from, source) : from;
    const consequence = "Its tiles are drawn in Rockpool's own art, and none of them is jump-through.";
    const document = source ? this.#context.readDocument(path, consequence) : reference;
    if (!this.parsed.has(document)) {
      const place = source ? `the tileset ${quote(source)}` : `the tileset that starts at tile ${firstgid}`;
      const tileset = document === undefined ? undefined : this.#context.validate(TilesetSchema, document, place);
      this.parsed.set(document, { tileset, tilesById: new Map(tileset?.tiles.map((tile) => [tile.id, tile])) });
    }
    return { firstGid: firstgid, path, ...this.parsed.get(document)! };
  }

  #art({ tileset, tilesById, path }: LoadedTileset, id: number): ReturnType<Tile["art"]> {
    if (!tileset || parseFlag(tileset.properties.get("placeholder"))) return undefined;
    const own = tilesById.get(id);
    const image = this.#context.readImage(path, own?.image || tileset.image);
    if (!image) return undefined;
    const source: SourceRectangle = own?.image
      ? [own.x, own.y, own.width || image.width, own.height || image.height]
      : sheetRectangle(tileset, id, image.width);
    const [x, y, width, height] = source;
    if (width > 0 && height > 0 && x + width <= image.width && y + height <= image.height) {
      return { key: image.key, source };
    }
    const name = quote(own?.image || tileset.image);
    this.#context.warn(`Some tiles lie outside the image ${name}. Rockpool's own art is drawn instead.`);
    return undefined;
  }
}

function sheetRectangle(tileset: TiledTileset, id: number, imageWidth: number): SourceRectangle {
  const { tilewidth, tileheight, margin, spacing } = tileset;
  const columns = tileset.columns || Math.floor((imageWidth - margin + spacing) / (tilewidth + spacing));
  const x = margin + (id % columns) * (tilewidth + spacing);
  return [x, margin + Math.floor(id / columns) * (tileheight + spacing), tilewidth, tileheight];
}
