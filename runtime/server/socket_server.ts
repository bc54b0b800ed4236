/** Accepts or rejects WebSocket upgrades, applies the connection limits, and attaches each connection to its room. */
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
import type { TimerScheduler } from "./scheduler.ts";
import { internalErrorLine, type ServerLog } from "./server_log.ts";

/**
 * What a message costs in rate-limit tokens, beyond the 1 that every message costs. Most messages cause a broadcast to
 * the whole room, and "start" restarts every mod.
 */
const EXTRA_COSTS: Partial<Record<ClientMessage["type"], number>> = { buttons: 0, ping: 0, ready: 24, start: 199 };
const DEFAULT_EXTRA_COST = 4;
/** How long a client has to answer a close frame. */
const CLOSE_TIMEOUT_MS = 1000;

/** What the sockets need from their server. */
interface SocketServerOptions {
  readonly access: AccessPolicy;
  readonly rooms: RoomRegistry;
  readonly limits: ServerLimits;
  readonly scheduler: TimerScheduler;
  readonly log: ServerLog;
}

export class SocketServer {
  readonly #options: SocketServerOptions;
  readonly #server = createWebSocketServer();
  /** The open sockets, each with its client's IP address. */
  readonly #open = new Map<WebSocket, string>();

  constructor(options: SocketServerOptions) {
    this.#options = options;
  }

  /** Answers an HTTP upgrade. */
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    const { access, rooms, limits, scheduler, log } = this.#options;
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
      // A page cannot see the HTTP status of a rejected upgrade, so it is accepted and then closed with a reason.
      if (!room) return connection.close("noRoom");
      const token = url!.searchParams.get("token");
      const refusal = room.rejectionReason(token, host);
      if (refusal) return connection.close(refusal);
      connection.listen(
        connectToRoom(room, connection, token, host),
        scheduler,
        (error) => log.write(internalErrorLine("a client was dropped", error)),
      );
    });
  }

  /** Sends every client a close frame, and waits briefly for their answers. */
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
    // The client may also offer the host key as a subprotocol, and that must never be echoed back.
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
