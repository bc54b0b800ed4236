/** Identifies the code that a replay was recorded with: the version of Rockpool, and a hash of each mod. */
import { createHash } from "node:crypto";
import type { ModFingerprint } from "../../engine/replay/mod.ts";
import config from "../../package.json" with { type: "json" };
import type { PreparedMod } from "../mods/mod.ts";

/** The version of Rockpool itself. */
export const RELEASE: string = config.version;

/** The hash covers what can affect a round: the mod's bundled code and its settings' defaults, but not its art. */
export function fingerprintOf({ manifest: { id, version, settings }, code }: PreparedMod): ModFingerprint {
  const defaults = Object.entries(settings).map(([name, setting]) => [name, setting.default]);
  return { id, version, hash: createHash("sha256").update(code).update(JSON.stringify(defaults)).digest("hex") };
}
