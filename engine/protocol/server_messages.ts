import type { MapView, RoomView, RoundSetup } from "./room.ts";

/** What a server tells a client. */
export type ServerMessage =
  /** Always first. A client that connects with `token` again gets its players back. */
  | { readonly type: "welcome"; readonly version: number; readonly client: number; readonly token: string }
  | { readonly type: "maps"; readonly maps: readonly MapView[] }
  | { readonly type: "room"; readonly room: RoomView }
  /** A round has begun, or with `null` the room is back in the lobby. A `room` message with its seats follows. */
  | { readonly type: "round"; readonly round: RoundSetup | null }
  /** A frame, for `decodeSnapshot`. It is the only binary message. */
  | { readonly type: "snapshot"; readonly bytes: Uint8Array }
  /** The answer to a ping. `tick` is the one that the round will run next. */
  | { readonly type: "pong"; readonly at: number; readonly tick: number }
  /** Something to tell the people at the screen, as plain text. */
  | { readonly type: "notice"; readonly title: string; readonly text: string };
