/** Turns the result of verifying a replay into the text and the exit code of `replay verify`. */
import { TICKS_PER_SECOND } from "../../engine/ecs/mod.ts";
import { plainText, quote } from "../../engine/text/mod.ts";
import { RELEASE } from "./mod_fingerprint.ts";
import { unmatchedStops, type VerifyResult } from "./verify.ts";

/** 0 if every tick matches, 1 if one differs, and 2 if not all could be compared. */
export function exitCodeOf({ differsAt, reload }: VerifyResult): 0 | 1 | 2 {
  return differsAt !== undefined ? 1 : reload ? 2 : 0;
}

/** The report for the terminal. Its last line is the conclusion. */
export function formatVerifyResult(result: VerifyResult): string {
  const { manifest: { title, ticks, players, mods, release, stops: recorded }, changed, stops, reload } = result;
  const newStops = unmatchedStops(stops, recorded);
  return plainText([
    `${quote(title)}: ${pluralize(ticks, "tick")}, ${pluralize(players.length, "player")}, ${
      pluralize(mods.length, "mod")
    }`,
    ...release === RELEASE ? [] : [`It was recorded by Rockpool ${quote(release)}, and this is ${quote(RELEASE)}.`],
    ...changed.map(({ recorded, here, folder }) =>
      `The mod ${quote(here.id)} in ${folder} is not the one that was recorded: ` +
      (here.version === recorded.version
        ? `both are ${here.version}, but the code differs.`
        : `it is ${here.version}, not ${quote(recorded.version)}.`)
    ),
    ...stops.map((stop) =>
      `${newStops.includes(stop) ? "New" : "As recorded,"} ${formatTick(stop.tick)}: ${indented(stop.reason)}`
    ),
    ...unmatchedStops(recorded, stops).map((stop) =>
      `Not repeated, from ${formatTick(stop.tick, "")}: ${indented(stop.reason)}`
    ),
    ...reload ? [reloadNote(reload)] : [],
    conclusion(result),
  ].join("\n"));
}

function conclusion({ manifest, differsAt, uncheckedFrom, reload }: VerifyResult): string {
  if (differsAt === -1) return "The worlds differ from the start, before tick 0.";
  if (differsAt !== undefined && uncheckedFrom < differsAt) {
    return `The first tick that differs is from ${uncheckedFrom} to ${differsAt}: the world was too large to check each.`;
  }
  if (differsAt !== undefined) return `The first tick that differs is ${differsAt} (${formatTime(differsAt)}).`;
  if (!reload) return `Verified: ${pluralize(manifest.ticks, "tick")}, all as recorded.`;
  return `Cannot verify the whole round. The ${pluralize(reload.tick, "tick")} before the reload are as recorded.`;
}

function reloadNote({ tick, mods }: NonNullable<VerifyResult["reload"]>): string {
  return `There was a reload of ${mods.map(quote).join(", ") || "a mod"} ${
    formatTick(tick)
  }, and a replay holds no code. ` +
    'Choose "Retry with my edit" before you save one.';
}

function formatTick(tick: number, preposition: string = "in "): string {
  return preposition + (tick < 0 ? "the set-up" : `tick ${tick} (${formatTime(tick)})`);
}

function formatTime(tick: number): string {
  const seconds = Math.floor(tick / TICKS_PER_SECOND);
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
}

/** Indents a reason's later lines, so that text from an untrusted replay cannot look like a line of the report. */
function indented(text: string): string {
  return text.replace(/\n */g, "\n  ");
}

function pluralize(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}
