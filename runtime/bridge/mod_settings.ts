import { EcsError } from "../../engine/ecs/mod.ts";
import { didYouMean, quote } from "../../engine/text/mod.ts";
import type { Manifest } from "../mods/mod.ts";

/** The host's choices for one mod. */
export type ModSettingValues = Readonly<Record<string, number | boolean | string>>;

/** A setting's value, which the mod has asked for as this type. What the host has not chosen takes its default. */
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
