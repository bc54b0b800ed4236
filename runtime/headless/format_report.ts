/** Formats a scenario's report as the summary that `sim` prints. */
import { plainText } from "../../engine/text/mod.ts";
import type { ScenarioReport } from "./report.ts";

/** A report as text for a terminal. */
export function formatReport(
  { ticks, hash, map, players, kills, logs, mods, warnings, tickMs }: ScenarioReport,
): string {
  const width = String(ticks).length;
  const at = (tick: number): string => `tick ${String(tick).padStart(width)}`;
  const sections: [string, readonly string[]][] = [
    [
      "Players",
      players.map(({ x, y, alive, holding }, seat) => {
        const state = `${alive ? "alive" : "dead"} at (${Math.round(x)}, ${Math.round(y)})`;
        return `${seat}: ${state}${holding ? `, holding ${holding}` : ""}`;
      }),
    ],
    [
      "Kills",
      kills.map(({ tick, player, by, weapon }) =>
        `${at(tick)}  player ${player} died of ${weapon}${by === null ? "" : `, by player ${by}`}`
      ),
    ],
    [
      "Log",
      logs.map(({ tick, mod, level, text }) => `${at(tick)}  ${mod}${level === "info" ? "" : ` (${level})`}: ${text}`),
    ],
    ["Mods", mods.map(({ id, state, reason }) => reason ?? `${id}: ${state}`)],
    ["Warnings", warnings],
  ];
  // An entry's later lines are indented further, so that a mod's text cannot look like part of the report.
  const body = sections.filter(([, lines]) => lines.length > 0)
    .map(([title, lines]) => [title, ...lines.map((line) => line.replaceAll("\n", "\n    "))].join("\n  "));
  const heading = `${ticks} ticks on a ${map.width}×${map.height} map, hash ${hash}\n` +
    `A tick took ${tickMs.median} ms (median), ${tickMs.p99} ms (99th percentile) and at most ${tickMs.max} ms.`;
  return plainText([heading, ...body].join("\n\n"));
}
