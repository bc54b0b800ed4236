import { Container } from "pixi.js";
import { type Area, expand, multiples, overlaps } from "../art/area.ts";
import { type Context2D, createCanvas } from "../art/canvas.ts";
import { TrimmedSprite } from "./trimmed_sprite.ts";

/** The side of one square of a mosaic, in map pixels. */
export const CHUNK_SIZE = 256;

/** Past this many texture pixels, squares that are out of sight are let go. */
const MAX_PIXELS = 24e6;

const GUTTER = 2;

/** What a mosaic shows. */
interface ChunkPainter {
  /** How many texture pixels to bake for each map pixel in a square, in halves. 0 if there is nothing in it. */
  detailIn(chunk: Area): number;
  /** Paints an area, in map pixels. */
  paint(brush: Context2D, area: Area): void;
}

/** Shows still art of any size, by baking the squares of it that come into view. */
export class ChunkedTexture extends Container {
  readonly #painter: ChunkPainter;
  readonly #chunks = new Map<string, { area: Area; patch: TrimmedSprite | undefined }>();
  #pixels = 0;

  constructor(painter: ChunkPainter) {
    super({ isRenderGroup: true });
    this.#painter = painter;
  }

  /** Bakes whatever is in view and, to spread the work, one square that soon may be. */
  update(view: Area): void {
    const near = expand(view, CHUNK_SIZE);
    let prefetchesLeft = 1;
    for (const top of multiples(CHUNK_SIZE, near.top - CHUNK_SIZE, near.bottom)) {
      for (const left of multiples(CHUNK_SIZE, near.left - CHUNK_SIZE, near.right)) {
        const key = `${left} ${top}`;
        if (this.#chunks.has(key)) continue;
        const area = { left, top, right: left + CHUNK_SIZE, bottom: top + CHUNK_SIZE };
        if (overlaps(area, view) || prefetchesLeft-- > 0) this.#chunks.set(key, { area, patch: this.#bake(area) });
      }
    }
    for (const [key, { area, patch }] of this.#chunks) {
      if (!patch) continue;
      patch.visible = overlaps(area, view);
      if (this.#pixels < MAX_PIXELS || overlaps(area, expand(near, 1))) continue;
      this.#pixels -= patch.pixels;
      patch.destroy();
      this.#chunks.delete(key);
    }
  }

  override destroy(): void {
    super.destroy({ children: true });
  }

  #bake(area: Area): TrimmedSprite | undefined {
    const detail = this.#painter.detailIn(area);
    if (detail === 0) return undefined;
    const side = CHUNK_SIZE * detail + GUTTER * 2;
    const brush = createCanvas(side, side);
    brush.setTransform(detail, 0, 0, detail, GUTTER - area.left * detail, GUTTER - area.top * detail);
    this.#painter.paint(brush, expand(area, GUTTER / detail));
    const patch = this.addChild(new TrimmedSprite(brush.canvas, GUTTER));
    patch.position.set(area.left, area.top);
    patch.scale.set(1 / detail);
    this.#pixels += patch.pixels;
    return patch;
  }
}
