/** Draws a red glow around the edge of the screen, which warns that an environmental weapon is coming. */
import { Container, Sprite } from "pixi.js";
import { createCanvas } from "../art/canvas.ts";
import { textureOf } from "./atlas.ts";
import type { Size } from "./camera.ts";

const SECONDS = 1.6;

/** Four gradient sprites, one along each edge of the screen. */
export class WarningGlow extends Container<Sprite> {
  #age = SECONDS;

  constructor() {
    super({ visible: false });
    const ctx = createCanvas(2, 64);
    const glow = ctx.createLinearGradient(0, 0, 0, 64);
    for (const [at, color] of [[0, "#ff3048d0"], [0.4, "#ff304850"], [1, "#ff304800"]] as const) {
      glow.addColorStop(at, color);
    }
    ctx.fillStyle = glow;
    ctx.fillRect(0, 0, 2, 64);
    const texture = textureOf(ctx.canvas);
    for (let side = 0; side < 4; side++) this.addChild(new Sprite({ texture, rotation: side * Math.PI / 2 }));
  }

  /**
   * Starts the glow. A glow that is under way is not restarted, so that many warnings cannot make the screen strobe.
   */
  start(): void {
    if (this.#age >= SECONDS) this.#age = 0;
  }

  /** Advances the glow, which pulses twice or, if `steady`, fades in and out once. */
  update({ width, height }: Size, seconds: number, steady: boolean): void {
    this.#age += seconds;
    this.visible = this.#age < SECONDS;
    if (!this.visible) return;
    this.alpha = Math.abs(Math.sin(this.#age / SECONDS * Math.PI * (steady ? 1 : 2))) * 0.7;
    const corners = [[0, 0], [width, 0], [width, height], [0, height]];
    this.children.forEach((edge, side) => {
      edge.position.set(corners[side][0], corners[side][1]);
      edge.setSize(side % 2 ? height : width, Math.min(width, height) * 0.07);
    });
  }

  override destroy(): void {
    super.destroy({ children: true, texture: true, textureSource: true });
  }
}
