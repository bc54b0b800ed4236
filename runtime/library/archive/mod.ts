/** Reads and writes the zips in which mods and packs are shared. */
export { MAX_ZIP_BYTES } from "./limits.ts";
export { openZip } from "./open_zip.ts";
export { type InstallSource, installSourceAt, modFiles, readInstallSource, writeFolder } from "./install_source.ts";
export { readZip, writeZip } from "./zip.ts";
