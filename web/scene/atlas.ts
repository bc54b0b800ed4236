import { CanvasSource, Rectangle, Sprite, Texture } from "pixi.js";
import { type Context2D, createCanvas, type VectorImage, withTransform } from "../art/canvas.ts";
import { SHARED_IMAGES } from "../art/shared_images.ts";

const PAGE_SIZE = 1024;
const GAP = 2;

/** A texture of a whole canvas, with one unit to a pixel. */
export function textureOf(canvas: HTMLCanvasElement): Texture {
  return new Texture({ source: new CanvasSource({ resource: canvas, resolution: 1 }) });
}

/** Bakes drawings, as they are first asked for, onto a few shared pages, so that they are drawn in few batches. */
export class Atlas {
  /** How many texture pixels are baked for each unit of a drawing. */
  readonly detail: number;
  readonly #textures = new Map<string, Texture>();
  readonly #pages: { brush: Context2D; source: CanvasSource }[] = [];
  readonly #changed = new Set<CanvasSource>();
  #shelf = { x: 0, y: PAGE_SIZE, height: 0 };

  constructor(detail: number) {
    this.detail = detail;
  }

  /** The texture of a drawing. It has the drawing's own size, and its pivot as its default anchor. */
  texture(key: string, drawing: VectorImage): Texture {
    let texture = this.#textures.get(key);
    if (!texture) this.#textures.set(key, texture = this.#bake(drawing));
    return texture;
  }

  /** The texture of one of the shared pictures. */
  sharedTexture(name: keyof typeof SHARED_IMAGES): Texture {
    return this.texture(name, SHARED_IMAGES[name]);
  }

  /** A new sprite of one of the shared pictures. */
  sharedSprite(name: keyof typeof SHARED_IMAGES): Sprite {
    return new Sprite(this.sharedTexture(name));
  }

  /** Sends what was baked since the last call to the graphics card. */
  flush(): void {
    for (const source of this.#changed) source.update();
    this.#changed.clear();
  }

  destroy(): void {
    for (const { source } of this.#pages) source.destroy();
  }

  #bake(drawing: VectorImage): Texture {
    const [left, top, right, bottom] = drawing.box;
    const [width, height] = [right - left, bottom - top].map((side) => Math.ceil(side * this.detail));
    if (this.#shelf.x + width > PAGE_SIZE) this.#shelf = { x: 0, y: this.#shelf.y + this.#shelf.height, height: 0 };
    if (this.#shelf.y + height > PAGE_SIZE) {
      const brush = createCanvas(PAGE_SIZE, PAGE_SIZE);
      this.#pages.push({ brush, source: new CanvasSource({ resource: brush.canvas, resolution: 1 }) });
      this.#shelf = { x: 0, y: 0, height: 0 };
    }
    const { brush, source } = this.#pages[this.#pages.length - 1];
    const { x, y } = this.#shelf;
    this.#shelf = { x: x + width + GAP, y, height: Math.max(this.#shelf.height, height + GAP) };
    brush.save();
    brush.beginPath();
    brush.rect(x, y, width, height);
    brush.clip();
    withTransform(brush, x - left * this.detail, y - top * this.detail, () => drawing.paint(brush), 0, this.detail);
    brush.restore();
    this.#changed.add(source);
    const orig = new Rectangle(0, 0, width / this.detail, height / this.detail);
    const defaultAnchor = { x: -left / orig.width, y: -top / orig.height };
    return new Texture({ source, frame: new Rectangle(x, y, width, height), orig, defaultAnchor });
  }
}

/** Gives a sprite another texture from an atlas, along with its pivot. */
export function setAtlasTexture(sprite: Sprite, texture: Texture): void {
  if (sprite.texture === texture) return;
  sprite.texture = texture;
  sprite.anchor.set(texture.defaultAnchor?.x ?? 0.5, texture.defaultAnchor?.y ?? 0.5);
}
