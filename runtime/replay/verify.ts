/** Verifies a replay: reruns its inputs with the mods on this machine, and finds the first tick that differs. */
import { EcsError } from "../../engine/ecs/mod.ts";
import type { Simulation } from "../../engine/game/mod.ts";
import { Terrain } from "../../engine/map/mod.ts";
import {
  type ModFingerprint,
  type ModStop,
  readRerunData,
  type ReplayManifest,
  type RerunData,
  wordAt,
} from "../../engine/replay/mod.ts";
import { InputError, quote } from "../../engine/text/mod.ts";
import { type LogEntry, ModHost } from "../bridge/mod.ts";
import { readZip } from "../library/mod.ts";
import { bundledMods, idOf, readMod } from "../mods/mod.ts";
import { applyEvent } from "./apply_event.ts";
import { Checksummer, NOT_TAKEN } from "./checksum.ts";
import { InputLog } from "./input_log.ts";
import { fingerprintOf } from "./mod_fingerprint.ts";

/** Where to find a replay's mods. Each path is the folder of one mod. The bundled mods are always available. */
interface VerifyOptions {
  /** These take priority over installed and bundled mods. */
  readonly mods?: readonly string[];
  readonly installed?: readonly string[];
  readonly onLog?: (entry: LogEntry) => void;
}

/** The result of rerunning a replay. */
export interface VerifyResult {
  readonly manifest: ReplayManifest;
  /** The first tick after which the world differs from the recording, or -1 for the set-up. Undefined if all match. */
  readonly differsAt?: number;
  /** In a very large world, the ticks from this one up to `differsAt` were not checked, and may differ too. */
  readonly uncheckedFrom: number;
  /** The first hot reload. A replay does not hold the reloaded code, so ticks from then on are not compared. */
  readonly reload?: { readonly tick: number; readonly mods: readonly string[] };
  /** The mods whose code here is not what was recorded. */
  readonly changed: readonly {
    readonly recorded: ModFingerprint;
    readonly here: ModFingerprint;
    readonly folder: string;
  }[];
  /** The mods that were stopped in the rerun. */
  readonly stops: readonly ModStop[];
}

/**
 * Reruns a replay's inputs, and compares each tick with the recording. `label` names the file in error messages.
 * @throws {InputError} if the file cannot be read, or one of its mods is missing or cannot load.
 */
export async function verifyReplay(
  bytes: Uint8Array,
  label: string,
  options: VerifyOptions = {},
): Promise<VerifyResult> {
  const data = readRerunData(await readZip(bytes, label), label);
  const { manifest, setup, buttons, hashes } = data;
  const stops: ModStop[] = [];
  let tick = -1;
  const host = await ModHost.load(findFolders(data, label, options), {
    onLog: options.onLog,
    onStop: ({ id, reason }) => stops.push({ tick, mod: id, reason }),
  });
  const refused = host.states().filter(({ state }) => state === "refused").map(({ reason }) => reason);
  if (refused.length > 0) throw new InputError([`Cannot rerun ${label} without all its mods.`, ...refused].join("\n"));
  const changed = host.ready
    .map((mod) => ({ here: fingerprintOf(mod), folder: mod.folder }))
    .map((mod) => ({ ...mod, recorded: manifest.mods.find(({ id }) => id === mod.here.id)! }))
    .filter(({ here, recorded }) => here.hash !== recorded.hash);

  const inputs = InputLog.from(buttons, setup.happenings);
  const reload = inputs.events.find((event) => event.kind === "reload");
  const recordedAfter = (tick: number): number => wordAt(hashes, (tick + 1) * 4);
  const checksummer = new Checksummer();
  let differsAt: number | undefined;
  try {
    const simulation = startSimulation(host, data);
    const matches = (): boolean =>
      recordedAfter(tick) === NOT_TAKEN || recordedAfter(tick) === checksummer.of(simulation.world);
    if (!matches()) differsAt = tick;
    // After a difference, the rerun continues only to see whether the recorded stops happen again.
    while (++tick < manifest.ticks && (differsAt === undefined || manifest.stops.length > 0)) {
      for (const event of inputs.eventsAt(tick)) applyEvent(simulation, event);
      simulation.step(...inputs.stepArguments(tick));
      if (differsAt === undefined && tick < (reload?.tick ?? Infinity) && !matches()) differsAt = tick;
    }
  } catch (error) {
    throw error instanceof EcsError ? new InputError(`Cannot rerun ${label}: ${error.message}`) : error;
  }
  // Stops are compared too, because stopping a mod that has no entities does not change the checksum.
  const mismatched = [...unmatchedStops(manifest.stops, stops), ...unmatchedStops(stops, manifest.stops)]
    .map((stop) => stop.tick).filter((at) => at < (reload?.tick ?? Infinity));
  if (mismatched.length > 0) differsAt = Math.min(differsAt ?? Infinity, ...mismatched);
  let uncheckedFrom = differsAt ?? -1;
  while (uncheckedFrom >= 0 && recordedAfter(uncheckedFrom - 1) === NOT_TAKEN) uncheckedFrom--;
  return { manifest, differsAt, uncheckedFrom, reload, changed, stops };
}

/** The stops for which `others` has none with the same mod and tick. Reasons are ignored, since wording may change. */
export function unmatchedStops(stops: readonly ModStop[], others: readonly ModStop[]): ModStop[] {
  return stops.filter(({ mod, tick }) => !others.some((other) => other.mod === mod && other.tick === tick));
}

function findFolders(
  { manifest, setup }: RerunData,
  label: string,
  { mods = [], installed = [] }: VerifyOptions,
): string[] {
  const [given, own, bundled] = [mods, installed, bundledMods()].map((folders) =>
    new Map(folders.map((folder) => [idOf(readMod(folder)), folder]))
  );
  const folderOf = ({ id }: ModFingerprint): string | undefined =>
    given.get(id) ?? (setup.featured.includes(id) ? own.get(id) : undefined) ?? bundled.get(id) ?? own.get(id);
  const missing = manifest.mods.filter((mod) => !folderOf(mod)).map(({ id, version }) => `${quote(id)} ${version}`);
  if (missing.length === 0) return manifest.mods.map((mod) => folderOf(mod)!);
  const [needs, them] = missing.length === 1 ? ["the mod", "it"] : ["the mods", "them"];
  throw new InputError(
    `Cannot rerun ${label}: it needs ${needs} ${missing.join(", ")}. Install ${them}, or point to ${them} with --mods.`,
  );
}

function startSimulation(host: ModHost, { manifest: { title, scenery }, setup, storage }: RerunData): Simulation {
  const { seed, players, rules, featured, settings, spawns, itemPoints: items } = setup;
  const { width, height } = scenery;
  const map = { title, width, height, terrain: new Terrain(setup.terrain), spawns, items, scenery, warnings: [] };
  return host.startMatch({ map, seed, players, rules, featured }, { settings, storage });
}
