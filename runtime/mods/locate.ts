import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";

const MAX_FRAMES = 10;

/** A line of a QuickJS trace: "at name (file:line:column)", or "at file:line:column" for a syntax error. */
const FRAME = /^ +at (?:.* \()?([^()\n]*):(\d{1,9}):(\d{1,9})\)?$/gm;

/** Code that the guest made with `eval`, and the sandbox's own, whose lines are not the bundle's. */
const OTHER_SCRIPTS = ["<input>", "sandbox"];

/** Finds a mod's own frames in a guest's trace, innermost first, as "main.ts:6:14". */
export type Locator = (guestStack: string) => string[];

/** @param prefix what the names of the mod's files start with in the source map. */
export function locator(sourceMap: string, prefix: string): Locator {
  let map: TraceMap | undefined;
  return (guestStack) => {
    const frames: string[] = [];
    for (const [, script, line, column] of guestStack.matchAll(FRAME)) {
      if (OTHER_SCRIPTS.includes(script) || Number(line) < 1 || Number(column) < 1) continue;
      map ??= new TraceMap(sourceMap);
      const place = originalPositionFor(map, { line: Number(line), column: Number(column) - 1 });
      if (!place.source?.startsWith(prefix)) continue;
      const frame = `${place.source.slice(prefix.length)}:${place.line}:${place.column + 1}`;
      // Recursion would fill the list with one frame.
      if (!frames.includes(frame) && frames.push(frame) === MAX_FRAMES) break;
    }
    return frames;
  };
}
