import { type IncomingMessage, STATUS_CODES } from "node:http";
import type { Duplex } from "node:stream";
// @ts-types="@types/ws"
import { type WebSocket, WebSocketServer } from "ws";
import {
  type ClientMessage,
  CLOSE_CODES,
  decodeClientMessage,
  MAX_CLIENT_MESSAGE_BYTES,
  splitRoomPath,
  SUBPROTOCOL,
} from "../../engine/protocol/mod.ts";
import type { AccessPolicy } from "./access_policy.ts";
import { ClientConnection, type MessageHandler } from "./client_connection.ts";
import type { ServerLimits } from "./limits.ts";
import type { Room } from "./room.ts";
import type { RoomRegistry } from "./room_registry.ts";
import { internalErrorLine, type ServerLog } from "./server_log.ts";

/** What a message costs beyond the 1 that any does. Most are told to everyone, and a new round restarts every mod. */
const EXTRA_COSTS: Partial<Record<ClientMessage["type"], number>> = { buttons: 0, ping: 0, ready: 24, start: 199 };
const DEFAULT_EXTRA_COST = 4;
/** How long a client has to answer a goodbye. */
const CLOSE_TIMEOUT_MS = 1000;

/** What the sockets need from their server. */
interface SocketServerOptions {
  readonly access: AccessPolicy;
  readonly rooms: RoomRegistry;
  readonly limits: ServerLimits;
  readonly log: ServerLog;
}

/** A server's WebSockets: who may open one, and where it leads. */
export class SocketServer {
  readonly #options: SocketServerOptions;
  readonly #server = createWebSocketServer();
  /** With the address of each. */
  readonly #open = new Map<WebSocket, string>();

  constructor(options: SocketServerOptions) {
    this.#options = options;
  }

  /** Answers an HTTP upgrade. */
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    const { access, rooms, limits, log } = this.#options;
    const url = URL.parse(request.url ?? "", "http://localhost");
    const { code, rest } = splitRoomPath(url?.pathname ?? "");
    const [host, address] = [access.isHost(request), access.addressOf(request)];
    if (access.rejectionReason(request)) return rejectUpgrade(socket, 403);
    if (rest !== "/ws") return rejectUpgrade(socket, 404);
    if (this.#open.size >= limits.connections) return rejectUpgrade(socket, 503);
    const theirs = [...this.#open.values()].filter((other) => other === address);
    if (!host && theirs.length >= limits.connectionsPerAddress) return rejectUpgrade(socket, 429);
    this.#server.handleUpgrade(request, socket, head, (peer) => {
      this.#open.set(peer.on("close", () => this.#open.delete(peer)), address);
      const connection = new ClientConnection(peer, socket, limits);
      const room = rooms.get(code);
      // A page cannot see the status of a refused upgrade, so it is let in to be told.
      if (!room) return connection.close("noRoom");
      const token = url!.searchParams.get("token");
      const refusal = room.rejectionReason(token, host);
      if (refusal) return connection.close(refusal);
      connection.listen(
        connectToRoom(room, connection, token, host),
        (error) => log.write(internalErrorLine("a client was dropped", error)),
      );
    });
  }

  /** Says goodbye to every client, and waits a moment for their answers. */
  async close(): Promise<void> {
    const closed = new Promise((done) => this.#server.close(done));
    for (const peer of this.#open.keys()) peer.close(CLOSE_CODES.stopped, "stopped");
    await closed;
  }
}

function createWebSocketServer(): WebSocketServer {
  const options = {
    noServer: true,
    maxPayload: MAX_CLIENT_MESSAGE_BYTES,
    maxFragments: 64,
    autoPong: false,
    perMessageDeflate: false,
    closeTimeout: CLOSE_TIMEOUT_MS,
    // Never the other protocol on offer, which is the host's key.
    handleProtocols: (offered: Set<string>) => offered.has(SUBPROTOCOL) && SUBPROTOCOL,
  };
  return new WebSocketServer(options);
}

function connectToRoom(room: Room, connection: ClientConnection, token: string | null, host: boolean): MessageHandler {
  const member = room.connect(connection, token, host);
  return {
    receive(packet): void {
      const message = decodeClientMessage(packet);
      connection.charge(EXTRA_COSTS[message.type] ?? DEFAULT_EXTRA_COST);
      room.receive(member, message);
    },
    onClose: () => room.disconnect(member, connection),
  };
}

function rejectUpgrade(socket: Duplex, status: number): void {
  socket.on("error", () => {});
  socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n`, () => socket.destroy());
}
