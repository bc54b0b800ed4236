import type { Frame } from "./frame.ts";
import type { MapView, RoomView, RoundSetup } from "./room.ts";

/** What a server tells a client. */
export type ServerMessage =
  /** Always first. A client that connects with `token` again gets its players back. */
  | { readonly type: "welcome"; readonly version: number; readonly client: number; readonly token: string }
  | { readonly type: "maps"; readonly maps: readonly MapView[] }
  | { readonly type: "room"; readonly room: RoomView }
  /** A round has begun, or with `null` the room is back in the lobby. A `room` message with its seats follows. */
  | { readonly type: "round"; readonly round: RoundSetup | null }
  | { readonly type: "frame"; readonly frame: Frame }
  /** Something to tell the people at the screen, as plain text. */
  | { readonly type: "notice"; readonly title: string; readonly text: string };
