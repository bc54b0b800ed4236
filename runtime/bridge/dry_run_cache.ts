import { cacheFor, digest } from "../cache/mod.ts";
import type { PreparedMod } from "../mods/mod.ts";

const cache = cacheFor("engine", "sdk", "runtime/bridge", "runtime/sandbox");

/** Whether just these mods have passed a rehearsal together. It has no inputs but them, so they would pass again. */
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
