/**
 * Draws a canvas as rectangles that skip its transparent parts. Transparent pixels cost as much to draw as any others,
 * and most of a scenery layer is transparent.
 */
import { Container, Rectangle, Sprite, Texture } from "pixi.js";
import { textureOf } from "./atlas.ts";

/** A container with a sprite for each painted rectangle. Its units are the canvas's pixels. */
export class TrimmedSprite extends Container {
  /** How many pixels of texture it holds. */
  readonly pixels: number;
  readonly #whole: Texture | undefined;

  /** The outer `gutter` pixels of the canvas are not shown. They are there for texture filtering to blend with. */
  constructor(canvas: HTMLCanvasElement, gutter: number) {
    super();
    const strips = paintedStrips(canvas, gutter);
    this.pixels = strips.length > 0 ? canvas.width * canvas.height : 0;
    if (strips.length === 0) return;
    this.#whole = textureOf(canvas);
    for (const frame of strips) {
      const texture = new Texture({ source: this.#whole.source, frame });
      this.addChild(new Sprite({ texture, x: frame.x - gutter, y: frame.y - gutter }));
    }
  }

  override destroy(): void {
    super.destroy({ children: true });
    this.#whole?.destroy(true);
  }
}

const BLOCK_SIZE = 32;

function paintedStrips(canvas: HTMLCanvasElement, gutter: number): Rectangle[] {
  const { width, height } = canvas;
  const pixels = new Uint32Array(canvas.getContext("2d")?.getImageData(0, 0, width, height).data.buffer ?? []);
  // The pixels just outside the block count too, because texture filtering spreads them into it.
  const isPainted = (left: number, top: number): boolean => {
    const [right, bottom] = [Math.min(width, left + BLOCK_SIZE + 1), Math.min(height, top + BLOCK_SIZE + 1)];
    for (let y = Math.max(0, top - 1); y < bottom; y++) {
      for (let x = Math.max(0, left - 1); x < right; x++) if (pixels[y * width + x] !== 0) return true;
    }
    return false;
  };
  const [right, bottom] = [width - gutter, height - gutter];
  const strips: Rectangle[] = [];
  for (let y = gutter; y < bottom; y += BLOCK_SIZE) {
    for (let x = gutter; x < right; x += BLOCK_SIZE) {
      const left = x;
      while (x < right && isPainted(x, y)) x += BLOCK_SIZE;
      if (x === left) continue;
      const strip = new Rectangle(left, y, Math.min(x, right) - left, Math.min(BLOCK_SIZE, bottom - y));
      const above = strips.find((other) => other.x === left && other.width === strip.width && other.bottom === y);
      if (above) above.height += strip.height;
      else strips.push(strip);
    }
  }
  return strips;
}
