import {
  decodedMappings,
  encodedMappings,
  originalPositionFor,
  presortedDecodedMap,
  type SourceMapSegment,
  TraceMap,
} from "@jridgewell/trace-mapping";

const MAX_FRAMES = 10;

/** A line of a QuickJS trace: "at name (file:line:column)", or "at file:line:column" for a syntax error. */
const FRAME = /^ +at (?:.* \()?([^()\n]*):(\d{1,9}):(\d{1,9})\)?$/gm;

/** Code that the guest made with `eval`, and the sandbox's own, whose lines are not the bundle's. */
const OTHER_SCRIPTS = ["<input>", "sandbox"];

/** Finds a mod's own frames in a guest's trace, innermost first, as "main.ts:6:14". */
export type StackLocator = (guestStack: string) => string[];

/**
 * Cuts a bundle's source map down to the mod's own files, whose names in it start with `prefix`. Most of a bundle is the
 * SDK, and the map stays in memory for as long as the mod does.
 */
export function ownSourceMap(sourceMap: string, prefix: string): string {
  const whole = new TraceMap(sourceMap);
  const sources = whole.sources.map((source) => source?.startsWith(prefix) ? source.slice(prefix.length) : null);
  const isOwn = (segment: SourceMapSegment | undefined): boolean => !!sources[segment?.[1] ?? -1];
  // A segment of only a column ends the one before it.
  const lines = decodedMappings(whole).map((line) =>
    line.filter((segment, index) => isOwn(segment) || isOwn(line[index - 1]))
      .map((segment): SourceMapSegment => isOwn(segment) ? segment.slice(0, 4) as SourceMapSegment : [segment[0]])
  );
  const map = { version: 3 as const, sources, names: [] };
  return JSON.stringify({ ...map, mappings: encodedMappings(presortedDecodedMap({ ...map, mappings: lines })) });
}

/** Takes what `ownSourceMap` gives. */
export function createStackLocator(sourceMap: string): StackLocator {
  let map: TraceMap | undefined;
  return (guestStack) => {
    const frames: string[] = [];
    for (const [, script, line, column] of guestStack.matchAll(FRAME)) {
      if (OTHER_SCRIPTS.includes(script) || Number(line) < 1 || Number(column) < 1) continue;
      map ??= new TraceMap(sourceMap);
      const place = originalPositionFor(map, { line: Number(line), column: Number(column) - 1 });
      if (place.source === null) continue;
      const frame = `${place.source}:${place.line}:${place.column + 1}`;
      // Recursion would fill the list with one frame.
      if (!frames.includes(frame) && frames.push(frame) === MAX_FRAMES) break;
    }
    return frames;
  };
}
