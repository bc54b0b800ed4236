import { coreOf } from "../../engine/ecs/internal.ts";
import { TICKS_PER_SECOND } from "../../engine/ecs/mod.ts";
import type { UsageSample } from "../../engine/protocol/inspector.ts";
import { LIMITS } from "../bridge/mod.ts";
import type { Timeline } from "../replay/mod.ts";
import { MAX_MEMORY_BYTES } from "../sandbox/mod.ts";

const MOST_ROUTINES = 100;

const BOUNDS: UsageSample["limits"] = {
  fuel: LIMITS.fuelPerTick,
  bucket: LIMITS.fuelBucket,
  ms: 1000 / TICKS_PER_SECOND,
  memory: MAX_MEMORY_BYTES,
  entities: LIMITS.entities,
};

/** Turns what the mods have used into averages for one tick. */
export class Meter {
  /** Where the last reading was taken. */
  #last: { readonly world: Timeline["match"]["world"]; readonly tick: number } | undefined;
  #fresh = true;

  /** What was used since the last reading. There is none if no tick has been played, unless it is the first. */
  read(timeline: Timeline): UsageSample | undefined {
    const { tick, match: { world } } = timeline;
    const ticks = this.#last?.world === world ? tick - this.#last.tick : 0;
    const usage = timeline.mods.usage();
    this.#last = { world, tick };
    if (ticks <= 0 && !this.#fresh) return undefined;
    this.#fresh = false;
    const routines = (ticks > 0 ? usage.routines : []).map(({ mod, label, calls, fuel, ms }) => (
      { mod, label, calls: calls / ticks, fuel: fuel / ticks, ms: ms / ticks }
    ));
    const total = (of: "fuel" | "ms", mod?: string): number =>
      brief(routines.reduce((sum, routine) => mod === undefined || routine.mod === mod ? sum + routine[of] : sum, 0));
    return {
      ms: total("ms"),
      mods: usage.mods.map(({ id, fuel: bucket, memoryBytes: memory, entities }) => (
        { id, fuel: total("fuel", id), bucket, ms: total("ms", id), memory, entities }
      )),
      routines: routines.toSorted((a, b) => b.fuel - a.fuel || b.ms - a.ms).slice(0, MOST_ROUTINES)
        .map((it) => ({ ...it, calls: brief(it.calls), fuel: brief(it.fuel), ms: brief(it.ms) })),
      limits: BOUNDS,
    };
  }

  /** Leaves what has been used so far out of the next reading, as when ticks were rerun. */
  skip(timeline: Timeline): void {
    timeline.mods.usage();
    this.#last = { world: timeline.match.world, tick: timeline.tick };
  }

  /** Stops timing the routines. */
  stop(): void {
    if (this.#last) coreOf(this.#last.world).probe = undefined;
    this.#last = undefined;
    this.#fresh = true;
  }
}

function brief(value: number): number {
  return Number(value.toPrecision(3));
}
