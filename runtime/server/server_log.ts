/** The server's log, which escapes control characters so that text from mods and clients is safe to print. */
import { plainText } from "../../engine/text/mod.ts";

const MAX_REMEMBERED = 1000;

/** What a room may do with its server's log. */
export type RoomLog = Pick<ServerLog, "write" | "writeOnce">;

/** Formats an error in Rockpool itself. Unlike a mod's or a user's error, it is logged with its stack. */
export function internalErrorLine(outcome: string, error: unknown): string {
  return `error: ${outcome}. ${error instanceof Error ? error.stack : error}`;
}

/** Prints a line, or drops it if the terminal has closed or the output's disk is full. The server must go on and save. */
export function printIfPossible(text: string): void {
  try {
    console.log(text);
  } catch {
    // There is nowhere left to report this.
  }
}

export class ServerLog {
  readonly #output: (text: string) => void;
  readonly #written = new Set<string>();

  constructor(write: (text: string) => void) {
    this.#output = write;
  }

  /** Lines after the first are indented, so that a mod cannot make its text look like the server's own. */
  write(text: string): void {
    this.#output(plainText(text).replaceAll("\n", "\n  "));
  }

  /** Skips text that was written before. For problems with a map or a mod, which every room and round would repeat. */
  writeOnce(text: string): void {
    if (this.#written.has(text) || this.#written.size >= MAX_REMEMBERED) return;
    this.#written.add(text);
    this.write(text);
  }
}
