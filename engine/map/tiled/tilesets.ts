import { quote } from "../../text/mod.ts";
import type { SourceRectangle } from "../scenery.ts";
import type { Reading } from "./reading.ts";
import { keyword, parseFlag, type TiledTileset, type TilesetReference, TilesetSchema } from "./schema.ts";

/** The bits of a gid that mirror its tile. A fourth, for hexagonal maps, means nothing here. */
export const FLIP = { x: 2 ** 31, y: 2 ** 30, diagonal: 2 ** 29 } as const;
const NUMBER_BITS = 2 ** 28 - 1;

/** What a gid stands for. */
export interface Tile {
  /** Its number in its tileset. */
  readonly id: number;
  readonly class: string;
  readonly jumpThrough: boolean;
  readonly tileset: TiledTileset | undefined;
  /** The part of an image that shows it, unless the image is missing or is only for the editor. */
  art(): { readonly key: string; readonly source: SourceRectangle } | undefined;
}

interface Entry {
  readonly firstGid: number;
  /** The file that the tileset's image paths start from. */
  readonly path: string;
  readonly tileset: TiledTileset | undefined;
  readonly listed: ReadonlyMap<number, TiledTileset["tiles"][number]>;
}

/** The tilesets of a map or a template. Only the images of tiles that are drawn get opened. */
export class Tilesets {
  readonly #reading: Reading;
  readonly #entries: readonly Entry[];

  /** `parsed` is shared within a map, so that a large tileset is checked once however often it is named. */
  constructor(
    reading: Reading,
    from: string,
    references: readonly TilesetReference[],
    readonly parsed = new Map<unknown, Pick<Entry, "tileset" | "listed">>(),
  ) {
    this.#reading = reading;
    this.#entries = references.map((reference) => this.#load(from, reference)).sort((a, b) => b.firstGid - a.firstGid);
  }

  tile(gid: number): Tile {
    const number = gid & NUMBER_BITS;
    const entry = this.#entries.find(({ firstGid }) => firstGid <= number);
    const id = number - (entry?.firstGid ?? 0);
    const listed = entry?.listed.get(id);
    const tileClass = listed?.class || listed?.type || "";
    return {
      id,
      class: tileClass,
      jumpThrough: parseFlag(listed?.properties.get("jumpthrough")) ?? keyword(tileClass) === "jumpthrough",
      tileset: entry?.tileset,
      art: () => entry && this.#art(entry, id),
    };
  }

  #load(from: string, reference: TilesetReference): Entry {
    const { source, firstgid } = reference;
    const path = source ? this.#reading.source.resolve(from, source) : from;
    const outcome = "Its tiles are drawn in Rockpool's own art, and none of them is jump-through.";
    const document = source ? this.#reading.document(path, outcome) : reference;
    if (!this.parsed.has(document)) {
      const place = source ? `the tileset ${quote(source)}` : `the tileset that starts at tile ${firstgid}`;
      const tileset = document === undefined ? undefined : this.#reading.check(TilesetSchema, document, place);
      this.parsed.set(document, { tileset, listed: new Map(tileset?.tiles.map((tile) => [tile.id, tile])) });
    }
    return { firstGid: firstgid, path, ...this.parsed.get(document)! };
  }

  #art({ tileset, listed, path }: Entry, id: number): ReturnType<Tile["art"]> {
    if (!tileset || parseFlag(tileset.properties.get("placeholder"))) return undefined;
    const own = listed.get(id);
    const image = this.#reading.image(path, own?.image || tileset.image);
    if (!image) return undefined;
    const source: SourceRectangle = own?.image
      ? [own.x, own.y, own.width || image.width, own.height || image.height]
      : placeInSheet(tileset, id, image.width);
    const [x, y, width, height] = source;
    if (width > 0 && height > 0 && x + width <= image.width && y + height <= image.height) {
      return { key: image.key, source };
    }
    const name = quote(own?.image || tileset.image);
    this.#reading.warn(`Some tiles lie outside the image ${name}. Rockpool's own art is drawn instead.`);
    return undefined;
  }
}

function placeInSheet(tileset: TiledTileset, id: number, imageWidth: number): SourceRectangle {
  const { tilewidth, tileheight, margin, spacing } = tileset;
  const columns = tileset.columns || Math.floor((imageWidth - margin + spacing) / (tilewidth + spacing));
  const x = margin + (id % columns) * (tilewidth + spacing);
  return [x, margin + Math.floor(id / columns) * (tileheight + spacing), tilewidth, tileheight];
}
