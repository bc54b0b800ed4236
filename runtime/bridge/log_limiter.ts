/** The type of a mod's log entries, and the rate limit on how many lines and bytes a mod may log. */
import { formatCount, LIMITS } from "./limits.ts";

/**
 * The severity of a log line.
 * @internal
 */
export type LogLevel = "debug" | "info" | "warn" | "error";

/** One line that a mod logged, or that the game logged about it. */
export interface LogEntry {
  /** The tick at which it was logged. */
  readonly tick: number;
  /** The mod's id. */
  readonly mod: string;
  /** Its severity. */
  readonly level: LogLevel;
  /** What was logged. */
  readonly text: string;
  /**
   * Present on a warning about a likely mistake. Such warnings are added from release to release, so they fail no test.
   * @internal
   */
  readonly isAdvice?: true;
}

/** How much a mod may still log. It is immutable, so a snapshot can keep a reference to it. */
export interface LogAllowance {
  readonly tick: number;
  readonly lines: number;
  readonly bytes: number;
  readonly warned: boolean;
}

export const FULL_LOG_ALLOWANCE: LogAllowance = {
  tick: 0,
  lines: LIMITS.logLines,
  bytes: LIMITS.logBytes,
  warned: false,
};

const DROPPED_LINES_WARNING =
  `Some log lines are being dropped: the limit is ${formatCount(LIMITS.logLines)} lines or ` +
  `${LIMITS.logBytes / 1024} KiB at once, and then ${LIMITS.logLinesPerTick} lines or ` +
  `${LIMITS.logBytesPerTick / 1024} KiB a tick`;

/** Emits the line if the allowance covers it, and returns the new allowance. The first dropped line gets a warning. */
export function emitWithinAllowance(
  allowance: LogAllowance,
  entry: LogEntry,
  emit: (entry: LogEntry) => void,
): LogAllowance {
  const { tick } = entry;
  const elapsed = tick - allowance.tick;
  const lines = Math.min(LIMITS.logLines, allowance.lines + elapsed * LIMITS.logLinesPerTick);
  const bytes = Math.min(LIMITS.logBytes, allowance.bytes + elapsed * LIMITS.logBytesPerTick);
  const text = entry.text.length > LIMITS.logLineLength
    ? `${entry.text.slice(0, LIMITS.logLineLength)}… (cut at ${formatCount(LIMITS.logLineLength)} characters)`
    : entry.text;
  const size = new TextEncoder().encode(text).length;
  if (lines >= 1 && bytes >= size) {
    emit({ ...entry, text });
    return { tick, lines: lines - 1, bytes: bytes - size, warned: allowance.warned };
  }
  if (!allowance.warned) emit({ tick, mod: entry.mod, level: "warn", text: DROPPED_LINES_WARNING });
  return { tick, lines, bytes, warned: true };
}
