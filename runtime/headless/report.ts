import type { Json } from "../../engine/ecs/mod.ts";
import type { LogEntry, ModState } from "../bridge/mod.ts";

/** How a scenario turned out. All but `tickMs` is the same on every run. */
export interface ScenarioReport {
  /** How many were played. */
  readonly ticks: number;
  /** A digest of the final world. */
  readonly hash: string;
  readonly map: { readonly width: number; readonly height: number; readonly spawns: number };
  readonly players: readonly {
    readonly x: number;
    readonly y: number;
    readonly alive: boolean;
    readonly holding: string | null;
  }[];
  readonly kills: readonly {
    readonly tick: number;
    readonly player: number;
    readonly by: number | null;
    readonly weapon: string;
  }[];
  readonly logs: readonly LogEntry[];
  readonly mods: readonly ModState[];
  readonly warnings: readonly string[];
  readonly tickMs: { readonly median: number; readonly p99: number; readonly max: number };
}

/** A report, with what else a scenario can expect. */
export interface Outcome {
  readonly report: ScenarioReport;
  /** Null for a draw, and undefined if no mod ended the round. */
  readonly winner: number | null | undefined;
  readonly storage: Readonly<Record<string, Readonly<Record<string, Json>> | undefined>>;
}
