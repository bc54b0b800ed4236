import { Container, Sprite, type Texture } from "pixi.js";
import type { Theme } from "../../engine/map/mod.ts";
import { blankCanvas } from "../art/brush.ts";
import { LOOKS } from "../art/looks.ts";
import { mix } from "../art/palette.ts";
import { scatter } from "../art/scatter.ts";
import { paintShaft, paintVista, paintWater, VISTA_LAYERS, VISTA_WIDTH } from "../art/vista.ts";
import { type Atlas, textureOf } from "./atlas.ts";
import type { Size } from "./camera.ts";
import { Patchwork } from "./patchwork.ts";

/** How far each layer moves for each pixel that the camera does. */
const PARALLAX = [0.06, 0.14, 0.26];

const SHAFTS = 5;
const MINNOWS = 26;
const MOTES = 44;

function wrap(value: number, length: number): number {
  return value - Math.floor(value / length) * length;
}

/** The water behind everything: distant shapes, shafts of light, schools of minnows and drifting motes. */
export class Backdrop extends Container {
  readonly theme: Theme;
  readonly #water: Sprite;
  readonly #shaft: Texture = textureOf(paintShaft());
  readonly #layers: Container[] = [];
  readonly #shafts: Sprite[];
  readonly #minnows: Sprite[];
  readonly #motes: Sprite[];

  constructor(theme: Theme, atlas: Atlas) {
    super();
    this.theme = theme;
    const look = LOOKS[theme];
    const water = blankCanvas(320, 200);
    paintWater(water, look, 320, 200);
    this.#water = this.addChild(new Sprite(textureOf(water.canvas)));
    const scale = Math.min(1, atlas.detail * 0.4);
    const addLayer = (layer: number): void => {
      const canvas = paintVista(look, layer, scale);
      const pair = this.addChild(new Container());
      for (const x of [0, VISTA_WIDTH]) {
        const patch = pair.addChild(new Patchwork(canvas, 0));
        patch.position.set(x, -VISTA_LAYERS[layer].height);
        patch.scale.set(VISTA_WIDTH / canvas.width, VISTA_LAYERS[layer].height / canvas.height);
      }
      this.#layers.push(pair);
    };
    const addMany = (count: number, tint: string, texture: (index: number) => Texture): Sprite[] =>
      Array.from(
        { length: count },
        (_, index) => this.addChild(new Sprite({ texture: texture(index), tint, anchor: 0.5 })),
      );

    addLayer(0);
    this.#minnows = addMany(MINNOWS, mix(look.water[1], look.water[2], 0.45), () => atlas.token("minnow"));
    addLayer(1);
    this.#shafts = addMany(SHAFTS, look.light, () => this.#shaft);
    addLayer(2);
    this.#motes = addMany(MOTES, look.light, (index) => atlas.token(index % 4 ? "glow" : "bubble"));
  }

  /** Lays the backdrop out for a camera that is `x` and `y` map pixels from the middle of the map. */
  update(screen: Size, x: number, y: number, time: number): void {
    const unit = Math.max(screen.height / 760, screen.width / 1500);
    const [width, height] = [screen.width / unit, screen.height / unit];
    this.scale.set(unit);
    this.#water.setSize(width, height);
    this.#layers.forEach((layer, index) => {
      const left = (VISTA_WIDTH - width) / 2 - 120 + x * PARALLAX[index];
      // However far down the camera goes, the foot of a layer stays below the screen.
      layer.position.set(-wrap(left, VISTA_WIDTH), height + (1 - Math.tanh(y / 400)) * PARALLAX[index] * 260);
    });
    this.#shafts.forEach((shaft, index) => {
      const across = (index + scatter(index, 1) * 0.7) / SHAFTS * 0.9;
      shaft.anchor.y = 0;
      shaft.position.set(across * width - x * 0.04 + Math.sin(time * 0.21 + index * 2) * 26, -50);
      shaft.rotation = -0.12 - across * 0.3 + Math.sin(time * 0.17 + index) * 0.025;
      shaft.setSize(110 + scatter(index, 2) * 150, height * (0.8 + scatter(index, 3) * 0.25));
      shaft.alpha = (this.theme === "abyss" ? 0.12 : 0.2) + Math.sin(time * 0.5 + index * 2.3) * 0.07;
    });
    this.#minnows.forEach((minnow, index) => {
      const heading = index % 2 ? 1 : -1;
      const along = heading * (time * 24 + 420) + scatter(index, 4) * 190 - x * 0.1;
      const level = height * (0.3 + heading * 0.11) + scatter(index, 5) * 70 - y * 0.08;
      minnow.position.set(wrap(along, width + 500) - 250, level + Math.sin(along / 110) * 22);
      minnow.rotation = Math.cos(along / 110) * 0.2 + Math.sin(time * 7 + index) * 0.07;
      const size = 0.6 + scatter(index, 6) * 0.4;
      minnow.scale.set(heading * size, size);
      minnow.alpha = 0.55;
    });
    this.#motes.forEach((mote, index) => {
      const near = 0.25 + scatter(index, 7) * 0.45;
      const bubble = index % 4 === 0;
      const across = scatter(index, 8) * 2000 + time * 5 + Math.sin(time * 0.8 + index) * 9 - x * near;
      const down = scatter(index, 9) * 2000 - time * near * (bubble ? 70 : 12) - y * near;
      mote.position.set(wrap(across, width + 40) - 20, wrap(down, height + 40) - 20);
      mote.scale.set(near * (bubble ? 0.9 : 0.24));
      mote.alpha = bubble ? 0.35 : 0.45 + Math.sin(time * 1.1 + index * 3) * 0.25;
    });
  }

  override destroy(): void {
    const textures = [this.#water.texture, this.#shaft];
    super.destroy({ children: true });
    for (const texture of textures) texture.destroy(true);
  }
}
