/** What a player has installed and chosen: mods, packs, settings and mods' storage, kept in the data folder. */
export { modFiles, openZip, parcelAt, readZip, writeZip } from "./archive/mod.ts";
export { installedMods } from "./installed.ts";
export { Library } from "./library.ts";
export type { Lineup } from "./lineup.ts";
export { libraryRoutes } from "./routes.ts";
export type { Selection } from "./selection.ts";
export { type RoundStorage, withinQuota } from "./storage.ts";
