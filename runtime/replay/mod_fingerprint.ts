import { createHash } from "node:crypto";
import config from "../../package.json" with { type: "json" };
import type { ModFingerprint } from "../../engine/replay/mod.ts";
import type { PreparedMod } from "../mods/mod.ts";

/** The version of Rockpool itself. */
export const RELEASE: string = config.version;

/** Names a mod by what can change a round: its code as it ran, and its settings' defaults. Art does not count. */
export function fingerprintOf({ manifest: { id, version, settings }, code }: PreparedMod): ModFingerprint {
  const defaults = Object.entries(settings).map(([name, setting]) => [name, setting.default]);
  return { id, version, hash: createHash("sha256").update(code).update(JSON.stringify(defaults)).digest("hex") };
}
