/** A texture atlas. It bakes vector images on first use onto a few shared pages, so that they draw in few batches. */
import { CanvasSource, Rectangle, Sprite, Texture } from "pixi.js";
import { type Context2D, createCanvas, type VectorImage, withTransform } from "../art/canvas.ts";
import { SHARED_IMAGES } from "../art/shared_images.ts";

const PAGE_SIZE = 1024;
const GAP = 2;

/** Makes a texture of a whole canvas, with one texture unit for each canvas pixel. */
export function textureOf(canvas: HTMLCanvasElement): Texture {
  return new Texture({ source: new CanvasSource({ resource: canvas, resolution: 1 }) });
}

/** Packs images onto each page in rows ("shelves"), and starts a new page when one is full. */
export class Atlas {
  /** How many texture pixels are baked for each unit of a vector image. */
  readonly detail: number;
  readonly #textures = new Map<string, Texture>();
  readonly #pages: { ctx: Context2D; source: CanvasSource }[] = [];
  readonly #changed = new Set<CanvasSource>();
  #shelf = { x: 0, y: PAGE_SIZE, height: 0 };

  constructor(detail: number) {
    this.detail = detail;
  }

  /**
   * Returns the texture cached under `key`, baking `image` if there is none. The texture has the image's own size, and
   * the image's pivot as its default anchor.
   */
  texture(key: string, image: VectorImage): Texture {
    let texture = this.#textures.get(key);
    if (!texture) this.#textures.set(key, texture = this.#bake(image));
    return texture;
  }

  /** Returns the texture of one of the `SHARED_IMAGES`. */
  sharedTexture(name: keyof typeof SHARED_IMAGES): Texture {
    return this.texture(name, SHARED_IMAGES[name]);
  }

  /** Creates a sprite of one of the `SHARED_IMAGES`. */
  sharedSprite(name: keyof typeof SHARED_IMAGES): Sprite {
    return new Sprite(this.sharedTexture(name));
  }

  /** Uploads to the GPU the pages that have changed since the last call. */
  flush(): void {
    for (const source of this.#changed) source.update();
    this.#changed.clear();
  }

  destroy(): void {
    for (const { source } of this.#pages) source.destroy();
  }

  #bake(image: VectorImage): Texture {
    const [left, top, right, bottom] = image.box;
    const [width, height] = [right - left, bottom - top].map((side) => Math.ceil(side * this.detail));
    if (this.#shelf.x + width > PAGE_SIZE) this.#shelf = { x: 0, y: this.#shelf.y + this.#shelf.height, height: 0 };
    if (this.#shelf.y + height > PAGE_SIZE) {
      const ctx = createCanvas(PAGE_SIZE, PAGE_SIZE);
      this.#pages.push({ ctx, source: new CanvasSource({ resource: ctx.canvas, resolution: 1 }) });
      this.#shelf = { x: 0, y: 0, height: 0 };
    }
    const { ctx, source } = this.#pages[this.#pages.length - 1];
    const { x, y } = this.#shelf;
    this.#shelf = { x: x + width + GAP, y, height: Math.max(this.#shelf.height, height + GAP) };
    ctx.save();
    ctx.beginPath();
    ctx.rect(x, y, width, height);
    ctx.clip();
    withTransform(ctx, x - left * this.detail, y - top * this.detail, () => image.paint(ctx), 0, this.detail);
    ctx.restore();
    this.#changed.add(source);
    const orig = new Rectangle(0, 0, width / this.detail, height / this.detail);
    const defaultAnchor = { x: -left / orig.width, y: -top / orig.height };
    return new Texture({ source, frame: new Rectangle(x, y, width, height), orig, defaultAnchor });
  }
}

/** Sets a sprite's texture to one from an atlas, and its anchor to that texture's pivot. */
export function setAtlasTexture(sprite: Sprite, texture: Texture): void {
  if (sprite.texture === texture) return;
  sprite.texture = texture;
  sprite.anchor.set(texture.defaultAnchor?.x ?? 0.5, texture.defaultAnchor?.y ?? 0.5);
}
