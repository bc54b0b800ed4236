import type { SpriteView } from "../../engine/protocol/frame.ts";
import { type Area, distanceOutside, type MapPosition } from "../art/area.ts";

/** Watches large sprites that are out of view, and says which of them are on their way in. */
export class IncomingSprites {
  /** By id, where each was in the last finished picture. */
  #previous = new Map<number, MapPosition>();
  #current = new Map<number, MapPosition>();

  get positions(): MapPosition[] {
    return [...this.#previous.values()];
  }

  /** Takes a sprite as it is in two frames. With no second frame to go by, it is still doing what it last did. */
  track(from: SpriteView, next: SpriteView | undefined, { x, y }: MapPosition, view: Area): void {
    const approaching = next && next !== from
      ? distanceOutside(view, next) < distanceOutside(view, from)
      : this.#previous.has(from.id);
    if (approaching) this.#current.set(from.id, { x, y });
  }

  /** Ends a picture. */
  finish(): void {
    this.#previous = this.#current;
    this.#current = new Map();
  }
}
