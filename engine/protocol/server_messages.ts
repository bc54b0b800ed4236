/** The messages that the server sends to a client, and the codes with which it closes a connection. */
import type { Fault, InspectorReport } from "./inspector.ts";
import type { MapView, RoomView, RoundSetup } from "./room.ts";

/** The WebSocket close code for each reason to close a connection that has broken no rule. */
export const CLOSE_CODES = { stopped: 1001, replaced: 4000, kicked: 4001, full: 4002, noRoom: 4003 } as const;

/** A reason for closing. A connection is `"replaced"` when another connects with its token. */
export type CloseReason = keyof typeof CLOSE_CODES;

/** The reason behind a close code, if it is one of ours. */
export function closeReasonOf(code: number): CloseReason | undefined {
  return (Object.keys(CLOSE_CODES) as CloseReason[]).find((why) => CLOSE_CODES[why] === code);
}

/** The server's first message, which identifies the client and its room. */
export interface Welcome {
  readonly type: "welcome";
  readonly version: number;
  readonly client: number;
  /** A client that connects with this again gets its players back. */
  readonly token: string;
  /** Whether the client is the host, who may manage mods, inspect and kick. */
  readonly host: boolean;
  /** The room's join code. */
  readonly code: string;
  /** Where others can open this room. Null if only the server's own machine can. */
  readonly joinUrl: string | null;
  /** The page should go straight into a round. */
  readonly practice: boolean;
}

/** A message from the server to a client. */
export type ServerMessage =
  /** Always first. */
  | Welcome
  | { readonly type: "maps"; readonly maps: readonly MapView[] }
  | { readonly type: "room"; readonly room: RoomView }
  /** A round has begun, or with `null` the room is back in the lobby. A `room` message with its seats follows. */
  | { readonly type: "round"; readonly round: RoundSetup | null }
  /** A frame, for `decodeSnapshot`. It is the only binary message. */
  | { readonly type: "snapshot"; readonly bytes: Uint8Array }
  /** The answer to a ping. `tick` is the one that the round will run next. */
  | { readonly type: "pong"; readonly at: number; readonly tick: number }
  /** For the host: the mods, maps and files that have just been reloaded, and all the faults that remain. */
  | { readonly type: "reload"; readonly reloaded: readonly string[]; readonly faults: readonly Fault[] }
  /** For a host whose inspector is open. */
  | { readonly type: "inspector"; readonly report: InspectorReport }
  /** A plain-text notice to show on the page. `round` is the number of a round whose replay shows the cause. */
  | { readonly type: "notice"; readonly title: string; readonly text: string; readonly round?: number };
