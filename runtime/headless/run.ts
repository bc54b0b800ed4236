import { existsSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { didYouMean, InputError, quote } from "../../engine/text/mod.ts";
import { type LogEntry, ModHost, type ModState } from "../bridge/mod.ts";
import { readJson } from "../files/mod.ts";
import { loadMap } from "../maps/mod.ts";
import { bundledMods, findMods } from "../mods/mod.ts";
import { buttonTrack } from "./button_track.ts";
import { checkScenario, type Scenario } from "./scenario.ts";

const MAX_SCENARIO_BYTES = 8 * 1024 * 1024;
/** A report keeps this much log text. The rate limit alone would let an hour's run hold hundreds of megabytes. */
const MAX_LOG_CHARACTERS = 16 * 1024 * 1024;

/** How a scenario turned out. All but `tickMs` is the same on every run. */
export interface ScenarioReport {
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

/**
 * Runs a match at full speed. Paths in the scenario start from `folder`.
 * @throws {InputError} if the match cannot run. A faulty mod is reported, not thrown.
 */
export function runScenario(scenario: Scenario, folder: string = "."): Promise<ScenarioReport> {
  return run(scenario, folder, "The scenario");
}

/** Like {@link runScenario}, for a file. */
export async function runScenarioFile(path: string): Promise<ScenarioReport> {
  return await run(readJson(path, MAX_SCENARIO_BYTES), dirname(path), basename(path));
}

async function run(input: unknown, folder: string, label: string): Promise<ScenarioReport> {
  const { value: scenario, warnings } = checkScenario(input, label);
  const logs: LogEntry[] = [];
  let logged = 0;
  const mods = await ModHost.load(scenario.mods.flatMap((name) => modFolders(name, folder, label)), {
    onLog: (entry) => (logged += entry.text.length + 64) <= MAX_LOG_CHARACTERS && logs.push(entry),
  });
  const providers = mods.ready.map(({ manifest, folder }) => ({ id: manifest.id, folder }));
  const { map } = loadMap(scenario.map, { from: folder, mods: providers });
  const players = scenario.players.map(({ x, y, holding, bot }) => (
    { x, y, holding: holding ?? undefined, bot: bot === true ? "normal" as const : bot || undefined }
  ));
  // On the test map, an item that nobody asked for would only get in the way of a script. Bots need something to fetch.
  const items = scenario.map !== "flat" || players.some(({ bot }) => bot);
  const rules = { countdown: 0, lastFishWins: false, lives: 1, endless: scenario.respawn, items };
  const match = mods.startMatch({ map, seed: scenario.seed, players, rules });

  const times = new Float64Array(scenario.ticks);
  let tick = 0;
  for (const buttons of buttonTrack(scenario)) {
    const start = performance.now();
    match.step(buttons);
    times[tick++] = performance.now() - start;
  }
  if (logged > MAX_LOG_CHARACTERS) warnings.push(`Only the first ${logs.length} log lines are reported.`);
  return {
    ticks: scenario.ticks,
    hash: match.world.hash(),
    map: { width: map.width, height: map.height, spawns: map.spawns.length },
    players: match.players(),
    kills: match.kills,
    logs,
    mods: mods.states(),
    warnings: [...new Set([...warnings, ...mods.warnings, ...map.warnings, ...match.warnings])],
    tickMs: summarise(times),
  };
}

function modFolders(name: string, from: string, label: string): string[] {
  const bundled = bundledMods();
  const ids = bundled.map((folder) => basename(folder));
  if (ids.includes(name)) return [bundled[ids.indexOf(name)]];
  // A scenario that was written on Windows must run anywhere.
  const path = resolve(from, name.replaceAll("\\", "/"));
  const found = existsSync(path) ? findMods(path) : [];
  if (found.length > 0) return found;
  const state = existsSync(path) ? `${path} has no mod.json` : `there is nothing at ${path}`;
  throw new InputError(`${label}: ${quote(name)} is not a bundled mod, and ${state}.${didYouMean(name, ids)}`);
}

function summarise(times: Float64Array): ScenarioReport["tickMs"] {
  times.sort();
  const at = (share: number): number => Math.round((times[Math.ceil(times.length * share) - 1] ?? 0) * 1000) / 1000;
  return { median: at(0.5), p99: at(0.99), max: at(1) };
}
