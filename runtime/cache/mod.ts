/** Caches results that are slow to build and deterministic: bundles, parsed maps and the heaps of loaded mods. */
export { cacheFor } from "./cache.ts";
export { digest } from "./digest.ts";
export { digestAt } from "./source_digest.ts";
export { cacheUntilInputsChange } from "./file_build_cache.ts";
