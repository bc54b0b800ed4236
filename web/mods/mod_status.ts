import type { ModDryRun, ModListing } from "../../engine/protocol/library.ts";
import type { ModView } from "../../engine/protocol/mod.ts";

/** How a mod stands, in a word or two, and why if that is bad. */
export interface ModStatus {
  readonly label: string;
  readonly tone: "on" | "off" | "pending" | "bad";
  readonly reason?: string;
}

/** Joins what the pack says of a mod, what a trial showed, and how it fares in the room now. */
export function modStatus(mod: ModListing, dryRun: ModDryRun | undefined, live: ModView | undefined): ModStatus {
  if (mod.origin === "missing") return { label: "Not installed", tone: "bad", reason: mod.problem! };
  const reason = mod.problem ?? (mod.plan.obstacles.join(" ") || dryRun?.problem);
  if (reason) return { label: "Cannot load", tone: "bad", reason };
  if (!mod.enabled) {
    return live?.state === "running" ? { label: "Off next round", tone: "pending" } : { label: "Off", tone: "off" };
  }
  if (!live) return { label: "On next round", tone: "pending" };
  if (live.state === "running") return { label: mod.pinned ? "Always on" : "On", tone: "on" };
  return { label: live.state === "stopped" ? "Stopped" : "Refused", tone: "bad", reason: live.reason };
}

/** Whether every word of a search is somewhere in what is shown of a mod. Case and accents do not count. */
export function matchesSearch(search: string, mod: ModListing, dryRun: ModDryRun | undefined): boolean {
  const weapons = dryRun?.weapons.map(({ title }) => title) ?? [];
  const text = foldCaseAndAccents(
    [mod.id, mod.name, mod.description, mod.origin, ...mod.authors, ...weapons].join(" "),
  );
  return foldCaseAndAccents(search).split(/\s+/).every((word) => text.includes(word));
}

function foldCaseAndAccents(text: string): string {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
}
