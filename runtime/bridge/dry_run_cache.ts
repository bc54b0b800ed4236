/** Caches which sets of mods have passed a dry run of their set-up, so that loading the same set again can skip it. */
import { cacheFor, digest } from "../cache/mod.ts";
import type { PreparedMod } from "../mods/mod.ts";

const cache = cacheFor("engine", "sdk", "runtime/bridge", "runtime/sandbox");

/** Whether exactly this set of mods has passed. A dry run depends only on the mods, so they would pass again. */
export function hasPassedDryRun(mods: readonly PreparedMod[]): boolean {
  return cache().get(keyOf(mods)) === true;
}

export function markPassedDryRun(mods: readonly PreparedMod[]): void {
  cache().set(keyOf(mods), true);
}

function keyOf(mods: readonly PreparedMod[]): string {
  return digest(
    mods.flatMap((
      { manifest, dependencies, assets, code },
    ) => [JSON.stringify([manifest, dependencies, ...assets.keys()]), code]),
  );
}
