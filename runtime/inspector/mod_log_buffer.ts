/**
 * Keeps the newest log lines of each mod for the inspector. Each mod has its own limit, so that one that logs a lot
 * cannot push out another's error.
 */
import { type LogLine, MAX_LOG_LINES_PER_MOD } from "../../engine/protocol/inspector.ts";
import type { LogEntry } from "../bridge/mod.ts";
import { excerptInMod } from "./source_excerpt.ts";

/**
 * The most source excerpts read for one report. Without a limit, a mod that logs many errors could keep the disk busy.
 */
const MAX_EXCERPTS = 8;

export class ModLogBuffer {
  /** Incremented each time that the buffer is cleared. */
  generation = 0;
  readonly #lines = new Map<string, LogLine[]>();
  #serial = 0;

  /** The serial number of the newest line. */
  get lastSerial(): number {
    return this.#serial;
  }

  add(entry: LogEntry): void {
    const lines = this.#lines.get(entry.mod) ?? [];
    this.#lines.set(entry.mod, lines);
    if (lines.push({ ...entry, serial: ++this.#serial }) > MAX_LOG_LINES_PER_MOD) lines.shift();
  }

  clear(): void {
    this.#lines.clear();
    this.generation++;
  }

  /** The lines after a serial number, oldest first. The newest errors include a source excerpt. */
  linesAfter(serial: number, folderOf: (mod: string) => string | undefined): LogLine[] {
    const lines = [...this.#lines.values()].flat().filter((line) => line.serial > serial)
      .sort((a, b) => a.serial - b.serial);
    const located = new Set(
      lines.filter(({ level, text }) => level === "error" && text.includes("\n  at ")).slice(-MAX_EXCERPTS),
    );
    return lines.map((line) => {
      const folder = located.has(line) && folderOf(line.mod);
      return folder ? { ...line, excerpt: excerptInMod(line.text, folder) } : line;
    });
  }
}
