/** Draws the sprites that mods spawn, sorted into layers, with a highlight behind each item that can be picked up. */
import type { FishView, Frame, SpriteView } from "../../engine/protocol/frame.ts";
import { type Area, distanceOutside } from "../art/area.ts";
import type { Atlas } from "./atlas.ts";
import { clamp, interpolateFish, interpolateSprite, type SpriteTransform, uniformTransform } from "./interpolation.ts";
import { placeHeldItem } from "./held_item.ts";
import { IncomingSprites } from "./incoming_sprites.ts";
import type { ModImage, ModImages } from "./mod_images.ts";
import { SpriteBatch } from "./sprite_batch.ts";
import type { FramePair } from "./jitter_buffer.ts";

/** An off-screen sprite of at least this many map pixels gets a warning at the screen's edge as it approaches. */
const MIN_ANNOUNCED_SIZE = 140;
/** The width and height of the placeholder for a missing image. */
const MISSING_SIDE = 32;
const MAX_HIGHLIGHTS = 64;

/** There may be thousands of sprites, so the calculations reuse a few objects instead of allocating. */
export class SpriteLayers {
  readonly back = new SpriteBatch();
  readonly highlights = new SpriteBatch();
  readonly middle = new SpriteBatch();
  readonly held = new SpriteBatch();
  readonly front = new SpriteBatch();
  readonly incoming = new IncomingSprites();
  readonly #atlas: Atlas;
  readonly #images: ModImages;
  /** The transform of the sprite that is being drawn. */
  readonly #transform: SpriteTransform = uniformTransform(0, 0);
  /** That sprite's size in map pixels, and how many map pixels one pixel of its image covers. */
  readonly #size = { width: 0, height: 0, magnified: 1 };
  readonly #next = new Map<number, SpriteView>();
  #nextFrame: Frame | undefined;

  constructor(atlas: Atlas, images: ModImages) {
    this.#atlas = atlas;
    this.#images = images;
  }

  /** Draws the sprites between two frames. One that is held by or attached to a fish follows that fish in `fish`. */
  update(pair: FramePair, fish: readonly FishView[], view: Area, time: number): void {
    const [at, size] = [this.#transform, this.#size];
    const { sprites } = pair.from;
    const serverFish = interpolateFish(pair);
    for (let index = 0; index < sprites.length; index++) {
      const sprite = sprites[index];
      const image = this.#images.get(sprite.image);
      if (image.state === "loading") continue;
      const next = this.#nextOf(pair.to, sprite.id, index);
      interpolateSprite(sprite, next, pair, at);
      const carrier = sprite.seat === null ? undefined : fish[sprite.seat];
      const held = carrier !== undefined && sprite.role === "held";
      if (held) placeHeldItem(at, sprite, pair.from.fish[carrier.seat], carrier);
      else if (carrier) {
        at.x += carrier.x - serverFish[carrier.seat].x;
        at.y += carrier.y - serverFish[carrier.seat].y;
      }

      this.#measure(sprite, image);
      const longest = Math.max(Math.abs(size.width), Math.abs(size.height));
      const shortest = Math.min(Math.abs(size.width), Math.abs(size.height));
      const gap = distanceOutside(view, at);
      if (longest >= MIN_ANNOUNCED_SIZE && gap > shortest * 0.3) this.incoming.track(sprite, next, at, view);
      if (gap > longest + 24) continue;
      if (sprite.role === "pickup") this.#highlight(longest, time, sprite.id);
      this.#add(held ? this.held : this[sprite.layer], sprite, image);
    }
    for (const part of [this.back, this.highlights, this.middle, this.held, this.front, this.incoming]) part.finish();
  }

  /**
   * Finds a sprite in the next frame. It is nearly always at the same index, so the map by id is built only on a miss.
   */
  #nextOf(frame: Frame, id: number, index: number): SpriteView | undefined {
    if (frame.sprites[index]?.id === id) return frame.sprites[index];
    if (this.#nextFrame !== frame) {
      this.#nextFrame = frame;
      this.#next.clear();
      for (const sprite of frame.sprites) this.#next.set(sprite.id, sprite);
    }
    return this.#next.get(id);
  }

  /**
   * Calculates `#size`. A width or height of 0 means the image's own or, if the other is given, keeps the aspect ratio.
   */
  #measure({ width, height, frames }: SpriteView, image: ModImage): void {
    const missing = image.state === "missing";
    const ownWidth = missing ? MISSING_SIDE : image.size.width / Math.max(1, frames);
    const ownHeight = missing ? MISSING_SIDE : image.size.height;
    const size = this.#size;
    size.width = (width || ownWidth * (height / ownHeight || 1)) * this.#transform.scaleX;
    size.height = (height || ownHeight * (width / ownWidth || 1)) * this.#transform.scaleY;
    size.magnified = Math.max(Math.abs(size.width) / ownWidth, Math.abs(size.height) / ownHeight);
  }

  #add(layer: SpriteBatch, { frames, frame, tint }: SpriteView, image: ModImage): void {
    const { width, height, magnified } = this.#size;
    const texture = image.state === "missing"
      ? this.#atlas.sharedTexture("missing")
      : image.texture(frames, frame, magnified * this.#atlas.detail);
    this.#transform.scaleX = width / texture.width;
    this.#transform.scaleY = height / texture.height;
    layer.add(texture, this.#transform, tint);
  }

  /** Makes an item that can be picked up bob in front of a glow. `phase` keeps items from bobbing in step. */
  #highlight(size: number, time: number, phase: number): void {
    const at = this.#transform;
    at.y += Math.sin(time * 3 + phase) * 2 - 2;
    if (this.highlights.count >= MAX_HIGHLIGHTS) return;
    const scale = clamp(size / 40, 0.9, 1.3) * (1 + Math.sin((time + phase) * 3) * 0.06);
    this.highlights.add(this.#atlas.sharedTexture("pickup"), uniformTransform(at.x, at.y, scale, (time + phase) * 0.5));
  }
}
