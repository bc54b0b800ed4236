/** Keeps what is slow to make and always comes out the same: bundles, parsed maps and what loading a mod gives. */
export { cacheFor } from "./cache.ts";
export { digest } from "./digest.ts";
export { digestAt } from "./source_digest.ts";
export { cacheUntilInputsChange } from "./file_build_cache.ts";
