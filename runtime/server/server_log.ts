import { plainText } from "../../engine/text/mod.ts";

const MAX_REMEMBERED = 1000;

/** What a room may do with its server's log. */
export type RoomLog = Pick<ServerLog, "write" | "writeOnce">;

/** The line for a fault of Rockpool's own, which unlike a mod's or a user's comes with its stack. */
export function internalErrorLine(outcome: string, error: unknown): string {
  return `error: ${outcome}. ${error instanceof Error ? error.stack : error}`;
}

/** Where a server's news goes, as text that is safe to print. */
export class ServerLog {
  readonly #output: (text: string) => void;
  readonly #written = new Set<string>();

  constructor(write: (text: string) => void) {
    this.#output = write;
  }

  /** Later lines are indented, so that a mod cannot pass its text off as the server's. */
  write(text: string): void {
    this.#output(plainText(text).replaceAll("\n", "\n  "));
  }

  /** For what is amiss with a map or a mod, which every room and every round would find again. */
  writeOnce(text: string): void {
    if (this.#written.has(text) || this.#written.size >= MAX_REMEMBERED) return;
    this.#written.add(text);
    this.write(text);
  }
}
