/** Tracks which large off-screen sprites are moving towards the view, so that the screen's edge can warn of them. */
import type { SpriteView } from "../../engine/protocol/frame.ts";
import { type Area, distanceOutside, type MapPosition } from "../art/area.ts";

/** In each render, call `track` for every candidate sprite, and then `finish`. */
export class IncomingSprites {
  /** The position of each incoming sprite in the last finished render, by sprite id. */
  #previous = new Map<number, MapPosition>();
  #current = new Map<number, MapPosition>();

  get positions(): MapPosition[] {
    return [...this.#previous.values()];
  }

  /**
   * Records a sprite as incoming if it is nearer to `view` in the `next` frame. If there is no next frame yet, the
   * sprite stays incoming or not, as in the last render.
   */
  track(from: SpriteView, next: SpriteView | undefined, { x, y }: MapPosition, view: Area): void {
    const approaching = next && next !== from
      ? distanceOutside(view, next) < distanceOutside(view, from)
      : this.#previous.has(from.id);
    if (approaching) this.#current.set(from.id, { x, y });
  }

  /** Ends a render, and makes its results available as `positions`. */
  finish(): void {
    this.#previous = this.#current;
    this.#current = new Map();
  }
}
