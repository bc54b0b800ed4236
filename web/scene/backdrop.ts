/** Draws the water behind the map: the far background, with schools of minnows and drifting specks in front of it. */
import { Container, type Renderer, RenderTexture, Sprite } from "pixi.js";
import type { Theme } from "../../engine/map/mod.ts";
import { THEME_STYLES } from "../art/theme_styles.ts";
import { mix } from "../art/palette.ts";
import { hashRandom } from "../art/hash_random.ts";
import type { Atlas } from "./atlas.ts";
import { wrap } from "./interpolation.ts";
import type { Size } from "./camera.ts";
import { FarBackground } from "./far_background.ts";

const MINNOW_COUNT = 26;
const SPECK_COUNT = 44;

/** How far the flattened far background can move each way, in CSS pixels. */
const MAX_PAN = 48;

/** The backdrop of one theme. It is drawn in screen space, and moves with the camera only for parallax. */
export class Backdrop extends Container {
  readonly theme: Theme;
  readonly #farBackground: FarBackground;
  readonly #flattened: { renderer: Renderer; sprite: Sprite } | undefined;
  readonly #nearLayer: Container;
  readonly #minnows: Sprite[];
  readonly #specks: Sprite[];

  /**
   * The layers of the far background cover the screen four times over, which is most of the cost of a render without a
   * GPU. If `softwareRenderer` is given, they are flattened into one texture, which moves as a whole.
   */
  constructor(theme: Theme, atlas: Atlas, softwareRenderer: Renderer | undefined) {
    super();
    this.theme = theme;
    const style = THEME_STYLES[theme];
    this.#farBackground = new FarBackground(style, Math.min(1, atlas.detail * 0.4));
    this.#flattened = softwareRenderer && { renderer: softwareRenderer, sprite: new Sprite({ blendMode: "none" }) };
    this.addChild(this.#flattened?.sprite ?? this.#farBackground);
    this.#nearLayer = this.addChild(new Container());
    this.#minnows = Array.from({ length: MINNOW_COUNT }, () => this.#nearLayer.addChild(atlas.sharedSprite("minnow")));
    this.#specks = Array.from({ length: SPECK_COUNT }, (_, index) => {
      return this.#nearLayer.addChild(atlas.sharedSprite(index % 4 ? "glow" : "bubble"));
    });
    for (const minnow of this.#minnows) minnow.tint = mix(style.water[1], style.water[2], 0.45);
    for (const speck of this.#specks) speck.tint = style.light;
  }

  /** Lays the backdrop out for a camera that is `x` and `y` map pixels from the middle of the map. */
  update(screen: Size, x: number, y: number, time: number): void {
    const unit = Math.max(screen.height / 760, screen.width / 1500);
    const [width, height] = [screen.width / unit, screen.height / unit];
    if (this.#flattened) this.#updateFlattened(this.#flattened.renderer, this.#flattened.sprite, screen, unit, x, y);
    else this.#farBackground.update(screen, unit, x, y, time);
    this.#nearLayer.scale.set(unit);
    this.#minnows.forEach((minnow, index) => {
      const heading = index % 2 ? 1 : -1;
      const along = heading * (time * 24 + 420) + hashRandom(index, 4) * 190 - x * 0.1;
      const level = height * (0.3 + heading * 0.11) + hashRandom(index, 5) * 70 - y * 0.08;
      minnow.position.set(wrap(along, width + 500) - 250, level + Math.sin(along / 110) * 22);
      minnow.rotation = Math.cos(along / 110) * 0.2 + Math.sin(time * 7 + index) * 0.07;
      const size = 0.6 + hashRandom(index, 6) * 0.4;
      minnow.scale.set(heading * size, size);
      minnow.alpha = 0.55;
    });
    this.#specks.forEach((speck, index) => {
      const near = 0.25 + hashRandom(index, 7) * 0.45;
      const bubble = index % 4 === 0;
      const across = hashRandom(index, 8) * 2000 + time * 5 + Math.sin(time * 0.8 + index) * 9 - x * near;
      const down = hashRandom(index, 9) * 2000 - time * near * (bubble ? 70 : 12) - y * near;
      speck.position.set(wrap(across, width + 40) - 20, wrap(down, height + 40) - 20);
      speck.scale.set(near * (bubble ? 0.9 : 0.24));
      speck.alpha = bubble ? 0.35 : 0.45 + Math.sin(time * 1.1 + index * 3) * 0.25;
    });
  }

  override destroy(): void {
    this.#flattened?.sprite.destroy({ texture: true, textureSource: true });
    this.#farBackground.destroy();
    super.destroy({ children: true });
  }

  #updateFlattened(renderer: Renderer, sprite: Sprite, screen: Size, unit: number, x: number, y: number): void {
    const size = { width: screen.width + MAX_PAN * 2, height: screen.height + MAX_PAN * 2 };
    const stale = sprite.texture;
    if (stale.width !== size.width || stale.height !== size.height) {
      sprite.texture = RenderTexture.create({ ...size, scaleMode: "nearest" });
      if (stale instanceof RenderTexture) stale.destroy(true);
      this.#farBackground.update(size, unit, 0, 0, 0);
      renderer.render({ container: this.#farBackground, target: sprite.texture });
    }
    sprite.position.set(...[x, y].map((pan) => Math.round(-MAX_PAN * (1 + Math.tanh(pan / 400)))));
  }
}
