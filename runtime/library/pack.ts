/** The pack format, which lists mods to play and their settings: its schema, its parser and its settings' values. */
import * as v from "valibot";
import { MAX_PACK_NAME, type SettingValue } from "../../engine/protocol/library.ts";
import { didYouMean, quote, validate } from "../../engine/text/mod.ts";
import { checkSetting, defaultSettings, Id, isDeviceName, type Manifest, Ranges, text } from "../mods/mod.ts";
import { FORMAT, refuseNewerFormat } from "./format.ts";

/** The name of a pack's file inside a zip. */
export const PACK_FILE = "pack.json";
export const MAX_PACK_BYTES = 1024 * 1024;
export const MAX_PACK_MODS = 256;

export type PackSettingValues = Readonly<Record<string, SettingValue>>;

export const PackName = text(MAX_PACK_NAME);
export const PackDescription = v.pipe(v.string(), v.trim(), v.maxLength(500));
export const SettingValueSchema = v.union([v.pipe(v.number(), v.finite()), v.boolean(), v.string()]);

const PackSchema = v.object({
  format: v.optional(v.literal(FORMAT), FORMAT),
  name: PackName,
  description: v.optional(PackDescription, ""),
  mods: v.pipe(
    Ranges.wrapped,
    v.check((mods) => Object.keys(mods).length <= MAX_PACK_MODS, `must list at most ${MAX_PACK_MODS} mods`),
  ),
  settings: v.optional(v.record(Id, v.record(v.string(), SettingValueSchema)), {}),
});

/** Mods, each with a range of versions, and their settings. A mod's settings are kept when it is disabled. */
export type Pack = v.InferOutput<typeof PackSchema>;

/** @throws {InputError} */
export function parsePack(json: unknown, label: string): { value: Pack; warnings: string[] } {
  refuseNewerFormat(json, label);
  return validate(PackSchema, json, label);
}

/**
 * A value for each of a mod's settings. If the pack's value is invalid for this version of the mod, the default is
 * used.
 */
export function settingsFor(pack: Pack, { id, settings }: Manifest, warnings: string[] = []): PackSettingValues {
  const values = defaultSettings(settings);
  const place = `Pack ${quote(pack.name)}`;
  for (const [name, value] of Object.entries(pack.settings[id] ?? {})) {
    if (!Object.hasOwn(settings, name)) {
      warnings.push(`${place}: mod "${id}" has no setting ${quote(name)}.${didYouMean(name, Object.keys(settings))}`);
      continue;
    }
    const rule = checkSetting(settings[name], value);
    if (rule) warnings.push(`${place}: the setting "${name}" of mod "${id}" ${rule}, so its default is used.`);
    else values[name] = value;
  }
  return values;
}

/** Derives a pack's id, which is also its file's name, from the pack's name. */
export function idFromName(name: string): string {
  const words = name.normalize("NFKD").toLowerCase().replace(/[\p{M}'’]/gu, "").match(/[\p{L}\p{N}]+/gu) ?? [];
  const id = [...words.join("-").normalize()].slice(0, MAX_PACK_NAME).join("") || "pack";
  return isDeviceName(id) ? `${id}-pack` : id;
}
