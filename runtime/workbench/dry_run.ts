/** Loads a mod and plays it for half a second, to find the problems that a type check cannot. */
import { flatMap } from "../../engine/map/mod.ts";
import { type LogEntry, ModHost } from "../bridge/mod.ts";
import { listMaps } from "../maps/mod.ts";
import { checkAssetContents } from "./asset_contents.ts";
import type { Problem } from "./problem.ts";
import type { Project } from "./project.ts";

/** Long enough for every system to have run, and for a repeated throw to stop the mod. */
const DRY_RUN_TICKS = 30;

/** The result of checking a mod. */
export interface ModCheckResult {
  readonly loaded: boolean;
  readonly problems: readonly Problem[];
  /** The ids of its weapons. */
  readonly weapons: readonly string[];
}

/** Bundles the mod, loads it in the sandbox, plays a moment of a round, and reads its assets and maps. */
export async function dryRunMod({ mod: { source }, all }: Project): Promise<ModCheckResult> {
  const { id } = source.manifest;
  const logs: LogEntry[] = [];
  const host = await ModHost.load(all.map((mod) => mod.source.folder), { onLog: (entry) => logs.push(entry) });
  const match = host.startMatch({ map: flatMap(), seed: 0, players: [{}, {}], rules: { countdown: 0 } });
  for (let tick = 0; tick < DRY_RUN_TICKS; tick++) match.step();

  const states = host.states();
  const own = states.find((state) => state.id === id)!;
  const maps = listMaps([{ id, folder: source.folder }]);
  const lines = (level: string): string[] =>
    logs.filter((line) => line.mod === id && line.level === level).map(({ text }) => text);
  const failed = states.filter(({ state }) => state !== "running");
  // If the mod is running, other failures are of optional dependencies, and are only warnings. If it is not, the reason
  // already includes the errors that it logged.
  const errors = own.state === "running" ? lines("error") : failed.map((it) => withAdvice(it.reason!, source, all));
  const warnings = [
    ...own.state === "running" ? failed.map(({ reason }) => reason!) : [],
    ...host.warnings,
    ...match.warnings,
    ...lines("warn"),
    ...maps.maps.filter((it) => it.id.startsWith(`${id}/`))
      .flatMap((it) => it.map.warnings.map((warning) => `Map "${it.id}": ${warning}`)),
  ];
  return {
    loaded: own.state !== "refused",
    problems: [
      ...[...new Set([...errors, ...maps.warnings])].map((message): Problem => ({ severity: "error", message })),
      ...checkAssetContents(source),
      ...[...new Set(warnings)].map((message): Problem => ({ severity: "warning", message })),
    ],
    weapons: match.items().map((item) => item.id).filter((item) => item.startsWith(`${id}/`)),
  };
}

function withAdvice(reason: string, { manifest }: Project["mod"]["source"], all: Project["all"]): string {
  const missing = Object.keys(manifest.dependencies).find((id) => !all.some(({ source }) => source.manifest.id === id));
  if (missing === undefined || !reason.includes(`"${missing}"`)) return reason;
  return `${reason}\nPut it in a folder named "${missing}" next to this mod, install it, or name it with --mods.`;
}
