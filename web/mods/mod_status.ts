/** Works out the status that the mod manager shows for a mod, and whether a mod matches a search. */
import type { ModDryRun, ModListing } from "../../engine/protocol/library.ts";
import type { ModView } from "../../engine/protocol/mod.ts";

/** A mod's status as a short label, with a `reason` if it has a problem. */
export interface ModStatus {
  readonly label: string;
  readonly tone: "on" | "off" | "pending" | "bad";
  readonly reason?: string;
}

/** Combines the mod's library listing, the result of its dry run, and its `live` state in the room. */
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

/** Whether every word of a search appears in a mod's details or weapon titles, ignoring case and accents. */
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
