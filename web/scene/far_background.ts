/**
 * Draws the farthest part of the backdrop: the water's gradient, parallax layers of silhouettes, and shafts of light.
 */
import { Container, Sprite } from "pixi.js";
import { createCanvas } from "../art/canvas.ts";
import type { ThemeStyle } from "../art/theme_styles.ts";
import { hashRandom } from "../art/hash_random.ts";
import {
  BACKGROUND_LAYERS,
  BACKGROUND_WIDTH,
  paintBackgroundLayer,
  paintLightShaft,
  paintWater,
} from "../art/background.ts";
import { textureOf } from "./atlas.ts";
import { wrap } from "./interpolation.ts";
import type { Size } from "./camera.ts";
import { TrimmedSprite } from "./trimmed_sprite.ts";

/** How far each layer moves for each pixel that the camera does. */
const PARALLAX = [0.06, 0.14, 0.26];

const SHAFT_COUNT = 5;

/** The far background of one theme. */
export class FarBackground extends Container {
  readonly #water: Sprite;
  readonly #layers: Container[];
  readonly #shafts: Sprite[];
  readonly #brightness: number;

  /** `detail` is the number of texture pixels that are baked for each unit of the silhouette layers. */
  constructor(style: ThemeStyle, detail: number) {
    super();
    const water = createCanvas(640, 400);
    paintWater(water, style, 640, 400);
    this.#water = new Sprite(textureOf(water.canvas));
    this.#layers = BACKGROUND_LAYERS.map(({ height }, layer) => {
      const canvas = paintBackgroundLayer(style, layer, detail);
      const pair = new Container();
      for (const x of [0, BACKGROUND_WIDTH]) {
        const patch = pair.addChild(new TrimmedSprite(canvas, 0));
        patch.position.set(x, -height);
        patch.scale.set(BACKGROUND_WIDTH / canvas.width, height / canvas.height);
      }
      return pair;
    });
    const shaft = { texture: textureOf(paintLightShaft()), tint: style.light, anchor: { x: 0.5, y: 0 } };
    this.#shafts = Array.from({ length: SHAFT_COUNT }, () => new Sprite(shaft));
    this.#brightness = style.theme === "abyss" ? 0.12 : 0.2;
    const [far, middle, near] = this.#layers;
    this.addChild(this.#water, far, middle, ...this.#shafts, near);
  }

  /**
   * Lays out the layers to fill the screen. `unit` is the number of CSS pixels in a background unit, and `x` and `y`
   * are the camera's offset from the middle of the map.
   */
  update(screen: Size, unit: number, x: number, y: number, time: number): void {
    const [width, height] = [screen.width / unit, screen.height / unit];
    this.scale.set(unit);
    this.#water.setSize(width, height);
    this.#layers.forEach((layer, index) => {
      const left = (BACKGROUND_WIDTH - width) / 2 - 120 + x * PARALLAX[index];
      // However far down the camera goes, the bottom edge of a layer stays below the screen.
      layer.position.set(-wrap(left, BACKGROUND_WIDTH), height + (1 - Math.tanh(y / 400)) * PARALLAX[index] * 260);
    });
    this.#shafts.forEach((shaft, index) => {
      const across = (index + hashRandom(index, 1) * 0.7) / SHAFT_COUNT * 0.9;
      shaft.position.set(across * width - Math.tanh(x / 900) * 40 + Math.sin(time * 0.21 + index * 2) * 26, -50);
      shaft.rotation = -0.12 - across * 0.3 + Math.sin(time * 0.17 + index) * 0.025;
      shaft.setSize(
        (110 + hashRandom(index, 2) * 150) * Math.min(1, width / 900),
        height * (0.8 + hashRandom(index, 3) * 0.25),
      );
      shaft.alpha = this.#brightness + Math.sin(time * 0.5 + index * 2.3) * 0.07;
    });
  }

  override destroy(): void {
    const textures = [this.#water.texture, this.#shafts[0].texture];
    super.destroy({ children: true });
    for (const texture of textures) texture.destroy(true);
  }
}
