/** What a player has installed and chosen: mods, packs, settings and mods' storage, kept in the data folder. */
export { installSourceAt, modFiles, openZip, readZip, writeZip } from "./archive/mod.ts";
export { installedModFolders } from "./installed_mods.ts";
export { Library } from "./library.ts";
export type { PackManager } from "./pack_manager.ts";
export { libraryRoutes } from "./routes.ts";
export type { ModSelection } from "./selection.ts";
export type { RoundStorage } from "./storage.ts";
