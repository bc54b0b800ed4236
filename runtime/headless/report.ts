/** The types of a scenario's result. */
import type { Json } from "../../engine/ecs/mod.ts";
import type { LogEntry, ModState } from "../bridge/mod.ts";

/** How a scenario turned out. All but `tickMs` is the same on every run. */
export interface ScenarioReport {
  /** How many ticks were played. */
  readonly ticks: number;
  /** A digest of the final world. */
  readonly hash: string;
  /** The map's size in pixels, and how many spawn points it has. */
  readonly map: { readonly width: number; readonly height: number; readonly spawns: number };
  /** How each player ended up, in seat order. */
  readonly players: readonly {
    readonly x: number;
    readonly y: number;
    readonly alive: boolean;
    readonly holding: string | null;
  }[];
  /** The deaths, oldest first. `player` and `by` are seats. */
  readonly kills: readonly {
    readonly tick: number;
    readonly player: number;
    readonly by: number | null;
    readonly weapon: string;
  }[];
  /** What the mods logged. */
  readonly logs: readonly LogEntry[];
  /** The mods that loaded, and then those that were refused. */
  readonly mods: readonly ModState[];
  /** What went wrong without stopping the match. */
  readonly warnings: readonly string[];
  /** How long a tick took. */
  readonly tickMs: { readonly median: number; readonly p99: number; readonly max: number };
}

/** A report, plus the other results that `expect` can check. */
export interface ScenarioOutcome {
  readonly report: ScenarioReport;
  /** Null for a draw, and undefined if no mod ended the round. */
  readonly winner: number | null | undefined;
  readonly storage: Readonly<Record<string, Readonly<Record<string, Json>> | undefined>>;
}
