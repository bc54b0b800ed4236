import { Container } from "pixi.js";
import { type Area, grow, multiples, overlaps } from "../art/area.ts";
import { blankCanvas, type Brush } from "../art/brush.ts";
import { Patchwork } from "./patchwork.ts";

/** The side of one square of a mosaic, in map pixels. */
export const SQUARE = 256;

/** Past this many texture pixels, squares that are out of sight are let go. */
const MOST_PIXELS = 24e6;

const GUTTER = 2;

/** What a mosaic shows. */
interface Mural {
  /** How many texture pixels to bake for each map pixel in a square, in halves. 0 if there is nothing in it. */
  detailIn(square: Area): number;
  /** Paints an area, in map pixels. */
  paint(brush: Brush, area: Area): void;
}

/** Shows still art of any size, by baking the squares of it that come into view. */
export class Mosaic extends Container {
  readonly #mural: Mural;
  readonly #squares = new Map<string, { area: Area; patch: Patchwork | undefined }>();
  #pixels = 0;

  constructor(mural: Mural) {
    super({ isRenderGroup: true });
    this.#mural = mural;
  }

  /** Bakes whatever is in view and, to spread the work, one square that soon may be. */
  reveal(view: Area): void {
    const near = grow(view, SQUARE);
    let spare = 1;
    for (const top of multiples(SQUARE, near.top - SQUARE, near.bottom)) {
      for (const left of multiples(SQUARE, near.left - SQUARE, near.right)) {
        const key = `${left} ${top}`;
        if (this.#squares.has(key)) continue;
        const area = { left, top, right: left + SQUARE, bottom: top + SQUARE };
        if (overlaps(area, view) || spare-- > 0) this.#squares.set(key, { area, patch: this.#bake(area) });
      }
    }
    for (const [key, { area, patch }] of this.#squares) {
      if (!patch) continue;
      patch.visible = overlaps(area, view);
      if (this.#pixels < MOST_PIXELS || overlaps(area, grow(near, 1))) continue;
      this.#pixels -= patch.pixels;
      patch.destroy();
      this.#squares.delete(key);
    }
  }

  override destroy(): void {
    super.destroy({ children: true });
  }

  #bake(area: Area): Patchwork | undefined {
    const detail = this.#mural.detailIn(area);
    if (detail === 0) return undefined;
    const side = SQUARE * detail + GUTTER * 2;
    const brush = blankCanvas(side, side);
    brush.setTransform(detail, 0, 0, detail, GUTTER - area.left * detail, GUTTER - area.top * detail);
    this.#mural.paint(brush, grow(area, GUTTER / detail));
    const patch = this.addChild(new Patchwork(brush.canvas, GUTTER));
    patch.position.set(area.left, area.top);
    patch.scale.set(1 / detail);
    this.#pixels += patch.pixels;
    return patch;
  }
}
