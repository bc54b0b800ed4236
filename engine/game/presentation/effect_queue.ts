/** Queues effects (sounds, particles, kills and so on) for the next frame, with a limit for each tick. */
import type { Author } from "../../ecs/internal.ts";
import type { Entity, Time } from "../../ecs/mod.ts";
import type { Placement } from "../../math/mod.ts";
import type { Effect } from "../../protocol/frame.ts";
import { takeFairly } from "../fair_share.ts";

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

/** The mod that caused an effect. For the game's own, it is undefined or the game's author. */
type EffectOwner = Author | undefined;

/**
 * The queue is kept outside the world, because drawing a frame empties it and must not change the world's hash. When
 * the mods together pass a tick's limit, each gets a fair share of it.
 */
export class EffectQueue {
  readonly #time: Time;
  /** The effects of `#tick`, and how many of each kind every owner has among them. */
  #offered: { readonly effect: Effect; readonly owner: EffectOwner }[] = [];
  readonly #counts = new Map<EffectOwner, Record<Effect["kind"], number>>();
  readonly #waiting: Effect[] = [];
  readonly #ended = new Map<Entity, Placement>();
  #tick = 0;

  constructor(time: Time) {
    this.#time = time;
  }

  /** Whether another effect of the kind from this owner could be shown in this tick. */
  hasRoom(kind: Effect["kind"], owner?: Author): boolean {
    return this.#countsOf(owner)[kind] < MAX_PER_TICK[kind];
  }

  push(effect: Effect, owner?: Author): void {
    if (!this.hasRoom(effect.kind, owner)) return;
    this.#countsOf(owner)[effect.kind]++;
    this.#offered.push({ effect, owner });
  }

  drain(): Effect[] {
    this.#applyLimits();
    return this.#waiting.splice(0);
  }

  /**
   * Records where an entity ended. The commands of a mod's `End` observer are applied after the game has despawned the
   * entity, and the particles that they trigger on it belong there.
   */
  noteEnded(entity: Entity, at: Placement): void {
    this.#catchUp();
    this.#ended.set(entity, at);
  }

  /** Where an entity was, if it has ended in this tick. */
  endedAt(entity: Entity | null): Placement | undefined {
    this.#catchUp();
    return entity === null ? undefined : this.#ended.get(entity);
  }

  /** Finishes with the last tick, if a new one has begun. */
  #catchUp(): void {
    if (this.#tick === this.#time.tick) return;
    this.#tick = this.#time.tick;
    this.#counts.clear();
    this.#ended.clear();
    this.#applyLimits();
  }

  #countsOf(owner: EffectOwner): Record<Effect["kind"], number> {
    this.#catchUp();
    let counts = this.#counts.get(owner);
    if (!counts) this.#counts.set(owner, counts = { ...NONE });
    return counts;
  }

  /** Moves the offered effects that are within the limits to `#waiting`. */
  #applyLimits(): void {
    const offered = this.#offered;
    if (offered.length === 0) return;
    this.#offered = [];
    const kept = new Set(
      [...Map.groupBy(offered, ({ effect }) => effect.kind)]
        .flatMap(([kind, all]) => takeFairly(all, MAX_PER_TICK[kind], ({ owner }) => owner)),
    );
    for (const each of offered) if (kept.has(each)) this.#waiting.push(each.effect);
    // A headless simulation never drains the queue, so drop the oldest effects.
    if (this.#waiting.length > MAX_WAITING) this.#waiting.splice(0, MAX_WAITING / 2);
  }
}
