/** Looks up the value of a setting when a mod reads it, and checks the name and type against the mod's manifest. */
import { EcsError } from "../../engine/ecs/mod.ts";
import { didYouMean, quote } from "../../engine/text/mod.ts";
import type { Manifest } from "../mods/mod.ts";

/** The values that the host has chosen for one mod's settings, by name. */
export type ModSettingValues = Readonly<Record<string, number | boolean | string>>;

/** Returns the chosen value, or else the default. Throws unless the manifest declares the setting with this `type`. */
export function settingValue({ settings }: Manifest, chosen: ModSettingValues, name: string, type: string): unknown {
  const action = `Cannot read the setting ${quote(name)}`;
  if (!Object.hasOwn(settings, name)) {
    throw new EcsError("missing", `${action}: mod.json does not declare it.${didYouMean(name, Object.keys(settings))}`);
  }
  const declared = settings[name];
  if (declared.type !== type) {
    throw new EcsError("invalid", `${action} as a ${type}: mod.json makes it a ${declared.type}`);
  }
  return typeof chosen[name] === typeof declared.default ? chosen[name] : declared.default;
}
