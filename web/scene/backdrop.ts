import { Container, type Renderer, RenderTexture, Sprite } from "pixi.js";
import type { Theme } from "../../engine/map/mod.ts";
import { LOOKS } from "../art/looks.ts";
import { mix } from "../art/palette.ts";
import { scatter } from "../art/scatter.ts";
import type { Atlas } from "./atlas.ts";
import { wrap } from "./blend.ts";
import type { Size } from "./camera.ts";
import { Distance } from "./distance.ts";

const MINNOWS = 26;
const MOTES = 44;

/** How far a flattened distance can slide each way, in CSS pixels. */
const SLACK = 48;

/** The water behind everything: the distance, with schools of minnows and drifting motes before it. */
export class Backdrop extends Container {
  readonly theme: Theme;
  readonly #distance: Distance;
  readonly #flat: { renderer: Renderer; sprite: Sprite } | undefined;
  readonly #drifters: Container;
  readonly #minnows: Sprite[];
  readonly #motes: Sprite[];

  /**
   * The layers of the distance cover the screen four times over, which is most of a frame's work for a `slowRenderer`.
   * If one is given, they are flattened into a single picture that slides as one.
   */
  constructor(theme: Theme, atlas: Atlas, slowRenderer: Renderer | undefined) {
    super();
    this.theme = theme;
    const look = LOOKS[theme];
    this.#distance = new Distance(look, Math.min(1, atlas.detail * 0.4));
    this.#flat = slowRenderer && { renderer: slowRenderer, sprite: new Sprite({ blendMode: "none" }) };
    this.addChild(this.#flat?.sprite ?? this.#distance);
    this.#drifters = this.addChild(new Container());
    this.#minnows = Array.from({ length: MINNOWS }, () => this.#drifters.addChild(atlas.sprite("minnow")));
    this.#motes = Array.from({ length: MOTES }, (_, index) => {
      return this.#drifters.addChild(atlas.sprite(index % 4 ? "glow" : "bubble"));
    });
    for (const minnow of this.#minnows) minnow.tint = mix(look.water[1], look.water[2], 0.45);
    for (const mote of this.#motes) mote.tint = look.light;
  }

  /** Lays the backdrop out for a camera that is `x` and `y` map pixels from the middle of the map. */
  update(screen: Size, x: number, y: number, time: number): void {
    const unit = Math.max(screen.height / 760, screen.width / 1500);
    const [width, height] = [screen.width / unit, screen.height / unit];
    if (this.#flat) this.#slide(this.#flat.renderer, this.#flat.sprite, screen, unit, x, y);
    else this.#distance.update(screen, unit, x, y, time);
    this.#drifters.scale.set(unit);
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
    this.#flat?.sprite.destroy({ texture: true, textureSource: true });
    this.#distance.destroy();
    super.destroy({ children: true });
  }

  #slide(renderer: Renderer, sprite: Sprite, screen: Size, unit: number, x: number, y: number): void {
    const size = { width: screen.width + SLACK * 2, height: screen.height + SLACK * 2 };
    const stale = sprite.texture;
    if (stale.width !== size.width || stale.height !== size.height) {
      sprite.texture = RenderTexture.create({ ...size, scaleMode: "nearest" });
      if (stale instanceof RenderTexture) stale.destroy(true);
      this.#distance.update(size, unit, 0, 0, 0);
      renderer.render({ container: this.#distance, target: sprite.texture });
    }
    sprite.position.set(...[x, y].map((pan) => Math.round(-SLACK * (1 + Math.tanh(pan / 400)))));
  }
}
