import { Container, Sprite } from "pixi.js";
import { createCanvas } from "../art/canvas.ts";
import { textureOf } from "./atlas.ts";
import type { Size } from "./camera.ts";

const SECONDS = 1.6;

/** A red glow around the edge of the screen, which says that an environmental weapon is coming. */
export class WarningGlow extends Container<Sprite> {
  #age = SECONDS;

  constructor() {
    super({ visible: false });
    const brush = createCanvas(2, 64);
    const glow = brush.createLinearGradient(0, 0, 0, 64);
    for (const [at, color] of [[0, "#ff3048d0"], [0.4, "#ff304850"], [1, "#ff304800"]] as const) {
      glow.addColorStop(at, color);
    }
    brush.fillStyle = glow;
    brush.fillRect(0, 0, 2, 64);
    const texture = textureOf(brush.canvas);
    for (let side = 0; side < 4; side++) this.addChild(new Sprite({ texture, rotation: side * Math.PI / 2 }));
  }

  /** Starts the glow. One that is under way runs its course, so that a flood of warnings cannot strobe. */
  start(): void {
    if (this.#age >= SECONDS) this.#age = 0;
  }

  /** It throbs twice or, if `steady`, swells once. */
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
