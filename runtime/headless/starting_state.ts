/** Validates and merges the settings and storage that mods start a scenario with. */
import type { Json } from "../../engine/ecs/mod.ts";
import { didYouMean, InputError, quote } from "../../engine/text/mod.ts";
import { fitsStorageQuota, LIMITS, type ModHost } from "../bridge/mod.ts";
import { checkSetting } from "../mods/mod.ts";
import type { ResolvedMods } from "./resolve_mods.ts";
import type { CheckedScenario } from "./scenario.ts";

/**
 * What the mods start with: the scenario's settings over those of its packs, and its storage.
 * @throws {InputError} if a value is for a mod that is not listed, is an invalid setting, or exceeds the storage quota.
 */
export function startingState(
  { settings, storage }: CheckedScenario,
  resolved: ResolvedMods,
  host: ModHost,
  label: string,
): { settings: CheckedScenario["settings"]; storage: Record<string, Record<string, Json>> } {
  const ids = host.states().map(({ id }) => id);
  for (const [key, values] of Object.entries({ settings, storage })) {
    const unknownId = Object.keys(values).find((id) => !ids.includes(id));
    if (unknownId === undefined) continue;
    throw new InputError(
      `${label}: ${key} names ${quote(unknownId)}, which is not in mods.${didYouMean(unknownId, ids)}`,
    );
  }
  for (const { manifest: { id, settings: declared } } of host.ready) {
    for (const [name, value] of Object.entries(settings[id] ?? {})) {
      const problem = Object.hasOwn(declared, name)
        ? checkSetting(declared[name], value)?.concat(`, but is ${JSON.stringify(value)}.`)
        : `is not declared in its mod.json.${didYouMean(name, Object.keys(declared))}`;
      if (problem) throw new InputError(`${label}: the setting ${quote(name)} of ${quote(id)} ${problem}`);
    }
  }
  for (const [id, values] of Object.entries(storage)) {
    if (fitsStorageQuota(values)) continue;
    const quota = `${LIMITS.storageBytes / 1024} KiB in ${LIMITS.storageKeys} keys`;
    throw new InputError(`${label}: the storage of ${quote(id)} is past its quota of ${quota}.`);
  }
  return {
    settings: Object.fromEntries(ids.map((id) => [id, { ...resolved.settings[id], ...settings[id] }])),
    storage: storage as Record<string, Record<string, Json>>,
  };
}
