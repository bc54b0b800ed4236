/** Draws a map's scenery: its terrain, its decorations and its own image layers. */
import { Container, Sprite } from "pixi.js";
import type { Scenery } from "../../engine/map/mod.ts";
import { type Area, expand, overlaps } from "../art/area.ts";
import { DECORATION_TYPES, decorationArt, decorationsOf } from "../art/decorations.ts";
import { THEME_STYLES } from "../art/theme_styles.ts";
import { Ground, OVERHANG, paintTerrain } from "../art/terrain/mod.ts";
import type { Atlas } from "./atlas.ts";
import { clamp } from "./interpolation.ts";
import { loadImage } from "./load_image.ts";
import { ChunkedTexture } from "./chunked_texture.ts";
import { ImageLayer } from "./image_layer.ts";

const MAX_DECORATIONS = 2000;

/** Ground more than this many pixels outside the map is only seen when zoomed out, and is baked at low detail. */
const DETAILED_MARGIN = 192;

/**
 * Lowers `detail`, in steps of 0.5 and no further than 1, until `mapPixels` bake to at most 16 million texture pixels.
 */
function limitDetail(mapPixels: number, detail: number): number {
  return clamp(Math.floor(Math.sqrt(16e6 / mapPixels) * 2) / 2, 1, detail);
}

/** The display objects of one map. */
export class SceneryRenderer {
  /** The scenery has three depths, so that sprites and fish can be drawn between them. */
  readonly back = new Container();
  readonly middle = new Container();
  readonly front = new Container();
  readonly #terrain: ChunkedTexture;
  readonly #layers: ImageLayer[] = [];
  readonly #swaying: { sprite: Sprite; sway: number }[] = [];

  constructor(scenery: Scenery, imageUrl: (image: string) => string, atlas: Atlas) {
    const style = THEME_STYLES[scenery.theme];
    const ground = new Ground(scenery.terrain);
    const detailed = expand(ground.area, DETAILED_MARGIN);
    const detail = limitDetail(
      (scenery.width + DETAILED_MARGIN * 2) * (scenery.height + DETAILED_MARGIN * 2),
      atlas.detail,
    );
    const decorations = this.middle.addChild(new Container());
    this.#terrain = this.middle.addChild(
      new ChunkedTexture({
        detailIn: (square) => ground.isClear(expand(square, OVERHANG)) ? 0 : overlaps(square, detailed) ? detail : 1,
        paint: (ctx, area) => paintTerrain(ctx, style, ground, area),
      }),
    );
    for (const decoration of decorationsOf(scenery).slice(0, MAX_DECORATIONS)) {
      const { key, image, scaleX, scaleY } = decorationArt(style, decoration);
      const sprite = decorations.addChild(new Sprite(atlas.texture(`${style.theme} ${key}`, image)));
      sprite.position.set(decoration.x, decoration.y);
      sprite.scale.set(scaleX, scaleY);
      const { sway } = DECORATION_TYPES[decoration.kind];
      if (sway > 0) this.#swaying.push({ sprite, sway });
    }
    void this.#addImageLayers(scenery, imageUrl);
  }

  /** Bakes the scenery that is in view, and sways the plants. */
  update(view: Area, time: number): void {
    this.#terrain.update(view);
    for (const layer of this.#layers) layer.update(view);
    for (const { sprite, sway } of this.#swaying) sprite.skew.x = Math.sin(time * 1.3 + sprite.x / 70) * sway;
  }

  destroy(): void {
    for (const depth of [this.back, this.middle, this.front]) depth.destroy({ children: true });
  }

  async #addImageLayers(scenery: Scenery, imageUrl: (image: string) => string): Promise<void> {
    const images = await Promise.all(scenery.images.map((image) => loadImage(imageUrl(image))));
    if (this.middle.destroyed) return;
    const detail = Math.floor(limitDetail(scenery.width * scenery.height * scenery.layers.length, 2));
    for (const layer of scenery.layers) {
      this.#layers.push(this[layer.depth].addChild(new ImageLayer(layer, images, detail)));
    }
  }
}
