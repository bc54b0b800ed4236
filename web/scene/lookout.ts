import type { SpriteView } from "../../engine/protocol/frame.ts";
import { type Area, distanceOutside, type Spot } from "../art/area.ts";

/** Watches large sprites that are out of view, and says which of them are on their way in. */
export class Lookout {
  /** By id, where each was in the last finished picture. */
  #looming = new Map<number, Spot>();
  #sighted = new Map<number, Spot>();

  get looming(): Spot[] {
    return [...this.#looming.values()];
  }

  /** Takes a sprite as it is in two frames. With no second frame to go by, it is still doing what it last did. */
  watch(from: SpriteView, next: SpriteView | undefined, { x, y }: Spot, view: Area): void {
    const nearing = next && next !== from
      ? distanceOutside(view, next) < distanceOutside(view, from)
      : this.#looming.has(from.id);
    if (nearing) this.#sighted.set(from.id, { x, y });
  }

  /** Ends a picture. */
  finish(): void {
    this.#looming = this.#sighted;
    this.#sighted = new Map();
  }
}
