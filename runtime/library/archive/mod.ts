/** Zips of mods and packs. */
export { MAX_ZIP_BYTES } from "./limits.ts";
export { openZip } from "./open_zip.ts";
export { modFiles, type Parcel, parcelAt, readParcel, writeFolder } from "./parcel.ts";
export { readZip, writeZip } from "./zip.ts";
