/**
 * Pure functions that edit a pack: enable or disable a mod, and change its settings. Each throws an `InputError` if the
 * edit is not allowed.
 */
import type { SettingValue } from "../../engine/protocol/library.ts";
import { didYouMean, InputError, quote, quoteAll } from "../../engine/text/mod.ts";
import { checkSetting, type Setting } from "../mods/mod.ts";
import { type AvailableMods, requireMod, withDependencies } from "./catalog.ts";
import { MAX_PACK_MODS, type Pack } from "./pack.ts";
import type { EnabledMods } from "./enabled_mods.ts";

/** The edited pack, and sentences that tell the user what was done. */
export interface PackEdit {
  readonly pack: Pack;
  readonly notes: readonly string[];
}

/** Enables a mod and what it needs. With `displace`, the mods in conflict with them are disabled. */
export function enable(enabledMods: EnabledMods, id: string, displace: boolean): PackEdit {
  const { available, pack } = enabledMods;
  requireMod(available, id);
  const { needs, displaces, conflicts, obstacles } = enabledMods.planToEnable(id);
  if (obstacles.length > 0) throw new InputError(`Cannot enable "${id}". ${obstacles.join(" ")}`);
  if (displaces.length > 0 && !displace) {
    throw new InputError(`Cannot enable "${id}". ${conflicts.join(" ")} Disable ${quoteAll(displaces)} first.`);
  }
  const mods = without(pack.mods, displaces);
  for (const member of withDependencies(available, [id])) {
    // The range has no upper bound, because a player who upgrades a mod expects it to stay enabled.
    if (!Object.hasOwn(mods, member) || enabledMods.isOutOfRange(member)) {
      mods[member] = `>=${available.get(member)!.manifest!.version}`;
    }
  }
  if (Object.keys(mods).length > MAX_PACK_MODS) {
    throw new InputError(`Cannot enable "${id}". A pack holds at most ${MAX_PACK_MODS} mods, so disable some first.`);
  }
  const notes = [`Enabled "${id}"${needs.length > 0 ? `, and ${quoteAll(needs)}, which it needs` : ""}.`];
  if (displaces.length > 0) notes.push(`Disabled ${quoteAll(displaces)} to avoid a conflict.`);
  return { pack: { ...pack, mods }, notes };
}

/** Disables a mod and those that need it. Their settings are kept. */
export function disable(enabledMods: EnabledMods, id: string): PackEdit {
  const { available, pack } = enabledMods;
  if (!enabledMods.enabled.has(id)) requireMod(available, id);
  if (enabledMods.pinned.has(id)) throw new InputError(`Cannot disable "${id}", because --mods keeps it enabled.`);
  const dependants = enabledMods.dependantsOf(id);
  const also = dependants.length > 0 ? `, and ${quoteAll(dependants)}, which cannot do without it` : "";
  return { pack: { ...pack, mods: without(pack.mods, [id, ...dependants]) }, notes: [`Disabled "${id}"${also}.`] };
}

/** Changes a setting. A value that equals the default is not stored. */
export function set({ available, pack }: EnabledMods, id: string, name: string, value: SettingValue): PackEdit {
  const setting = settingOf(available, id, name);
  const rule = checkSetting(setting, value);
  if (rule) throw new InputError(`The setting "${name}" of mod "${id}" ${rule}.`);
  const values = without(pack.settings[id] ?? {}, [name]);
  if (value !== setting.default) values[name] = value;
  const settings = without(pack.settings, [id]);
  if (Object.keys(values).length > 0) settings[id] = values;
  return { pack: { ...pack, settings }, notes: [] };
}

export function resetSettings({ pack }: EnabledMods, id: string): PackEdit {
  return { pack: { ...pack, settings: without(pack.settings, [id]) }, notes: [] };
}

export function without<T>(record: Readonly<Record<string, T>>, keys: readonly string[]): Record<string, T> {
  return Object.fromEntries(Object.entries(record).filter(([key]) => !keys.includes(key)));
}

function settingOf(available: AvailableMods, id: string, name: string): Setting {
  const settings = requireMod(available, id).manifest?.settings ?? {};
  if (Object.hasOwn(settings, name)) return settings[name];
  const known = Object.keys(settings);
  const hint = didYouMean(name, known) || ` It has ${known.length > 0 ? quoteAll(known) : "none"}.`;
  throw new InputError(`Mod "${id}" has no setting ${quote(name)}.${hint}`);
}
