/** Records the game tick on which each component was added and last changed, for a tool such as the inspector. */
import type { Entity } from "../entity.ts";
import type { Core } from "./core.ts";
import type { TypeInfo } from "./type_registry.ts";

/** When one component was added and last changed, as values of `time.tick`. Null is before the recording began. */
export interface ComponentTicks {
  readonly added: number | null;
  readonly changed: number | null;
}

/**
 * Columns store change ticks, which count the runs of routines. This class remembers the change tick at which each game
 * tick began, to convert one to the other. It costs nothing until it is started, and never alters what a query matches.
 */
export class ChangeHistory {
  readonly #core: Core;
  #firstTick = 0;
  /** The first change tick of each game tick from `#firstTick` on. It is only appended to, so snapshots can share it. */
  #starts: number[] | undefined;

  constructor(core: Core) {
    this.#core = core;
  }

  get isRecording(): boolean {
    return this.#starts !== undefined;
  }

  /** The game tick on which the recording began. */
  get firstTick(): number {
    return this.#firstTick;
  }

  /** Makes every type record its change ticks from now on. Call it between two ticks. Later calls do nothing. */
  start(): void {
    if (this.isRecording) return;
    const { types, storage } = this.#core;
    for (const info of types.all) storage.track(info);
    this.#restart();
  }

  /** Called when the clock has advanced. A change between two ticks counts as part of the later one. */
  beginTick(): void {
    this.#starts?.push(++this.#core.changeTick);
  }

  /** The ticks of a component that the entity has. */
  ticksOf(entity: Entity, info: TypeInfo): ComponentTicks {
    const { entities } = this.#core;
    const { added, changed } = entities.tableOf(entity)!.byType[info.index]!;
    const row = entities.rowOf(entity);
    return { added: this.#gameTickOf(added?.[row] ?? 0), changed: this.#gameTickOf(changed?.[row] ?? 0) };
  }

  /** Returns a function that restores the history. Call that after the clock and `changeTick` have been restored. */
  capture(): () => void {
    const [firstTick, starts, length] = [this.#firstTick, this.#starts, this.#starts?.length];
    return () => {
      if (starts) [this.#firstTick, this.#starts] = [firstTick, starts.slice(0, length)];
      else if (this.isRecording) this.#restart();
    };
  }

  #restart(): void {
    this.#firstTick = this.#core.time.tick;
    this.#starts = [];
    this.beginTick();
  }

  #gameTickOf(changeTick: number): number | null {
    const index = this.#starts?.findLastIndex((start) => start <= changeTick) ?? -1;
    return index < 0 ? null : this.#firstTick + index;
  }
}
