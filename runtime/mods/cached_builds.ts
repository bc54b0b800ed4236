/** Cached versions of the esbuild builds: mod bundles, the SDK bundle, and plain bundles such as the page's. */
import { resolve } from "node:path";
import type { BuildOptions } from "esbuild";
import { cacheFor, cacheUntilInputsChange, digest } from "../cache/mod.ts";
import { bundle, inputsOf } from "./bundler.ts";
import type { LinkedMod } from "./imports.ts";
import { MAX_SOURCE_BYTES } from "./limits.ts";
import { bundleMod, type ModBundle } from "./mod_bundle.ts";
import { packedSources } from "./packed_sources.ts";
import { bundleSdk, type SdkBundle } from "./sdk_bundle.ts";

const buildCache = cacheFor("runtime/mods", "engine/text");

/** A mod may hold any amount of code that it never imports, and hashing that could cost more than a build. */
const MAX_HASHED_BYTES = 8 * MAX_SOURCE_BYTES;

/** Returns the output files of `bundle`, from the cache unless one of its input files has changed. */
export function bundleCached(
  options: Omit<BuildOptions, "plugins"> & { absWorkingDir: string },
): Promise<{ path: string; contents: Uint8Array }[]> {
  return cacheUntilInputsChange(buildCache(), JSON.stringify(options), async () => {
    const { outputFiles, metafile } = await bundle({ ...options, plugins: [packedSources] });
    const value = outputFiles.map(({ path, contents }) => ({ path, contents }));
    return { value, inputs: inputsOf(metafile, options.absWorkingDir) };
  });
}

/**
 * Returns a function that bundles mods against the SDK in `sdkFolder`. The cache key is a mod's contents and not its
 * path, so identical mods in different folders share one build.
 */
export function cachedModBundler(sdkFolder: string): (mod: LinkedMod) => Promise<ModBundle> {
  const cache = buildCache();
  let loading: Promise<SdkBundle & { digest: string }> | undefined;
  return async (mod) => {
    const sdk = await (loading ??= cacheUntilInputsChange(cache, `sdk ${resolve(sdkFolder)}`, async () => {
      const { inputs, ...sdk } = await bundleSdk(sdkFolder);
      return { value: { ...sdk, digest: digest([sdk.code]) }, inputs };
    }));
    const before = digestOf(mod);
    const key = `mod ${sdk.digest} ${before}`;
    const cached = before === undefined ? undefined : cache.get<ModBundle>(key);
    if (cached) return cached;
    const built = await bundleMod(mod, sdk);
    // If a file was saved during the build, caching would store the new code under the old code's key.
    if (before !== undefined && digestOf(mod) === before) cache.set(key, built);
    return built;
  };
}

/** Hashes the code and manifests of a mod and its dependencies. Undefined if they are too large or unreadable. */
function digestOf(root: LinkedMod): string | undefined {
  const parts: (string | Uint8Array)[] = [];
  const mods = new Set([root]);
  let bytes = 0;
  for (const { source: { manifest, files }, dependencies } of mods) {
    parts.push(JSON.stringify([manifest, [...files.keys()], [...dependencies.keys()]]));
    for (const [name, { path, size }] of files) {
      if (!/\.(m?[jt]s|json)$/i.test(name)) continue;
      if ((bytes += size) > MAX_HASHED_BYTES) return undefined;
      try {
        parts.push(Deno.readFileSync(path));
      } catch {
        return undefined;
      }
    }
    for (const dependency of dependencies.values()) mods.add(dependency);
  }
  return digest(parts);
}
