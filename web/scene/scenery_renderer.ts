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

/** Ground that is further than this outside the map is seen only from afar, and is baked coarsely. */
const DETAILED_MARGIN = 192;

/** The detail, in halves, at which this many map pixels bake to a tolerable amount of texture. */
function limitDetail(mapPixels: number, detail: number): number {
  return clamp(Math.floor(Math.sqrt(16e6 / mapPixels) * 2) / 2, 1, detail);
}

/** Everything that a map shows: terrain, decorations and the map's own images. */
export class SceneryRenderer {
  /** The three depths at which it is drawn, for sprites and fish to go between. */
  readonly back = new Container();
  readonly middle = new Container();
  readonly front = new Container();
  readonly #terrain: ChunkedTexture;
  readonly #layers: ImageLayer[] = [];
  readonly #swaying: { sprite: Sprite; sway: number }[] = [];

  constructor(scenery: Scenery, imageUrl: (image: string) => string, atlas: Atlas) {
    const look = THEME_STYLES[scenery.theme];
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
        paint: (brush, area) => paintTerrain(brush, look, ground, area),
      }),
    );
    for (const decoration of decorationsOf(scenery).slice(0, MAX_DECORATIONS)) {
      const { key, drawing, scaleX, scaleY } = decorationArt(look, decoration);
      const sprite = decorations.addChild(new Sprite(atlas.texture(`${look.theme} ${key}`, drawing)));
      sprite.position.set(decoration.x, decoration.y);
      sprite.scale.set(scaleX, scaleY);
      const { sway } = DECORATION_TYPES[decoration.kind];
      if (sway > 0) this.#swaying.push({ sprite, sway });
    }
    void this.#addImageLayers(scenery, imageUrl);
  }

  /** Readies what is in view, and bends the plants to the current. */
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
