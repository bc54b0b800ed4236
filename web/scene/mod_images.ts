/** Loads the images that mods ship, and bakes them into textures at the sizes at which they are drawn. */
import { Rectangle, Texture } from "pixi.js";
import type { AssetId } from "../../engine/protocol/frame.ts";
import { createCanvas } from "../art/canvas.ts";
import { textureOf } from "./atlas.ts";
import { clamp, wrap } from "./interpolation.ts";
import type { Size } from "./camera.ts";
import { loadImage } from "./load_image.ts";
import { viewBoxSize } from "./svg_size.ts";

const MAX_TEXTURE_SIDE = 4096;
const MAX_FRAMES = 256;

/** Once this many texture pixels are in use, further images are baked at a low resolution. */
const MAX_PIXELS = 32e6;

/** A bitmap no taller than this is assumed to be pixel art, and is enlarged without smoothing. */
const MAX_PIXEL_ART_HEIGHT = 96;

/** One image of a mod. To stay sharp, it is baked again for each power-of-two scale at which it is drawn. */
export class ModImage {
  state: "loading" | "ready" | "missing" = "loading";
  /** The natural size of the whole image, once it is ready. */
  size: Size = { width: 1, height: 1 };
  readonly #reservePixels: (pixels: number) => boolean;
  readonly #bakes = new Map<number, Texture>();
  readonly #frames = new Map<number, Texture>();
  /** The last result of `texture`, cached because many sprites in a row often ask for the same one. */
  #last: { frames: number; frame: number; detail: number; texture: Texture } | undefined;
  #image: HTMLImageElement | undefined;
  #vector = false;

  constructor(reservePixels: (pixels: number) => boolean) {
    this.#reservePixels = reservePixels;
  }

  async load(url: string, vector: boolean): Promise<void> {
    const [image, svg] = await Promise.all([
      loadImage(url),
      vector ? fetch(url).then((response) => response.text()).catch(() => "") : "",
    ]);
    this.#image = image;
    this.#vector = vector;
    if (image) this.size = viewBoxSize(svg) ?? { width: image.naturalWidth, height: image.naturalHeight };
    this.state = image ? "ready" : "missing";
  }

  /** Returns one frame of a horizontal strip of `frames`, baked with about `detail` texture pixels per image pixel. */
  texture(frames: number, frame: number, detail: number): Texture {
    const last = this.#last;
    if (last && last.frames === frames && last.frame === frame && last.detail === detail) return last.texture;
    const texture = this.#textureOf(frames, frame, detail);
    this.#last = { frames, frame, detail, texture };
    return texture;
  }

  destroy(): void {
    for (const texture of this.#bakes.values()) texture.destroy(true);
  }

  #textureOf(frames: number, frame: number, detail: number): Texture {
    const level = clamp(Math.ceil(Math.log2(detail) - 0.3), -5, 6) || 0;
    const count = clamp(Math.floor(frames), 1, MAX_FRAMES);
    const index = wrap(Math.floor(frame), count);
    const key = (level * 512 + count) * 512 + index;
    let texture = this.#frames.get(key);
    if (!texture) {
      const { source } = this.#bakes.get(level) ?? this.#bake(level);
      const width = source.width / count;
      texture = new Texture({ source, frame: new Rectangle(width * index, 0, width, source.height) });
      this.#frames.set(key, texture);
    }
    return texture;
  }

  #bake(level: number): Texture {
    const { width, height } = this.size;
    const pixelArt = !this.#vector && height <= MAX_PIXEL_ART_HEIGHT;
    const wanted = Math.min(
      2 ** level,
      this.#vector || pixelArt ? Infinity : 1,
      MAX_TEXTURE_SIDE / Math.max(width, height),
    );
    const scale = this.#reservePixels(width * height * wanted ** 2)
      ? wanted
      : Math.min(wanted, 128 / Math.max(width, height));
    const ctx = createCanvas(width * scale, height * scale);
    ctx.imageSmoothingEnabled = !pixelArt || scale < 1;
    ctx.imageSmoothingQuality = "high";
    if (this.#image) ctx.drawImage(this.#image, 0, 0, ctx.canvas.width, ctx.canvas.height);
    const texture = textureOf(ctx.canvas);
    this.#bakes.set(level, texture);
    return texture;
  }
}

/** The cache of mods' images. Each starts to load when it is first requested. */
export class ModImages {
  readonly #urlOf: (id: AssetId) => string;
  readonly #images = new Map<AssetId, ModImage>();
  #pixels = 0;

  constructor(urlOf: (id: AssetId) => string) {
    this.#urlOf = urlOf;
  }

  get(id: AssetId): ModImage {
    let image = this.#images.get(id);
    if (image) return image;
    image = new ModImage((pixels) => (this.#pixels += pixels) < MAX_PIXELS);
    this.#images.set(id, image);
    void image.load(this.#urlOf(id), /\.svg$/i.test(id));
    return image;
  }

  /** Discards every image, so that the images of a mod that has changed are loaded again. */
  clear(): void {
    for (const image of this.#images.values()) image.destroy();
    this.#images.clear();
    this.#pixels = 0;
  }
}
