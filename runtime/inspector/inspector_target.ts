/**
 * What the inspector needs from a room. The server's classes satisfy these interfaces, so this folder does not import
 * the server.
 */
import type { Packet } from "../../engine/protocol/mod.ts";
import type { LogEntry, ModHost } from "../bridge/mod.ts";
import type { RoundTimeline } from "../replay/mod.ts";

/** The connection to a page that has the inspector open. */
export interface InspectorLink {
  /** True while the page is not keeping up with what it is sent. */
  readonly behind: boolean;
  send(packet: Packet): void;
}

/** The object that runs a room's rounds. */
export interface InspectorTarget {
  /** Null in the lobby. */
  readonly round: { readonly timeline: RoundTimeline; readonly seats: readonly { readonly name: string }[] } | null;
  readonly activeContent: { readonly mods: ModHost };
  /** 1 is normal speed, and 0 is paused. */
  speed: number;
  /** Runs one tick. */
  step(): void;
  /** Sends the current frame to every client. */
  redraw(): void;
  /** Sends the maps and the round's set-up to every client again. */
  resendSetup(): void;
  /** Runs `work`, and abandons the round if it throws. */
  guard(work: () => void): void;
  on(event: "tick" | "round" | "close", listener: () => void): void;
  on(event: "log", listener: (entry: LogEntry) => void): void;
  on(event: "stop", listener: (mod: { readonly id: string; readonly reason: string }) => void): void;
}
