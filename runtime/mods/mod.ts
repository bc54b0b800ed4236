/** Turns mod folders into code that is ready for a sandbox. */
export { type AssetFile, mediaTypeOf, readAsset } from "./assets.ts";
export { withBundler } from "./bundler.ts";
export { bundleCached } from "./cached_builds.ts";
export { bundledMods, findMods } from "./discovery.ts";
export { isDeviceName, isIgnoredName, listFolder } from "./folder.ts";
export { type LinkedMod, resolveImport, type SourceFile } from "./imports.ts";
export { MAX_ASSET_BYTES, MAX_SOURCE_BYTES } from "./limits.ts";
export { planLoadOrder, satisfies } from "./load_order.ts";
export { Id, type Manifest, MANIFEST_FILE, ManifestSchema, Ranges, text } from "./manifest.ts";
export { explainMissing } from "./missing_files.ts";
export { type PreparedMod, prepareMods } from "./prepare.ts";
export { idOf, type ModSource, readMod } from "./read_mod.ts";
export { checkSetting, defaultSettings, type Setting } from "./settings.ts";
