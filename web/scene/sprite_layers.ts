import type { FishView, Frame, SpriteView } from "../../engine/protocol/frame.ts";
import type { Area } from "../art/area.ts";
import type { Atlas } from "./atlas.ts";
import { blendFish, blendSprite, clamp, type Placing } from "./blend.ts";
import { putInHand } from "./in_hand.ts";
import type { ModImages } from "./mod_images.ts";
import { SpritePool } from "./sprite_pool.ts";
import type { Moment } from "./timeline.ts";

/** A sprite at least this large is announced at the edge of the screen before it arrives. */
const LOOMING = 140;

const MOST_HIGHLIGHTS = 64;

/** Draws the sprites of mods. */
export class SpriteLayers {
  readonly back = new SpritePool();
  readonly highlights = new SpritePool();
  readonly middle = new SpritePool();
  readonly held = new SpritePool();
  readonly front = new SpritePool();
  /** Where the large sprites are that are out of view but on their way in, as of the last update. */
  readonly looming: { x: number; y: number }[] = [];
  readonly #atlas: Atlas;
  readonly #images: ModImages;
  readonly #at: Placing = { x: 0, y: 0, rotation: 0, scaleX: 1, scaleY: 1, alpha: 1 };
  readonly #next = new Map<number, SpriteView>();
  #nextFrame: Frame | undefined;
  /** The large sprites that were last seen coming closer. */
  #closing = new Set<number>();

  constructor(atlas: Atlas, images: ModImages) {
    this.#atlas = atlas;
    this.#images = images;
  }

  /** Draws a moment. Whatever is held by a fish, or attached to it, follows it to where `fish` has it. */
  update(moment: Moment, fish: readonly FishView[], view: Area, time: number): void {
    this.looming.length = 0;
    const closing = new Set<number>();
    const at = this.#at;
    const { sprites } = moment.from;
    const served = blendFish(moment);
    for (let index = 0; index < sprites.length; index++) {
      const from = sprites[index];
      const image = this.#images.get(from.image);
      if (image.state === "loading") continue;
      const next = this.#nextOf(moment.to, from.id, index);
      blendSprite(from, next, moment, at);
      const bearer = from.seat === null ? undefined : fish[from.seat];
      const held = bearer !== undefined && from.role === "held";
      if (held) putInHand(at, from, moment.from.fish[bearer.seat], bearer);
      else if (bearer) {
        at.x += bearer.x - served[bearer.seat].x;
        at.y += bearer.y - served[bearer.seat].y;
      }

      const missing = image.state === "missing";
      const naturalWidth = missing ? 32 : image.size.width / Math.max(1, from.frames);
      const naturalHeight = missing ? 32 : image.size.height;
      const width = (from.width || naturalWidth * (from.height / naturalHeight || 1)) * at.scaleX;
      const height = (from.height || naturalHeight * (from.width / naturalWidth || 1)) * at.scaleY;
      const size = Math.max(Math.abs(width), Math.abs(height));
      const gap = distanceOutside(view, at);
      if (size >= LOOMING && gap > Math.min(Math.abs(width), Math.abs(height)) * 0.3) {
        const nearing = next && next !== from
          ? distanceOutside(view, next) < distanceOutside(view, from)
          : this.#closing.has(from.id);
        if (nearing) this.looming.push({ x: at.x, y: at.y });
        if (nearing) closing.add(from.id);
      }
      if (gap > size + 24) continue;

      if (from.role === "pickup") at.y += Math.sin(time * 3 + from.id) * 2 - 2;
      if (from.role === "pickup") this.#highlight(size, time + from.id);
      const magnified = Math.max(Math.abs(width) / naturalWidth, Math.abs(height) / naturalHeight);
      const texture = missing
        ? this.#atlas.token("missing")
        : image.texture(from.frames, from.frame, magnified * this.#atlas.detail);
      const sprite = (held ? this.held : this[from.layer]).take(texture, from.tint);
      sprite.position.set(at.x, at.y);
      sprite.scale.set(width / texture.width, height / texture.height);
      sprite.rotation = at.rotation;
      sprite.alpha = at.alpha;
    }
    this.#closing = closing;
    for (const pool of [this.back, this.highlights, this.middle, this.held, this.front]) pool.finish();
  }

  /** The same sprite in the next frame. It is nearly always at the same index, so the look-up is built only if not. */
  #nextOf(frame: Frame, id: number, index: number): SpriteView | undefined {
    if (frame.sprites[index]?.id === id) return frame.sprites[index];
    if (this.#nextFrame !== frame) {
      this.#nextFrame = frame;
      this.#next.clear();
      for (const sprite of frame.sprites) this.#next.set(sprite.id, sprite);
    }
    return this.#next.get(id);
  }

  #highlight(size: number, time: number): void {
    if (this.highlights.taken >= MOST_HIGHLIGHTS) return;
    const glow = this.highlights.take(this.#atlas.token("pickup"));
    glow.position.set(this.#at.x, this.#at.y);
    glow.scale.set(clamp(size / 40, 0.9, 1.3) * (1 + Math.sin(time * 3) * 0.06));
    glow.rotation = time * 0.5;
  }
}

function distanceOutside(area: Area, { x, y }: { x: number; y: number }): number {
  return Math.max(0, area.left - x, x - area.right) + Math.max(0, area.top - y, y - area.bottom);
}
