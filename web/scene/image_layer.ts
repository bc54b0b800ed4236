/** Draws a map layer that is made of the map's own images (tiles, objects or a repeating background), with parallax. */
import { Container, Rectangle, Sprite, type Texture } from "pixi.js";
import type { Picture, SceneryLayer } from "../../engine/map/mod.ts";
import { type Area, multiples } from "../art/area.ts";
import { type Context2D, createCanvas } from "../art/canvas.ts";
import { textureOf } from "./atlas.ts";
import { CHUNK_SIZE, ChunkedTexture } from "./chunked_texture.ts";

type Images = readonly (HTMLImageElement | undefined)[];

/** A picture that covers more chunks than this is not indexed by chunk, but painted in every chunk. */
const MAX_INDEXED_CHUNKS = 64;

/**
 * A repeating picture is tiled into a texture of about this many pixels a side, so that few sprites fill the screen.
 */
const MIN_SHEET_SIZE = 512;

function paintPicture(ctx: Context2D, images: Images, picture: Picture): void {
  const { width, height } = picture;
  const image = images[picture.image];
  if (!image) return;
  ctx.save();
  // Smooth only when shrinking: tilesets are mostly pixel art, and smoothing would bleed one tile into the next.
  ctx.imageSmoothingEnabled = width < picture.source[2];
  ctx.translate(picture.x, picture.y);
  ctx.rotate(picture.rotation);
  ctx.scale(picture.flipX ? -1 : 1, picture.flipY ? -1 : 1);
  ctx.drawImage(image, ...picture.source, -width / 2, -height / 2, width, height);
  ctx.restore();
}

function chunkedTextureOf(pictures: readonly Picture[], images: Images, detail: number): ChunkedTexture {
  const byChunk = new Map<string, number[]>();
  const everywhere: number[] = [];
  pictures.forEach(({ x, y, width, height }, index) => {
    const reach = Math.hypot(width, height) / 2 + 4;
    if ((reach * 2 / CHUNK_SIZE) ** 2 > MAX_INDEXED_CHUNKS) return void everywhere.push(index);
    for (const top of multiples(CHUNK_SIZE, y - reach - CHUNK_SIZE, y + reach)) {
      for (const left of multiples(CHUNK_SIZE, x - reach - CHUNK_SIZE, x + reach)) {
        const key = `${left} ${top}`;
        if (!byChunk.has(key)) byChunk.set(key, []);
        byChunk.get(key)!.push(index);
      }
    }
  });
  const within = ({ left, top }: Area): number[] => {
    const key = `${Math.round(left / CHUNK_SIZE) * CHUNK_SIZE} ${Math.round(top / CHUNK_SIZE) * CHUNK_SIZE}`;
    return [...byChunk.get(key) ?? [], ...everywhere].sort((a, b) => a - b);
  };
  return new ChunkedTexture({
    detailIn: (chunk) => within(chunk).length > 0 ? detail : 0,
    paint: (ctx, area) => within(area).forEach((index) => paintPicture(ctx, images, pictures[index])),
  });
}

/** One picture, repeated without end along one axis or both. */
class RepeatingImage extends Container {
  readonly #layer: SceneryLayer;
  readonly #texture: Texture;
  readonly #sheet: Rectangle;

  constructor(layer: SceneryLayer, images: Images) {
    super();
    this.#layer = layer;
    const [picture] = layer.pictures;
    const [width, height] = [Math.max(1, picture.width), Math.max(1, picture.height)];
    const across = layer.repeatX ? Math.ceil(MIN_SHEET_SIZE / width) : 1;
    const down = layer.repeatY ? Math.ceil(MIN_SHEET_SIZE / height) : 1;
    this.#sheet = new Rectangle(picture.x - width / 2, picture.y - height / 2, width * across, height * down);
    const scale = Math.min(1, 4096 / Math.max(this.#sheet.width, this.#sheet.height));
    const one = createCanvas(width * scale, height * scale);
    one.scale(scale, scale);
    paintPicture(one, images, { ...picture, x: width / 2, y: height / 2 });
    const sheet = createCanvas(one.canvas.width * across, one.canvas.height * down);
    sheet.fillStyle = sheet.createPattern(one.canvas, "repeat") ?? "transparent";
    sheet.fillRect(0, 0, sheet.canvas.width, sheet.canvas.height);
    this.#texture = textureOf(sheet.canvas);
  }

  update(view: Area): void {
    const { x, y, width, height } = this.#sheet;
    const xs = this.#layer.repeatX ? multiples(width, view.left - x - width, view.right - x) : [0];
    const ys = this.#layer.repeatY ? multiples(height, view.top - y - height, view.bottom - y) : [0];
    while (this.children.length < xs.length * ys.length) {
      this.addChild(new Sprite(this.#texture)).setSize(width, height);
    }
    this.children.forEach((sprite, index) => {
      sprite.visible = index < xs.length * ys.length;
      if (sprite.visible) sprite.position.set(x + xs[index % xs.length], y + ys[Math.floor(index / xs.length)]);
    });
  }

  override destroy(): void {
    super.destroy({ children: true });
    this.#texture.destroy(true);
  }
}

/** One image layer of a map. */
export class ImageLayer extends Container {
  readonly #parallax: SceneryLayer["parallax"];
  readonly #content: ChunkedTexture | RepeatingImage;

  constructor(layer: SceneryLayer, images: Images, detail: number) {
    super({ alpha: layer.opacity, tint: layer.tint });
    this.#parallax = layer.parallax;
    const repeats = (layer.repeatX || layer.repeatY) && layer.pictures.length > 0;
    this.#content = this.addChild(
      repeats ? new RepeatingImage(layer, images) : chunkedTextureOf(layer.pictures, images, detail),
    );
  }

  /** Applies the layer's parallax for the camera's view, and prepares the part of it that is visible. */
  update({ left, top, right, bottom }: Area): void {
    const x = ((left + right) / 2 - this.#parallax.originX) * (1 - this.#parallax.x);
    const y = ((top + bottom) / 2 - this.#parallax.originY) * (1 - this.#parallax.y);
    this.position.set(x, y);
    this.#content.update({ left: left - x, top: top - y, right: right - x, bottom: bottom - y });
  }
}
