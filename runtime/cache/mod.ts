/** Keeps what is slow to make and always comes out the same: bundles, the metered QuickJS and mods' starting heaps. */
export { type Cache, cacheFor } from "./cache.ts";
export { digest } from "./digest.ts";
export { untilTouched } from "./until_touched.ts";
