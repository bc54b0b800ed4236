/** The size limits of a zip and of the paths in it. */

const MIB = 1024 * 1024;

export { MAX_ZIP_BYTES } from "../../../engine/protocol/library.ts";
export const MAX_UNPACKED_BYTES = 128 * MIB;
/** Counts both files and folders. */
export const MAX_ZIP_ENTRIES = 8192;
export const MAX_PATH_BYTES = 240;
export const MAX_PATH_DEPTH = 24;
