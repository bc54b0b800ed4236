import { Container, Sprite, type Texture } from "pixi.js";
import { dress } from "./atlas.ts";

/**
 * Sprites that are dealt out afresh for each frame, from back to front. Nothing is created, sorted or destroyed as things
 * come and go.
 */
export class SpritePool extends Container<Sprite> {
  /** How many sprites are in use so far in this frame. */
  taken = 0;
  #shown = 0;

  constructor() {
    super({ isRenderGroup: true });
  }

  /** The next sprite. The caller sets its place, scale, rotation and alpha. */
  take(texture: Texture, tint = 0xffffff): Sprite {
    const sprite = this.children[this.taken++] ?? this.addChild(new Sprite());
    dress(sprite, texture);
    sprite.visible = true;
    if (sprite.tint !== tint) sprite.tint = tint & 0xffffff;
    return sprite;
  }

  /** Hides the sprites that were not taken in this frame. */
  finish(): void {
    for (let index = this.taken; index < this.#shown; index++) this.children[index].visible = false;
    [this.#shown, this.taken] = [this.taken, 0];
  }
}
