/** What a player has installed and chosen: mods, packs, settings and mods' storage, kept in the data folder. */
export { modFiles, type OpenedZip, openZip, parcelAt, readParcel, readZip, writeZip } from "./archive/mod.ts";
export { installedMods } from "./installed.ts";
export { Library, type LibraryOptions } from "./library.ts";
export type { Lineup } from "./lineup.ts";
export { libraryRoutes, type LibraryRoutesOptions, type ManagedRoom } from "./routes.ts";
export type { Selection } from "./selection.ts";
export type { RoundStorage } from "./storage.ts";
