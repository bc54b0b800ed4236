/** Fires each of a mod's weapons once and plays on, to collect the warnings that only a longer round gives. */
import { flatMap } from "../../engine/map/mod.ts";
import { maskOf } from "../../engine/protocol/buttons.ts";
import { MAX_PLAYERS } from "../../engine/protocol/room.ts";
import { ModHost } from "../bridge/mod.ts";
import type { ModCheckResult } from "./dry_run.ts";
import type { Problem } from "./problem.ts";
import type { Project } from "./project.ts";

/** Longer than the game waits before it warns of an unfinished entity. */
const TRIAL_TICKS = 11 * 60;
const FIRE_TICK = 5;
/** The last seat holds nothing, so that there is always a fish to hit. */
const WEAPONS_PER_MATCH = MAX_PLAYERS - 1;

/**
 * Returns what the dry run did not find. Even a throw is only a warning here, since this made-up round may be one that
 * the mod was never meant for.
 */
export async function tryWeapons({ mod, all }: Project, { weapons, problems }: ModCheckResult): Promise<Problem[]> {
  const { id } = mod.source.manifest;
  const messages = new Set<string>();
  const host = await ModHost.load(all.map(({ source }) => source.folder), {
    onLog: ({ mod, level, text }) => mod === id && (level === "warn" || level === "error") && messages.add(text),
    onStop: (stopped) => stopped.id === id && messages.add(stopped.reason),
  });
  for (let first = 0; first < Math.max(1, weapons.length); first += WEAPONS_PER_MATCH) {
    const armed = weapons.slice(first, first + WEAPONS_PER_MATCH).map((holding) => ({ holding }));
    const players = [...armed.length > 0 ? armed : [{}], {}];
    const match = host.startMatch({ map: flatMap(), seed: 0, players, rules: { countdown: 0 } });
    const fire = armed.map(() => maskOf("fire"));
    for (let tick = 0; tick < TRIAL_TICKS; tick++) match.step(tick === FIRE_TICK ? fire : []);
    for (const warning of match.warnings) messages.add(warning);
  }
  for (const { message } of problems) messages.delete(message);
  return Array.from(messages, (message) => ({ severity: "warning", message }));
}
