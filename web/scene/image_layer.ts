import { Container, Rectangle, Sprite, type Texture } from "pixi.js";
import type { Picture, SceneryLayer } from "../../engine/map/mod.ts";
import { type Area, multiples } from "../art/area.ts";
import { type Context2D, createCanvas } from "../art/canvas.ts";
import { textureOf } from "./atlas.ts";
import { CHUNK_SIZE, ChunkedTexture } from "./chunked_texture.ts";

type Images = readonly (HTMLImageElement | undefined)[];

/** A picture that reaches over more squares than this is tried in every square instead of being filed under each. */
const MAX_INDEXED_CHUNKS = 64;

/** A repeating picture is baked side by side until it is about this large, so that a few sprites fill the screen. */
const MIN_SHEET_SIZE = 512;

function paintPicture(brush: Context2D, images: Images, picture: Picture): void {
  const { width, height } = picture;
  const image = images[picture.image];
  if (!image) return;
  brush.save();
  // Tilesets are mostly pixel art, and smoothing would also bleed one tile into the next.
  brush.imageSmoothingEnabled = width < picture.source[2];
  brush.translate(picture.x, picture.y);
  brush.rotate(picture.rotation);
  brush.scale(picture.flipX ? -1 : 1, picture.flipY ? -1 : 1);
  brush.drawImage(image, ...picture.source, -width / 2, -height / 2, width, height);
  brush.restore();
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
    paint: (brush, area) => within(area).forEach((index) => paintPicture(brush, images, pictures[index])),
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

/** A layer of a map that is drawn from the map's own images. */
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

  /** Shifts the layer for the camera, and readies what is in view. */
  update({ left, top, right, bottom }: Area): void {
    const x = ((left + right) / 2 - this.#parallax.originX) * (1 - this.#parallax.x);
    const y = ((top + bottom) / 2 - this.#parallax.originY) * (1 - this.#parallax.y);
    this.position.set(x, y);
    this.#content.update({ left: left - x, top: top - y, right: right - x, bottom: bottom - y });
  }
}
