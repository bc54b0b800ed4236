const KIB = 1024;
const MIB = 1024 * KIB;

export const MAX_MANIFEST_BYTES = 64 * KIB;
export const MAX_SETTINGS = 64;

/** Files and folders in one mod, and how deep they lie. */
export const MAX_ENTRIES = 4096;
export const MAX_FOLDER_DEPTH = 16;

/** All that a mod imports, from its dependencies too. The SDK is not counted. */
export const MAX_SOURCE_BYTES = 1 * MIB;
export const MAX_BRACKET_DEPTH = 1000;

export const MAX_ASSET_BYTES = 8 * MIB;
export const MAX_TOTAL_ASSET_BYTES = 64 * MIB;
