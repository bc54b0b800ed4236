/** What a player has installed and chosen: mods, packs, settings and mods' storage, kept in the data folder. */
export { modFiles, type OpenedZip, openZip, readZip, writeZip } from "./archive/mod.ts";
