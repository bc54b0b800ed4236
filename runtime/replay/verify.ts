import { EcsError } from "../../engine/ecs/mod.ts";
import type { Match } from "../../engine/game/mod.ts";
import { Terrain } from "../../engine/map/mod.ts";
import { type ModStamp, type Programme, readScript, type Script, type Stop, wordAt } from "../../engine/replay/mod.ts";
import { InputError, quote } from "../../engine/text/mod.ts";
import { type LogEntry, ModHost } from "../bridge/mod.ts";
import { readZip } from "../library/mod.ts";
import { bundledMods, idOf, readMod } from "../mods/mod.ts";
import { Checksummer, NOT_TAKEN } from "./checksum.ts";
import { enact } from "./enact.ts";
import { stampOf } from "./stamp.ts";
import { Tape } from "./tape.ts";

/** Where to find a replay's mods, as the folders of single mods. The bundled ones are always at hand. */
interface VerifyOptions {
  /** These are taken before any others. */
  readonly mods?: readonly string[];
  readonly installed?: readonly string[];
  readonly onLog?: (entry: LogEntry) => void;
}

/** What came of rerunning a replay. */
export interface Verdict {
  readonly programme: Programme;
  /** The first tick that left the world other than as recorded, or -1 if the set-up did. None if all match. */
  readonly differsAt?: number;
  /** In a very large world, the ticks from this one up to `differsAt` were not checked, and may differ too. */
  readonly uncheckedFrom: number;
  /** The first reload. The replay does not hold what was loaded, so nothing from its tick on is compared. */
  readonly reload?: { readonly tick: number; readonly mods: readonly string[] };
  /** The mods whose code here is not what was recorded. */
  readonly changed: readonly { readonly recorded: ModStamp; readonly here: ModStamp; readonly folder: string }[];
  /** The mods that were stopped in the rerun. */
  readonly stops: readonly Stop[];
}

/**
 * Reruns a replay's inputs, and compares each tick with the recording. Messages call it `label`.
 * @throws {InputError} if the file cannot be read, or one of its mods is missing or cannot load.
 */
export async function verifyReplay(bytes: Uint8Array, label: string, options: VerifyOptions = {}): Promise<Verdict> {
  const script = readScript(await readZip(bytes, label), label);
  const { programme, setup, buttons, hashes } = script;
  const stops: Stop[] = [];
  let tick = -1;
  const host = await ModHost.load(findFolders(script, label, options), {
    onLog: options.onLog,
    onStop: ({ id, reason }) => stops.push({ tick, mod: id, reason }),
  });
  const refused = host.states().filter(({ state }) => state === "refused").map(({ reason }) => reason);
  if (refused.length > 0) throw new InputError([`Cannot rerun ${label} without all its mods.`, ...refused].join("\n"));
  const changed = host.ready
    .map((mod) => ({ here: stampOf(mod), folder: mod.folder }))
    .map((mod) => ({ ...mod, recorded: programme.mods.find(({ id }) => id === mod.here.id)! }))
    .filter(({ here, recorded }) => here.hash !== recorded.hash);

  const tape = Tape.from(buttons, setup.happenings);
  const reload = tape.happenings.find((happening) => happening.kind === "reload");
  const recordedAfter = (tick: number): number => wordAt(hashes, (tick + 1) * 4);
  const checksummer = new Checksummer();
  let differsAt: number | undefined;
  try {
    const match = start(host, script);
    const matches = (): boolean =>
      recordedAfter(tick) === NOT_TAKEN || recordedAfter(tick) === checksummer.of(match.world);
    if (!matches()) differsAt = tick;
    // Past a difference there is still something to learn: whether a mod is stopped as it was.
    while (++tick < programme.ticks && (differsAt === undefined || programme.stops.length > 0)) {
      for (const happening of tape.at(tick)) enact(match, happening);
      match.step(...tape.inputs(tick));
      if (differsAt === undefined && tick < (reload?.tick ?? Infinity) && !matches()) differsAt = tick;
    }
  } catch (error) {
    throw error instanceof EcsError ? new InputError(`Cannot rerun ${label}: ${error.message}`) : error;
  }
  // A mod that has no entities leaves no mark on the hash when it stops.
  const odd = [...unmatched(programme.stops, stops), ...unmatched(stops, programme.stops)]
    .map((stop) => stop.tick).filter((at) => at < (reload?.tick ?? Infinity));
  if (odd.length > 0) differsAt = Math.min(differsAt ?? Infinity, ...odd);
  let uncheckedFrom = differsAt ?? -1;
  while (uncheckedFrom >= 0 && recordedAfter(uncheckedFrom - 1) === NOT_TAKEN) uncheckedFrom--;
  return { programme, differsAt, uncheckedFrom, reload, changed, stops };
}

/** The stops that have no twin among `others`. Reasons are not compared, since their wording is not part of a round. */
export function unmatched(stops: readonly Stop[], others: readonly Stop[]): Stop[] {
  return stops.filter(({ mod, tick }) => !others.some((other) => other.mod === mod && other.tick === tick));
}

function findFolders(
  { programme, setup }: Script,
  label: string,
  { mods = [], installed = [] }: VerifyOptions,
): string[] {
  const [given, own, bundled] = [mods, installed, bundledMods()].map((folders) =>
    new Map(folders.map((folder) => [idOf(readMod(folder)), folder]))
  );
  const folderOf = ({ id }: ModStamp): string | undefined =>
    given.get(id) ?? (setup.featured.includes(id) ? own.get(id) : undefined) ?? bundled.get(id) ?? own.get(id);
  const missing = programme.mods.filter((mod) => !folderOf(mod)).map(({ id, version }) => `${quote(id)} ${version}`);
  if (missing.length === 0) return programme.mods.map((mod) => folderOf(mod)!);
  const [needs, them] = missing.length === 1 ? ["the mod", "it"] : ["the mods", "them"];
  throw new InputError(
    `Cannot rerun ${label}: it needs ${needs} ${missing.join(", ")}. Install ${them}, or point to ${them} with --mods.`,
  );
}

function start(host: ModHost, { programme: { title, scenery }, setup, storage }: Script): Match {
  const { seed, players, rules, featured, settings, spawns, itemPoints: items } = setup;
  const { width, height } = scenery;
  const map = { title, width, height, terrain: new Terrain(setup.terrain), spawns, items, scenery, warnings: [] };
  return host.startMatch({ map, seed, players, rules, featured }, { settings, storage });
}
