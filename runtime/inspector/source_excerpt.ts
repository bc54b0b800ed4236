/**
 * Finds the file, line and column in an error message, and reads the source lines around them to show with the error.
 */
import { basename, resolve, sep } from "node:path";
import type { SourceExcerpt } from "../../engine/protocol/inspector.ts";
import { plainText } from "../../engine/text/mod.ts";
import { readText } from "../files/mod.ts";

const CONTEXT_LINES = 2;
const MAX_LINE_WIDTH = 120;
const MAX_BYTES = 4 * 1024 * 1024;

/** Matches `file:line:column` in a stack frame, or at the start of a message about a JSON or XML file. */
const SOURCE_LOCATION =
  /^ +at (.+):(\d{1,7}):(\d{1,7})$|(?:^|[:.] )([^\s:"][^\n:"]{0,200}\.\w{2,4}):(\d{1,7}):(\d{1,7})\b/m;

/** The source around the first place that a message names, if that is a file of the mod in `folder`. */
export function excerptInMod(message: string, folder: string): SourceExcerpt | undefined {
  return excerptOf(message, (name) => {
    // A mod controls the text of its messages, and must not be able to expose files outside its folder that way.
    const path = Deno.realPathSync(resolve(folder, name));
    return path.startsWith(Deno.realPathSync(folder) + sep) ? path : undefined;
  });
}

/** The source around the first place that a message names, if that is in one of `files`. */
export function excerptInFiles(message: string, files: readonly string[]): SourceExcerpt | undefined {
  return excerptOf(message, (name) => files.find((path) => basename(path) === basename(name)));
}

function excerptOf(message: string, find: (name: string) => string | undefined): SourceExcerpt | undefined {
  const [name, ...numbers] = SOURCE_LOCATION.exec(message)?.slice(1).filter((part) => part !== undefined) ?? [];
  const [line, column] = numbers.map(Number);
  const all = name === undefined ? [] : linesOf(() => find(name));
  if (!(line >= 1 && line <= all.length && column >= 1)) return undefined;
  const from = Math.max(1, line - CONTEXT_LINES);
  // Minified code can be one very long line, so only the part around the column is shown.
  const start = column > MAX_LINE_WIDTH - 20 ? column - MAX_LINE_WIDTH / 2 : 0;
  const show = (text: string): string => plainText(text.replaceAll("\t", "  "));
  return {
    path: name,
    line,
    column,
    from,
    lines: all.slice(from - 1, line + CONTEXT_LINES).map((text) => show(text.slice(start, start + MAX_LINE_WIDTH))),
    indent: show(all[line - 1].slice(start, column - 1)).length,
  };
}

function linesOf(find: () => string | undefined): string[] {
  try {
    const path = find();
    return path === undefined ? [] : readText(path, MAX_BYTES).split("\n");
  } catch {
    return [];
  }
}
