/** Printing lines and tables to a terminal, safely even if they hold a mod's text. */
import { plainText } from "../../engine/text/mod.ts";

/** Prints lines that may hold a mod's text. */
export function printLines(lines: readonly string[]): void {
  for (const line of lines) console.log(escapeForTerminal(line));
}

/** Escapes control characters, and indents later lines so that a mod's text cannot pose as Rockpool's own. */
export function escapeForTerminal(text: string): string {
  return plainText(text).replaceAll("\n", "\n  ");
}

/** Lines in which the columns line up. */
export function formatTable(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) => row.map((cell, column) => cell.padEnd(widths[column])).join("  ").trimEnd());
}
