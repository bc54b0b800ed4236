/** The errors and warnings that `mod check` finds, and how they are printed. */
import { plainText } from "../../engine/text/mod.ts";

const FRAME_WIDTH = 120;

/** A place in one of the mod's files. Lines and columns are counted from 1. */
export interface Place {
  readonly path: string;
  readonly line: number;
  readonly column: number;
  /** How many characters to underline. */
  readonly length: number;
  /** The whole line. */
  readonly source: string;
}

/** Something that `check` found. Only an error fails it. */
export interface Problem {
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly place?: Place;
}

/** A problem as text for a terminal, with its line of source. */
export function formatProblem({ severity, message, place }: Problem): string {
  const heading = `${severity}: ${message.replaceAll(/\n(?! {2})/g, "\n  ")}`;
  return plainText(
    place ? `${heading}\n  at ${place.path}:${place.line}:${place.column}\n${codeFrame(place)}` : heading,
  );
}

function codeFrame({ line, column, length, source }: Place): string {
  // Minified code can be one line of a megabyte.
  const start = column > FRAME_WIDTH - 20 ? column - FRAME_WIDTH / 2 : 0;
  const shown = source.slice(start, start + FRAME_WIDTH).trimEnd();
  const indent = shown.slice(0, column - 1 - start).replace(/[^\t]/g, " ");
  const underline = "^".repeat(Math.max(1, Math.min(length, shown.length - indent.length)));
  return `    ${line} | ${shown}\n    ${" ".repeat(String(line).length)} | ${indent}${underline}`;
}
