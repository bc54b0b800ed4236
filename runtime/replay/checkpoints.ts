/** Keeps snapshots of a round's world within a memory limit, so that a seek need not rerun the round from its start. */
import { TICKS_PER_SECOND, type WorldSnapshot } from "../../engine/ecs/mod.ts";
import type { GameWorld } from "../../engine/game/mod.ts";

/** The most memory that one round's snapshots may use in total. */
const MAX_BYTES = 128 * 1024 * 1024;
const MIN_SPACING_TICKS = TICKS_PER_SECOND;

/** A snapshot, and how many of its tick's events had been applied when it was taken. */
interface Checkpoint {
  readonly snapshot: WorldSnapshot;
  readonly appliedEvents: number;
}

/** Past the limit, snapshots are evicted so that those left are densest near the tick that was played last. */
export class Checkpoints {
  /** Oldest first. */
  #all: Checkpoint[] = [];
  /** After a snapshot that was too large to keep, no other is tried until this tick. */
  #skipUntil = 0;
  #enabled = false;

  constructor(readonly limit: number = MAX_BYTES) {}

  /** Snapshots are taken only while this is true. Setting it to false discards them all. */
  get enabled(): boolean {
    return this.#enabled;
  }

  set enabled(enabled: boolean) {
    this.#enabled = enabled;
    if (!enabled) this.clear();
  }

  get bytes(): number {
    return this.#all.reduce((sum, { snapshot }) => sum + snapshot.bytes, 0);
  }

  get ticks(): number[] {
    return this.#all.map(({ snapshot }) => snapshot.tick);
  }

  /** The latest checkpoint at or before `tick`. */
  before(tick: number): Checkpoint | undefined {
    return this.#all.findLast(({ snapshot }) => snapshot.tick <= tick);
  }

  /**
   * Takes a snapshot, unless there is one shortly before this tick. Far from a seek's `goal` they are spaced more
   * widely, since most would soon be evicted.
   */
  takeIfDue(world: GameWorld, appliedEvents: number, goal: number = world.time.tick): void {
    if (!this.#enabled) return;
    const { tick } = world.time;
    const last = this.before(tick);
    const spacing = Math.max(MIN_SPACING_TICKS, (goal - tick) / 8);
    if (tick < this.#skipUntil || (last && tick - last.snapshot.tick < spacing)) return;
    const snapshot = world.snapshot();
    if (snapshot.bytes > this.limit) {
      this.#skipUntil = tick + 10 * MIN_SPACING_TICKS;
      return;
    }
    this.#all.splice(last ? this.#all.indexOf(last) + 1 : 0, 0, { snapshot, appliedEvents });
    while (this.bytes > this.limit) this.#all.splice(this.#indexToEvict(tick), 1);
  }

  dropAfter(tick: number): void {
    this.#all = this.#all.filter(({ snapshot }) => snapshot.tick <= tick);
    this.#skipUntil = 0;
  }

  clear(): void {
    this.dropAfter(-1);
  }

  /**
   * The checkpoint whose removal leaves the smallest gap relative to its distance from `tick`. The first is kept
   * longest.
   */
  #indexToEvict(tick: number): number {
    const { ticks } = this;
    const costs = ticks.map((at, index) =>
      index === 0
        ? Infinity
        : ((ticks[index + 1] ?? at + MIN_SPACING_TICKS) - ticks[index - 1]) / Math.sqrt(Math.abs(at - tick) + 1)
    );
    return costs.lastIndexOf(Math.min(...costs));
  }
}
