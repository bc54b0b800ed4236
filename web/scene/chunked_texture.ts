/** Draws static art of any size by splitting it into square chunks, and baking each chunk as it comes into view. */
import { Container } from "pixi.js";
import { type Area, expand, multiples, overlaps } from "../art/area.ts";
import { type Context2D, createCanvas } from "../art/canvas.ts";
import { TrimmedSprite } from "./trimmed_sprite.ts";

/** The width and height of a chunk, in map pixels. */
export const CHUNK_SIZE = 256;

/** Once the chunks hold this many texture pixels, those that are far out of view are destroyed. */
const MAX_PIXELS = 24e6;

/** Extra texture pixels baked around each chunk, so that texture filtering leaves no seams. */
const GUTTER = 2;

/** Supplies the content of a {@link ChunkedTexture}. */
interface ChunkPainter {
  /**
   * How many texture pixels to bake for each map pixel of a chunk, as a multiple of 0.5. It is 0 for an empty chunk.
   */
  detailIn(chunk: Area): number;
  /** Paints an area, in map pixels. */
  paint(ctx: Context2D, area: Area): void;
}

/** A container of baked chunks, laid out in map pixels. */
export class ChunkedTexture extends Container {
  readonly #painter: ChunkPainter;
  readonly #chunks = new Map<string, { area: Area; sprite: TrimmedSprite | undefined }>();
  #pixels = 0;

  constructor(painter: ChunkPainter) {
    super({ isRenderGroup: true });
    this.#painter = painter;
  }

  /** Bakes every missing chunk that is in view. To spread the work over renders, it also bakes one nearby chunk. */
  update(view: Area): void {
    const near = expand(view, CHUNK_SIZE);
    let prefetchesLeft = 1;
    for (const top of multiples(CHUNK_SIZE, near.top - CHUNK_SIZE, near.bottom)) {
      for (const left of multiples(CHUNK_SIZE, near.left - CHUNK_SIZE, near.right)) {
        const key = `${left} ${top}`;
        if (this.#chunks.has(key)) continue;
        const area = { left, top, right: left + CHUNK_SIZE, bottom: top + CHUNK_SIZE };
        if (overlaps(area, view) || prefetchesLeft-- > 0) this.#chunks.set(key, { area, sprite: this.#bake(area) });
      }
    }
    for (const [key, { area, sprite }] of this.#chunks) {
      if (!sprite) continue;
      sprite.visible = overlaps(area, view);
      if (this.#pixels < MAX_PIXELS || overlaps(area, expand(near, 1))) continue;
      this.#pixels -= sprite.pixels;
      sprite.destroy();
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
    const ctx = createCanvas(side, side);
    ctx.setTransform(detail, 0, 0, detail, GUTTER - area.left * detail, GUTTER - area.top * detail);
    this.#painter.paint(ctx, expand(area, GUTTER / detail));
    const sprite = this.addChild(new TrimmedSprite(ctx.canvas, GUTTER));
    sprite.position.set(area.left, area.top);
    sprite.scale.set(1 / detail);
    this.#pixels += sprite.pixels;
    return sprite;
  }
}
