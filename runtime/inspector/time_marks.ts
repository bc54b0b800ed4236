import type { TimeView } from "../../engine/protocol/inspector.ts";
import type { Timeline } from "../replay/mod.ts";

/** Of each kind. The newest are kept. */
const MOST = 40;

/** The moments of a round that are worth going back to. */
export function marksOf({ recording: { tape, trace } }: Timeline): TimeView["marks"] {
  const { happenings } = tape;
  const moments = {
    kill: trace.kills,
    stop: trace.stops,
    reload: happenings.filter(({ kind }) => kind === "reload"),
    edit: happenings.filter(({ kind }) => kind === "set" || kind === "remove" || kind === "despawn"),
  };
  return (["edit", "kill", "reload", "stop"] as const).flatMap((kind) =>
    [...new Set(moments[kind].map(({ tick }) => Math.max(0, tick)))].slice(-MOST).map((tick) => ({ tick, kind }))
  );
}
