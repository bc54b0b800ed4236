/** Plays a scenario at full speed, and builds its report. */
import { type LogEntry, ModHost } from "../bridge/mod.ts";
import { loadMap } from "../maps/mod.ts";
import { buttonsByTick } from "./buttons_by_tick.ts";
import { resolveMods } from "./resolve_mods.ts";
import { WidgetPressResolver } from "./widget_presses.ts";
import type { ScenarioOutcome, ScenarioReport } from "./report.ts";
import { type LoadedScenario, loadScenario, type Scenario } from "./scenario.ts";
import { startingState } from "./starting_state.ts";

/** A report keeps this much log text. The rate limit alone would let an hour's run hold hundreds of megabytes. */
const MAX_LOG_CHARACTERS = 16 * 1024 * 1024;
/** The overhead that each log line adds to that total, on top of its text. */
const CHARACTERS_PER_LINE = 64;

/**
 * Runs a match at full speed. Paths in the scenario start from `folder`.
 * @throws {InputError} if the match cannot run. A faulty mod does not throw: it is in the report.
 */
export async function runScenario(scenario: Scenario, folder: string = "."): Promise<ScenarioReport> {
  return (await playScenario(loadScenario(scenario, folder))).report;
}

/** Like {@link runScenario}, for a file. */
export async function runScenarioFile(path: string): Promise<ScenarioReport> {
  return (await playScenario(loadScenario(path))).report;
}

/** @throws {InputError} if the match cannot run. */
export async function playScenario({ scenario, folder, label, warnings }: LoadedScenario): Promise<ScenarioOutcome> {
  using cleanUp = new DisposableStack();
  const resolved = await resolveMods(scenario.mods, folder, label, cleanUp);
  const logs: LogEntry[] = [];
  let logged = 0;
  const mods = await ModHost.load(resolved.folders, {
    onLog: (entry) => (logged += entry.text.length + CHARACTERS_PER_LINE) <= MAX_LOG_CHARACTERS && logs.push(entry),
  });
  const providers = mods.mapProviders;
  const { map } = loadMap(scenario.map, { from: folder, mods: providers });
  const players = scenario.players.map(({ x, y, holding, bot }) => (
    { x, y, holding: holding ?? undefined, bot: bot === true ? "normal" as const : bot || undefined }
  ));
  // On the flat test map, random items would disturb scripted inputs, so they spawn only if a bot needs weapons.
  const items = scenario.map !== "flat" || players.some(({ bot }) => bot);
  const rules = { countdown: 0, lastFishWins: false, lives: 1, endless: scenario.respawn, items };
  const state = startingState(scenario, resolved, mods, label);
  const match = mods.startMatch({ map, seed: scenario.seed, players, rules }, state);

  const pressResolver = new WidgetPressResolver(scenario, label);
  const times = new Float64Array(scenario.ticks);
  let tick = 0;
  for (const buttons of buttonsByTick(scenario)) {
    const presses = pressResolver.pressesAt(tick, match);
    const start = performance.now();
    match.step(buttons, presses);
    times[tick++] = performance.now() - start;
  }
  const cut = logged > MAX_LOG_CHARACTERS ? [`Only the first ${logs.length} log lines are reported.`] : [];
  const allWarnings = [
    warnings,
    pressResolver.warnings,
    cut,
    resolved.warnings,
    mods.warnings,
    map.warnings,
    match.warnings,
  ]
    .flat();
  return {
    report: {
      ticks: scenario.ticks,
      hash: match.world.hash(),
      map: { width: map.width, height: map.height, spawns: map.spawns.length },
      players: match.players(),
      kills: match.kills,
      logs,
      mods: mods.states(),
      warnings: [...new Set(allWarnings)],
      tickMs: summarise(times),
    },
    winner: match.round.phase === "over" ? match.round.winner : undefined,
    storage: mods.storage(),
  };
}

function summarise(times: Float64Array): ScenarioReport["tickMs"] {
  times.sort();
  const at = (fraction: number): number =>
    Math.round((times[Math.ceil(times.length * fraction) - 1] ?? 0) * 1000) / 1000;
  return { median: at(0.5), p99: at(0.99), max: at(1) };
}
