import { Container, Rectangle, Sprite, type Texture } from "pixi.js";
import type { Picture, SceneryLayer } from "../../engine/map/mod.ts";
import { type Area, multiples } from "../art/area.ts";
import { blankCanvas, type Brush } from "../art/brush.ts";
import { textureOf } from "./atlas.ts";
import { Mosaic, SQUARE } from "./mosaic.ts";

type Images = readonly (HTMLImageElement | undefined)[];

/** A picture that reaches over more squares than this is tried in every square instead of being filed under each. */
const MOST_SQUARES = 64;

/** A repeating picture is baked side by side until it is about this large, so that a few sprites fill the screen. */
const SHEET = 512;

function paintPicture(brush: Brush, images: Images, picture: Picture): void {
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

function mosaicOf(pictures: readonly Picture[], images: Images, detail: number): Mosaic {
  const filed = new Map<string, number[]>();
  const everywhere: number[] = [];
  pictures.forEach(({ x, y, width, height }, index) => {
    const reach = Math.hypot(width, height) / 2 + 4;
    if ((reach * 2 / SQUARE) ** 2 > MOST_SQUARES) return void everywhere.push(index);
    for (const top of multiples(SQUARE, y - reach - SQUARE, y + reach)) {
      for (const left of multiples(SQUARE, x - reach - SQUARE, x + reach)) {
        const key = `${left} ${top}`;
        if (!filed.has(key)) filed.set(key, []);
        filed.get(key)!.push(index);
      }
    }
  });
  const within = ({ left, top }: Area): number[] => {
    const key = `${Math.round(left / SQUARE) * SQUARE} ${Math.round(top / SQUARE) * SQUARE}`;
    return [...filed.get(key) ?? [], ...everywhere].sort((a, b) => a - b);
  };
  return new Mosaic({
    detailIn: (square) => within(square).length > 0 ? detail : 0,
    paint: (brush, area) => within(area).forEach((index) => paintPicture(brush, images, pictures[index])),
  });
}

/** One picture, repeated without end along one axis or both. */
class Wallpaper extends Container {
  readonly #layer: SceneryLayer;
  readonly #texture: Texture;
  readonly #sheet: Rectangle;

  constructor(layer: SceneryLayer, images: Images) {
    super();
    this.#layer = layer;
    const [picture] = layer.pictures;
    const [width, height] = [Math.max(1, picture.width), Math.max(1, picture.height)];
    const across = layer.repeatX ? Math.ceil(SHEET / width) : 1;
    const down = layer.repeatY ? Math.ceil(SHEET / height) : 1;
    this.#sheet = new Rectangle(picture.x - width / 2, picture.y - height / 2, width * across, height * down);
    const scale = Math.min(1, 4096 / Math.max(this.#sheet.width, this.#sheet.height));
    const one = blankCanvas(width * scale, height * scale);
    one.scale(scale, scale);
    paintPicture(one, images, { ...picture, x: width / 2, y: height / 2 });
    const sheet = blankCanvas(one.canvas.width * across, one.canvas.height * down);
    sheet.fillStyle = sheet.createPattern(one.canvas, "repeat") ?? "transparent";
    sheet.fillRect(0, 0, sheet.canvas.width, sheet.canvas.height);
    this.#texture = textureOf(sheet.canvas);
  }

  reveal(view: Area): void {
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
export class PictureLayer extends Container {
  readonly #parallax: SceneryLayer["parallax"];
  readonly #content: Mosaic | Wallpaper;

  constructor(layer: SceneryLayer, images: Images, detail: number) {
    super({ alpha: layer.opacity, tint: layer.tint });
    this.#parallax = layer.parallax;
    const repeats = (layer.repeatX || layer.repeatY) && layer.pictures.length > 0;
    this.#content = this.addChild(repeats ? new Wallpaper(layer, images) : mosaicOf(layer.pictures, images, detail));
  }

  /** Shifts the layer for the camera, and readies what is in view. */
  reveal({ left, top, right, bottom }: Area): void {
    const x = ((left + right) / 2 - this.#parallax.originX) * (1 - this.#parallax.x);
    const y = ((top + bottom) / 2 - this.#parallax.originY) * (1 - this.#parallax.y);
    this.position.set(x, y);
    this.#content.reveal({ left: left - x, top: top - y, right: right - x, bottom: bottom - y });
  }
}
