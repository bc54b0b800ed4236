import type { SettingValue } from "../../engine/protocol/library.ts";
import { didYouMean, InputError, quote, quoteAll } from "../../engine/text/mod.ts";
import { checkSetting, type Setting } from "../mods/mod.ts";
import { offerOf, type Offers, withNeeds } from "./catalog.ts";
import { MAX_PACK_MODS, type Pack } from "./pack.ts";
import type { Standing } from "./standing.ts";

/** A pack as it should become, and sentences that say what was done. Each edit throws an `InputError` if it cannot be. */
export interface Edit {
  readonly pack: Pack;
  readonly notes: readonly string[];
}

/** Enables a mod and what it needs. With `displace`, the mods in conflict with them are disabled. */
export function enable(standing: Standing, id: string, displace: boolean): Edit {
  const { offers, pack } = standing;
  offerOf(offers, id);
  const { needs, displaces, conflicts, obstacles } = standing.planToEnable(id);
  if (obstacles.length > 0) throw new InputError(`Cannot enable "${id}". ${obstacles.join(" ")}`);
  if (displaces.length > 0 && !displace) {
    throw new InputError(`Cannot enable "${id}". ${conflicts.join(" ")} Disable ${quoteAll(displaces)} first.`);
  }
  const mods = without(pack.mods, displaces);
  for (const member of withNeeds(offers, [id])) {
    // A player who upgrades a mod expects it to stay enabled, whatever its new number.
    if (!Object.hasOwn(mods, member) || standing.isOutOfRange(member)) {
      mods[member] = `>=${offers.get(member)!.manifest!.version}`;
    }
  }
  if (Object.keys(mods).length > MAX_PACK_MODS) {
    throw new InputError(`Cannot enable "${id}". A pack holds at most ${MAX_PACK_MODS} mods, so disable some first.`);
  }
  const notes = [`Enabled "${id}"${needs.length > 0 ? `, and ${quoteAll(needs)}, which it needs` : ""}.`];
  if (displaces.length > 0) notes.push(`Disabled ${quoteAll(displaces)} to make way.`);
  return { pack: { ...pack, mods }, notes };
}

/** Disables a mod and those that need it. Their settings are kept. */
export function disable(standing: Standing, id: string): Edit {
  const { offers, pack } = standing;
  if (!standing.enabled.has(id)) offerOf(offers, id);
  if (standing.pinned.has(id)) throw new InputError(`Cannot disable "${id}", because --mods keeps it enabled.`);
  const dependants = standing.dependantsOf(id);
  const also = dependants.length > 0 ? `, and ${quoteAll(dependants)}, which cannot do without it` : "";
  return { pack: { ...pack, mods: without(pack.mods, [id, ...dependants]) }, notes: [`Disabled "${id}"${also}.`] };
}

export function set({ offers, pack }: Standing, id: string, name: string, value: SettingValue): Edit {
  const setting = settingOf(offers, id, name);
  const rule = checkSetting(setting, value);
  if (rule) throw new InputError(`The setting "${name}" of mod "${id}" ${rule}.`);
  const values = without(pack.settings[id] ?? {}, [name]);
  if (value !== setting.default) values[name] = value;
  const settings = without(pack.settings, [id]);
  if (Object.keys(values).length > 0) settings[id] = values;
  return { pack: { ...pack, settings }, notes: [] };
}

export function resetSettings({ pack }: Standing, id: string): Edit {
  return { pack: { ...pack, settings: without(pack.settings, [id]) }, notes: [] };
}

export function without<T>(record: Readonly<Record<string, T>>, keys: readonly string[]): Record<string, T> {
  return Object.fromEntries(Object.entries(record).filter(([key]) => !keys.includes(key)));
}

function settingOf(offers: Offers, id: string, name: string): Setting {
  const settings = offerOf(offers, id).manifest?.settings ?? {};
  if (Object.hasOwn(settings, name)) return settings[name];
  const known = Object.keys(settings);
  const hint = didYouMean(name, known) || ` It has ${known.length > 0 ? quoteAll(known) : "none"}.`;
  throw new InputError(`Mod "${id}" has no setting ${quote(name)}.${hint}`);
}
