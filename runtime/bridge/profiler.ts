/** Measures the calls, time and fuel of each routine in a world. */
import type { RoutineInstance, RoutineProfiler } from "../../engine/ecs/internal.ts";
import { ModSession } from "./mod_session.ts";

/** What one routine has used, including the routines that it called directly. */
export interface RoutineUsage {
  /** The mod's id, or "" for the game's own. */
  readonly mod: string;
  readonly label: string;
  calls: number;
  ms: number;
  fuel: number;
}

/** Adds up time and fuel by routine while it is set as a world's profiler. */
export class Profiler implements RoutineProfiler {
  readonly #totals = new Map<string, RoutineUsage>();
  readonly #started: [ms: number, fuel: number][] = [];

  enter(instance: RoutineInstance): void {
    this.#started.push([performance.now(), fuelSpentBy(instance)]);
  }

  leave(instance: RoutineInstance): void {
    const [ms, fuel] = this.#started.pop()!;
    const { routine: { label }, scope: { author: { name: mod } } } = instance;
    const key = `${mod} ${label}`;
    const total = this.#totals.get(key) ?? { mod, label, calls: 0, ms: 0, fuel: 0 };
    this.#totals.set(key, total);
    total.calls++;
    total.ms += performance.now() - ms;
    total.fuel += fuelSpentBy(instance) - fuel;
  }

  /** The totals since the last call. */
  take(): RoutineUsage[] {
    const totals = [...this.#totals.values()];
    this.#totals.clear();
    return totals;
  }
}

function fuelSpentBy({ scope: { author: { supervisor } } }: RoutineInstance): number {
  return supervisor instanceof ModSession ? supervisor.fuelSpent : 0;
}
