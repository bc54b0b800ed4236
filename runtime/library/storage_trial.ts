/** Plays a moment of a round with newly installed mods, on a copy of the user's own storage and settings. */
import { join } from "node:path";
import { flatMap } from "../../engine/map/mod.ts";
import { InputError } from "../../engine/text/mod.ts";
import type { LogEntry, ModRoundInputs } from "../bridge/mod.ts";
import { type AvailableMods, withDependencies } from "./catalog.ts";
import type { DataFolder } from "./data_folder.ts";
import { loadWithDependencies } from "./dry_run.ts";
import { type Pack, settingsFor } from "./pack.ts";
import { RoundStorage, storageFileOf } from "./storage.ts";

/** Long enough for every system to have run, and for a repeated throw to stop the mod. */
const TRIAL_TICKS = 30;
/** Matches the log entry for a thrown error, but not a mod's own `console.error`. */
const LOGGED_THROW = /^In .*\n {2}at /s;
/** A trial's outcomes, from best to worst. */
const [RAN, THREW, STOPPED] = [0, 1, 2];

/** An install that is about to be made. */
export interface PlannedInstall {
  /** Its name in messages. */
  readonly label: string;
  readonly before: AvailableMods;
  readonly after: AvailableMods;
  /** The pack whose settings the mods will be played with. */
  readonly pack: Pack;
  /** Whether that pack is part of the install, and not just the active one. */
  readonly bringsPack: boolean;
}

/**
 * Tries a mod that replaces another version, or that has storage from an earlier install. Nothing that it stores is
 * saved. Returns a warning if it fails, and no version that works would be lost.
 * @throws {InputError} if it does worse than the version that it would replace, or its storage cannot be read.
 */
export async function tryWithStorage(
  data: DataFolder,
  { label, before, after, pack }: PlannedInstall,
  id: string,
): Promise<string | undefined> {
  const ids = [...new Set([...withDependencies(before, [id]), ...withDependencies(after, [id])])];
  const read = (): RoundStorage => new RoundStorage(data, ids);
  // Inside `change`, a file that cannot be read is an error. An upgrade must not pass for lack of its storage.
  const storage = (before.has(id) ? data.change(read) : read()).initial;
  const hasStorage = Object.values(storage).some((values) => Object.keys(values).length > 0);
  if (!hasStorage && !before.has(id)) return undefined;

  const trial = await play(after, id, pack, storage);
  if (trial.outcome === RAN) return undefined;
  const isDueToStorage = hasStorage && (await play(after, id, pack, {})).outcome < trial.outcome;
  // A mod goes on running after one throw, so a throw matters here only if the stored values cause it.
  if (trial.outcome === THREW && !isDueToStorage) return undefined;
  const problem = !isDueToStorage ? trial.problem : `${trial.problem}\n` +
    `This version of "${id}" fails only with the values that are already stored. Ask its author to convert them, or ` +
    `start afresh by moving ${join(data.path!, storageFileOf(id))} away.`;
  if (before.has(id) && (await play(before, id, pack, storage)).outcome < trial.outcome) {
    throw new InputError(`Cannot install ${label}, so you keep the "${id}" that works. ${problem}`);
  }
  return problem;
}

async function play(
  available: AvailableMods,
  id: string,
  pack: Pack,
  storage: ModRoundInputs["storage"],
): Promise<{ outcome: number; problem?: string }> {
  const logs: LogEntry[] = [];
  const host = await loadWithDependencies(available, [id], { onLog: (entry) => logs.push(entry) });
  const settings = Object.fromEntries(host.ready.map(({ manifest }) => [manifest.id, settingsFor(pack, manifest)]));
  const setup = { map: flatMap(), seed: 0, players: [{}, {}], rules: { countdown: 0 } };
  const match = host.startMatch(setup, { settings, storage });
  for (let tick = 0; tick < TRIAL_TICKS; tick++) match.step();

  const reason = host.states().find((state) => state.id === id)?.reason;
  if (reason !== undefined) return { outcome: STOPPED, problem: reason };
  const thrown = logs.find(({ mod, level, text }) => mod === id && level === "error" && LOGGED_THROW.test(text));
  return thrown ? { outcome: THREW, problem: `Mod "${id}" threw an error. ${thrown.text}` } : { outcome: RAN };
}
