import type { ModListing, ModTrial } from "../../engine/protocol/library.ts";
import type { ModView } from "../../engine/protocol/mod.ts";

/** How a mod stands, in a word or two, and why if that is bad. */
export interface ModState {
  readonly label: string;
  readonly tone: "on" | "off" | "pending" | "bad";
  readonly reason?: string;
}

/** Joins what the pack says of a mod, what a trial showed, and how it fares in the room now. */
export function stateOf(mod: ModListing, trial: ModTrial | undefined, live: ModView | undefined): ModState {
  if (mod.origin === "missing") return { label: "Not installed", tone: "bad", reason: mod.problem! };
  const reason = mod.problem ?? (mod.plan.obstacles.join(" ") || trial?.problem);
  if (reason) return { label: "Cannot load", tone: "bad", reason };
  if (!mod.enabled) {
    return live?.state === "running" ? { label: "Off next round", tone: "pending" } : { label: "Off", tone: "off" };
  }
  if (!live) return { label: "On next round", tone: "pending" };
  if (live.state === "running") return { label: mod.pinned ? "Always on" : "On", tone: "on" };
  return { label: live.state === "stopped" ? "Stopped" : "Refused", tone: "bad", reason: live.reason };
}

/** Whether every word of a search is somewhere in what is shown of a mod. Case and accents do not count. */
export function matches(search: string, mod: ModListing, trial: ModTrial | undefined): boolean {
  const weapons = trial?.weapons.map(({ title }) => title) ?? [];
  const text = fold([mod.id, mod.name, mod.description, mod.origin, ...mod.authors, ...weapons].join(" "));
  return fold(search).split(/\s+/).every((word) => text.includes(word));
}

function fold(text: string): string {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
}
