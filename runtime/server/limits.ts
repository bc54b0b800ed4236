/** What a server allows, whoever is asking. docs/hosting.md says what happens past each. */
export interface ServerLimits {
  /** The main room included. */
  readonly rooms: number;
  /** Rooms that were opened from one address. The host is exempt. */
  readonly roomsPerAddress: number;
  /** Sockets of any kind, most of which a browser opens to fetch files. */
  readonly sockets: number;
  readonly connections: number;
  readonly connectionsPerRoom: number;
  /** The host is exempt. */
  readonly connectionsPerAddress: number;
  /** How long a room waits for its first visitor, or for another after its last. */
  readonly emptyRoomMs: number;
  /** How long a fish waits for its page to reload or reconnect. */
  readonly reconnectMs: number;
  /** The time between pings, which are how a server tells that a client is still reading. */
  readonly pingMs: number;
  /** A client is sent no frames after this many beats without an answer, and is dropped after that many. */
  readonly missedPings: { readonly behind: number; readonly drop: number };
  /** The same, for data that is waiting in the server's memory. */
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
