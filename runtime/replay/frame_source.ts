/** Shares a simulation's frames between the live clients and the replay's frame recorder. */
import { coreOf } from "../../engine/ecs/internal.ts";
import type { Simulation } from "../../engine/game/mod.ts";
import type { Effect, Frame } from "../../engine/protocol/frame.ts";

const MAX_PENDING_EFFECTS = 512;

/**
 * A simulation returns each effect only once, and the two consumers take frames at different rates. So each has its own
 * list of the effects that it has not received yet.
 */
export class FrameSource {
  readonly #simulation: Simulation;
  readonly #pendingEffects: Record<"clients" | "replay", Effect[]> = { clients: [], replay: [] };
  #last: { readonly frame: Frame; readonly revision: number } | undefined;

  constructor(simulation: Simulation) {
    this.#simulation = simulation;
  }

  /** The current frame, with the effects since this consumer's last frame. */
  frameFor(consumer: "clients" | "replay"): Frame {
    return { ...this.#draw(), effects: this.#pendingEffects[consumer].splice(0) };
  }

  /** Call this after ticks were rerun, so that nobody receives their effects twice. */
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
