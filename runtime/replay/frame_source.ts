import { coreOf } from "../../engine/ecs/internal.ts";
import type { Simulation } from "../../engine/game/mod.ts";
import type { Effect, Frame } from "../../engine/protocol/frame.ts";

const MAX_PENDING_EFFECTS = 512;

/**
 * Shares a match's frames between the screens and the replay's film. A match gives each effect only once, and the two
 * take frames at different rates, so each has its own list of the effects that it has yet to get.
 */
export class FrameSource {
  readonly #simulation: Simulation;
  readonly #pendingEffects: Record<"screens" | "film", Effect[]> = { screens: [], film: [] };
  #last: { readonly frame: Frame; readonly revision: number } | undefined;

  constructor(simulation: Simulation) {
    this.#simulation = simulation;
  }

  /** The match as it is now, with the effects since the last frame for this viewer. */
  frameFor(consumer: "screens" | "film"): Frame {
    return { ...this.#draw(), effects: this.#pendingEffects[consumer].splice(0) };
  }

  /** For after ticks have been repeated, whose effects nobody should get twice. */
  discardEffects(): void {
    this.#draw();
    for (const effects of Object.values(this.#pendingEffects)) effects.length = 0;
  }

  #draw(): Frame {
    const { world } = this.#simulation;
    if (this.#last?.revision === coreOf(world).revision) return this.#last.frame;
    const frame = this.#simulation.frame();
    this.#last = { frame, revision: coreOf(world).revision };
    for (const effects of Object.values(this.#pendingEffects)) {
      effects.push(...frame.effects);
      if (effects.length > MAX_PENDING_EFFECTS) effects.splice(0, effects.length - MAX_PENDING_EFFECTS);
    }
    return frame;
  }
}
