/** Maps the stack traces of a mod's bundle back to lines in the mod's own source files. */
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

/** The script names of code from `eval` and of the sandbox's own code. Their line numbers are not the bundle's. */
const OTHER_SCRIPTS = ["<input>", "sandbox"];

/** Finds a mod's own frames in a guest's trace, innermost first, as "main.ts:6:14". */
export type StackLocator = (guestStack: string) => string[];

/**
 * Reduces a bundle's source map to the mod's own files, whose names in it start with `prefix`. This saves memory: most
 * of a bundle is the SDK, and the map is kept for as long as the mod is loaded.
 */
export function ownSourceMap(sourceMap: string, prefix: string): string {
  const whole = new TraceMap(sourceMap);
  const sources = whole.sources.map((source) => source?.startsWith(prefix) ? source.slice(prefix.length) : null);
  const isOwn = (segment: SourceMapSegment | undefined): boolean => !!sources[segment?.[1] ?? -1];
  // After a segment of the mod's own, keep the next one too, as a bare column: it marks where the mod's code ends.
  const lines = decodedMappings(whole).map((line) =>
    line.filter((segment, index) => isOwn(segment) || isOwn(line[index - 1]))
      .map((segment): SourceMapSegment => isOwn(segment) ? segment.slice(0, 4) as SourceMapSegment : [segment[0]])
  );
  const map = { version: 3 as const, sources, names: [] };
  return JSON.stringify({ ...map, mappings: encodedMappings(presortedDecodedMap({ ...map, mappings: lines })) });
}

/** `sourceMap` is the result of `ownSourceMap`. It is parsed on first use. */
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
