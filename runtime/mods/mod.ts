/** Turns mod folders into code that is ready for a sandbox. */
export { type AssetFile, readAsset } from "./assets.ts";
export { bundle, withBundler } from "./bundler.ts";
export { bundleCached } from "./cached_builds.ts";
export { bundledMods, findMods } from "./discovery.ts";
export { explainMissing, isClutter, isDeviceName, listFolder } from "./folder.ts";
export { type LinkedMod, resolveImport, SDK_SPECIFIER, type SourceFile } from "./imports.ts";
export { planLoadOrder, satisfies } from "./load_order.ts";
export { Id, type Manifest, MANIFEST_FILE, ManifestSchema, Ranges, text } from "./manifest.ts";
export { type PreparedMod, type PreparedMods, prepareMods } from "./prepare.ts";
export { type ModSource, readMod } from "./read_mod.ts";
export { checkSetting, defaultSettings, type Setting } from "./settings.ts";
