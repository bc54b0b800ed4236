/** The limits on the size of a mod's manifest, folder, source code and assets. */

const KIB = 1024;
const MIB = 1024 * KIB;

export const MAX_MANIFEST_BYTES = 64 * KIB;
export const MAX_SETTINGS = 64;

/** The number of files and folders in one mod, and how deeply its folders may nest. */
export const MAX_ENTRIES = 4096;
export const MAX_FOLDER_DEPTH = 16;

/** The total size of the code that a mod imports, including its dependencies' but not the SDK's. */
export const MAX_SOURCE_BYTES = 1 * MIB;
export const MAX_BRACKET_DEPTH = 1000;

export const MAX_ASSET_BYTES = 8 * MIB;
export const MAX_TOTAL_ASSET_BYTES = 64 * MIB;
