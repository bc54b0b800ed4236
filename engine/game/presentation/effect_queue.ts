/** Queues effects (sounds, particles, kills and so on) for the next frame, with a limit for each tick. */
import type { Time } from "../../ecs/mod.ts";
import type { Effect } from "../../protocol/frame.ts";

/** Each kind has its own limit, so that a flood of one kind cannot hide a kill or a warning. */
const MAX_PER_TICK: Readonly<Record<Effect["kind"], number>> = {
  fish: 32,
  kill: 16,
  warning: 8,
  sound: 8,
  particles: 32,
  shake: 2,
};
const NONE: typeof MAX_PER_TICK = { fish: 0, kill: 0, warning: 0, sound: 0, particles: 0, shake: 0 };
const MAX_WAITING = 512;

/** The queue is kept outside the world, because drawing a frame empties it and must not change the world's hash. */
export class EffectQueue {
  readonly #time: Time;
  #counts = { ...NONE };
  readonly #waiting: Effect[] = [];
  #tick = 0;

  constructor(time: Time) {
    this.#time = time;
  }

  /** Whether this tick can take another effect of the kind. */
  hasRoom(kind: Effect["kind"]): boolean {
    if (this.#tick !== this.#time.tick) {
      this.#tick = this.#time.tick;
      this.#counts = { ...NONE };
    }
    return this.#counts[kind] < MAX_PER_TICK[kind];
  }

  push(effect: Effect): void {
    if (!this.hasRoom(effect.kind)) return;
    this.#counts[effect.kind]++;
    // A headless simulation never drains the queue, so drop the oldest effects.
    if (this.#waiting.push(effect) > MAX_WAITING) this.#waiting.splice(0, MAX_WAITING / 2);
  }

  drain(): Effect[] {
    return this.#waiting.splice(0);
  }
}
