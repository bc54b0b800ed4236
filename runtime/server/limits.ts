/** The server's limits on rooms, connections and slow clients. docs/hosting.md says what happens past each. */

export interface ServerLimits {
  /** Includes the main room. */
  readonly rooms: number;
  /** Rooms that were opened from one address. The host is exempt. */
  readonly roomsPerAddress: number;
  /** TCP sockets of any kind. Most are opened by browsers to fetch files. */
  readonly sockets: number;
  readonly connections: number;
  readonly connectionsPerRoom: number;
  /** The host is exempt. */
  readonly connectionsPerAddress: number;
  /** How long an empty room stays open, both before its first visitor and after its last. */
  readonly emptyRoomMs: number;
  /** How long a disconnected client's players are kept, so that its page can reload or reconnect. */
  readonly reconnectMs: number;
  /** The heartbeat's interval. Pings tell the server whether a client is still reading. */
  readonly pingMs: number;
  /** After `behind` heartbeats with a ping unanswered, a client is sent no frames. After `drop`, it is disconnected. */
  readonly missedPings: { readonly behind: number; readonly drop: number };
  /** The same two thresholds, for unsent data in the server's memory. */
  readonly unsentBytes: { readonly behind: number; readonly drop: number };
}

export const SERVER_LIMITS: ServerLimits = {
  rooms: 16,
  roomsPerAddress: 4,
  sockets: 1024,
  connections: 256,
  connectionsPerRoom: 32,
  connectionsPerAddress: 48,
  emptyRoomMs: 30_000,
  reconnectMs: 60_000,
  pingMs: 1000,
  missedPings: { behind: 2, drop: 15 },
  unsentBytes: { behind: 32 * 1024, drop: 8 * 1024 * 1024 },
};
