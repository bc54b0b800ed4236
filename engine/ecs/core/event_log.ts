/** The buffer behind `send` and `reader`: a log of one topic's events, and each reader's position in it. */
import type { ReaderSource } from "../api/ports.ts";
import type { Author } from "./author.ts";
import type { FieldCell } from "../schema/field.ts";

/** The most events of one type that wait for a reader. Past it, the oldest are dropped. */
const MAX_BUFFERED = 65_536;

interface Entry {
  readonly tick: number;
  readonly cells: readonly FieldCell[];
  /** The mod that caused the event, if one did. */
  readonly cause: Author | undefined;
}

/** A copy of a log. */
export type LogState = Readonly<Pick<EventLog, "first" | "entries" | "readers">>;

/**
 * The buffered events of one topic. Each is kept until every reader has read it, and at least until the end of the next
 * tick.
 */
export class EventLog {
  /** The serial number of `entries[0]`. */
  first = 0;
  entries: Entry[] = [];
  readers: Set<ReaderState> = new Set();

  push(tick: number, cells: readonly FieldCell[], cause: Author | undefined): void {
    if (this.entries.length === MAX_BUFFERED) this.#drop(MAX_BUFFERED / 16);
    this.entries.push({ tick, cells, cause });
  }

  /** At the end of a tick, drops the events from earlier ticks that every reader has read. */
  trim(tick: number): void {
    let unread = this.entries.length;
    if (unread === 0) return;
    for (const { cursor } of this.readers) unread = Math.min(unread, cursor - this.first);
    let count = 0;
    while (count < unread && this.entries[count].tick < tick) count++;
    this.#drop(count);
  }

  clear(): void {
    this.#drop(this.entries.length);
  }

  save(): LogState {
    return { first: this.first, entries: this.entries.slice(), readers: new Set(this.readers) };
  }

  load(state: LogState | undefined): void {
    this.first = state?.first ?? 0;
    this.entries = state?.entries.slice() ?? [];
    this.readers = new Set(state?.readers);
  }

  #drop(count: number): void {
    this.entries.splice(0, count);
    this.first += count;
  }
}

/** One reader's position in a log. */
export class ReaderState implements ReaderSource {
  /** The serial number of the next event to read. */
  cursor = 0;
  /** The cursor during a run. It is committed only if the run finishes and is not skipped. */
  #tentative = 0;

  constructor(readonly log: EventLog) {
    log.readers.add(this);
  }

  begin(): void {
    this.#tentative = Math.max(this.cursor, this.log.first);
  }

  commit(): void {
    this.cursor = this.#tentative;
  }

  count(): number {
    return this.log.first + this.log.entries.length - this.#tentative;
  }

  take(): readonly (readonly FieldCell[])[] {
    return this.takeEntries().map(({ cells }) => cells);
  }

  takeEntries(): readonly Entry[] {
    const unread = this.log.entries.slice(this.#tentative - this.log.first);
    this.#tentative += unread.length;
    return unread;
  }
}
