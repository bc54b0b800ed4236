import { coreOf } from "../../engine/ecs/internal.ts";
import type { Match } from "../../engine/game/mod.ts";
import type { Effect, Frame } from "../../engine/protocol/frame.ts";

const MAX_WAITING_EFFECTS = 512;

/**
 * Shares a match's frames between the screens and the replay's film. A match gives each effect only once, and the two
 * take frames at different rates, so each has its own list of the effects that it has yet to get.
 */
export class Drawing {
  readonly #match: Match;
  readonly #waiting: Record<"screens" | "film", Effect[]> = { screens: [], film: [] };
  #last: { readonly frame: Frame; readonly revision: number } | undefined;

  constructor(match: Match) {
    this.#match = match;
  }

  /** The match as it is now, with the effects since the last frame for this viewer. */
  frameFor(viewer: "screens" | "film"): Frame {
    return { ...this.#draw(), effects: this.#waiting[viewer].splice(0) };
  }

  /** For after ticks have been repeated, whose effects nobody should get twice. */
  forgetEffects(): void {
    this.#draw();
    for (const effects of Object.values(this.#waiting)) effects.length = 0;
  }

  #draw(): Frame {
    const { world } = this.#match;
    if (this.#last?.revision === coreOf(world).revision) return this.#last.frame;
    const frame = this.#match.frame();
    this.#last = { frame, revision: coreOf(world).revision };
    for (const effects of Object.values(this.#waiting)) {
      effects.push(...frame.effects);
      if (effects.length > MAX_WAITING_EFFECTS) effects.splice(0, effects.length - MAX_WAITING_EFFECTS);
    }
    return frame;
  }
}
