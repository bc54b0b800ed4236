/** Turns mod folders into code that is ready for a sandbox. */
export type { AssetFile } from "./assets.ts";
export { bundle } from "./bundler.ts";
export { bundledMods, findMods } from "./discovery.ts";
export { explainMissing } from "./folder.ts";
export type { Manifest } from "./manifest.ts";
export { type PreparedMod, type PreparedMods, prepareMods } from "./prepare.ts";
export { defaultSettings, type Setting } from "./settings.ts";
