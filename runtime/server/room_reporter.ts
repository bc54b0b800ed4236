/** Writes a room's warnings, errors and mod logs to the server's log, and shows the serious ones to its clients. */
import type { LogEntry } from "../bridge/mod.ts";
import type { MemberList } from "./members.ts";
import type { RoomContent } from "./room_content.ts";
import { internalErrorLine, type RoomLog } from "./server_log.ts";

export class RoomReporter {
  readonly #log: RoomLog;
  readonly #members: MemberList;

  constructor(log: RoomLog, members: MemberList) {
    this.#log = log;
    this.#members = members;
  }

  loadProblems({ problems }: RoomContent): void {
    for (const line of problems) this.#log.writeOnce(line);
  }

  warnings(warnings: Iterable<string>): void {
    for (const warning of warnings) this.#log.writeOnce(`warning: ${warning}`);
  }

  modLog({ mod, level, text }: LogEntry): void {
    this.#log.write(`[${mod}] ${level === "info" ? "" : `${level}: `}${text}`);
  }

  /** The notice carries the round's number, so that a page can offer to save that round's replay. */
  modStopped(reason: string, round: number): void {
    this.#log.write(`error: ${reason}`);
    this.#members.broadcast({ type: "notice", title: "Play goes on without a mod", text: reason, round });
  }

  /** Reports an error in Rockpool itself. Only the log gets the details. */
  internalError(title: string, error: unknown): void {
    this.#log.write(internalErrorLine(title.toLowerCase(), error));
    this.#members.broadcast({ type: "notice", title, text: "The server ran into a fault. Its log has the details." });
  }
}
