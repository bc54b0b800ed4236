/**
 * Measures the mods' fuel, time, memory and entities for the inspector's Usage panel. Fuel and time are averages per
 * tick.
 */
import { coreOf } from "../../engine/ecs/internal.ts";
import { TICKS_PER_SECOND } from "../../engine/ecs/mod.ts";
import type { UsageSample } from "../../engine/protocol/inspector.ts";
import { LIMITS } from "../bridge/mod.ts";
import type { RoundTimeline } from "../replay/mod.ts";
import { MAX_MEMORY_BYTES } from "../sandbox/mod.ts";

const MAX_ROUTINES = 100;

const USAGE_LIMITS: UsageSample["limits"] = {
  fuel: LIMITS.fuelPerTick,
  bucket: LIMITS.fuelBucket,
  ms: 1000 / TICKS_PER_SECOND,
  memory: MAX_MEMORY_BYTES,
  entities: LIMITS.entities,
};

export class UsageMeter {
  /** The world and the tick of the last reading. */
  #last: { readonly world: RoundTimeline["simulation"]["world"]; readonly tick: number } | undefined;
  #isFirstReading = true;

  /** The usage since the last reading. Undefined if no tick has run since then, except on the first reading. */
  read(timeline: RoundTimeline): UsageSample | undefined {
    const { tick, simulation: { world } } = timeline;
    const ticks = this.#last?.world === world ? tick - this.#last.tick : 0;
    const usage = timeline.mods.usage();
    this.#last = { world, tick };
    if (ticks <= 0 && !this.#isFirstReading) return undefined;
    this.#isFirstReading = false;
    const routines = (ticks > 0 ? usage.routines : []).map(({ mod, label, calls, fuel, ms }) => (
      { mod, label, calls: calls / ticks, fuel: fuel / ticks, ms: ms / ticks }
    ));
    const total = (of: "fuel" | "ms", mod?: string): number =>
      roundForDisplay(
        routines.reduce((sum, routine) => mod === undefined || routine.mod === mod ? sum + routine[of] : sum, 0),
      );
    return {
      ms: total("ms"),
      mods: usage.mods.map(({ id, fuel: bucket, memoryBytes: memory, entities }) => (
        { id, fuel: total("fuel", id), bucket, ms: total("ms", id), memory, entities }
      )),
      routines: routines.toSorted((a, b) => b.fuel - a.fuel || b.ms - a.ms).slice(0, MAX_ROUTINES)
        .map((it) => ({
          ...it,
          calls: roundForDisplay(it.calls),
          fuel: roundForDisplay(it.fuel),
          ms: roundForDisplay(it.ms),
        })),
      limits: USAGE_LIMITS,
    };
  }

  /** Leaves the usage so far out of the next reading, for example after ticks were rerun. */
  skip(timeline: RoundTimeline): void {
    timeline.mods.usage();
    this.#last = { world: timeline.simulation.world, tick: timeline.tick };
  }

  /** Stops timing the routines. */
  stop(): void {
    if (this.#last) coreOf(this.#last.world).profiler = undefined;
    this.#last = undefined;
    this.#isFirstReading = true;
  }
}

function roundForDisplay(value: number): number {
  return Number(value.toPrecision(3));
}
