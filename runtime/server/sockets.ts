import { type IncomingMessage, STATUS_CODES } from "node:http";
import type { Duplex } from "node:stream";
// @ts-types="@types/ws"
import { type WebSocket, WebSocketServer } from "ws";
import {
  type ClientMessage,
  decodeClientMessage,
  FAREWELLS,
  MAX_CLIENT_MESSAGE_BYTES,
  splitRoomPath,
  SUBPROTOCOL,
} from "../../engine/protocol/mod.ts";
import type { Access } from "./access.ts";
import { Connection, type Recipient } from "./connection.ts";
import type { Limits } from "./limits.ts";
import type { Room } from "./room.ts";
import type { Rooms } from "./rooms.ts";
import { faultLine, type ServerLog } from "./server_log.ts";

/** What a message costs beyond the 1 that any does. Most are told to everyone, and a new round restarts every mod. */
const SURCHARGES: Partial<Record<ClientMessage["type"], number>> = { buttons: 0, ping: 0, ready: 24, start: 199 };
const USUAL_SURCHARGE = 4;
/** How long a client has to answer a goodbye. */
const CLOSE_MS = 1000;

/** What the sockets need from their server. */
interface SocketsOptions {
  readonly access: Access;
  readonly rooms: Rooms;
  readonly limits: Limits;
  readonly log: ServerLog;
}

/** A server's WebSockets: who may open one, and where it leads. */
export class Sockets {
  readonly #options: SocketsOptions;
  readonly #server = socketServer();
  /** With the address of each. */
  readonly #open = new Map<WebSocket, string>();

  constructor(options: SocketsOptions) {
    this.#options = options;
  }

  /** Answers an HTTP upgrade. */
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    const { access, rooms, limits, log } = this.#options;
    const url = URL.parse(request.url ?? "", "http://localhost");
    const { code, rest } = splitRoomPath(url?.pathname ?? "");
    const [host, address] = [access.isHost(request), access.addressOf(request)];
    if (access.refusalOf(request)) return refuse(socket, 403);
    if (rest !== "/ws") return refuse(socket, 404);
    if (this.#open.size >= limits.connections) return refuse(socket, 503);
    const theirs = [...this.#open.values()].filter((other) => other === address);
    if (!host && theirs.length >= limits.connectionsPerAddress) return refuse(socket, 429);
    this.#server.handleUpgrade(request, socket, head, (peer) => {
      this.#open.set(peer.on("close", () => this.#open.delete(peer)), address);
      const connection = new Connection(peer, socket, limits);
      const room = rooms.get(code);
      // A page cannot see the status of a refused upgrade, so it is let in to be told.
      if (!room) return connection.close("noRoom");
      const token = url!.searchParams.get("token");
      const refusal = room.refusalOf(token, host);
      if (refusal) return connection.close(refusal);
      connection.serve(
        seat(room, connection, token, host),
        (error) => log.say(faultLine("a client was dropped", error)),
      );
    });
  }

  /** Says goodbye to every client, and waits a moment for their answers. */
  async close(): Promise<void> {
    const closed = new Promise((done) => this.#server.close(done));
    for (const peer of this.#open.keys()) peer.close(FAREWELLS.stopped, "stopped");
    await closed;
  }
}

function socketServer(): WebSocketServer {
  const options = {
    noServer: true,
    maxPayload: MAX_CLIENT_MESSAGE_BYTES,
    maxFragments: 64,
    autoPong: false,
    perMessageDeflate: false,
    closeTimeout: CLOSE_MS,
    // Never the other protocol on offer, which is the host's key.
    handleProtocols: (offered: Set<string>) => offered.has(SUBPROTOCOL) && SUBPROTOCOL,
  };
  return new WebSocketServer(options);
}

function seat(room: Room, connection: Connection, token: string | null, host: boolean): Recipient {
  const guest = room.connect(connection, token, host);
  return {
    receive(packet): void {
      const message = decodeClientMessage(packet);
      connection.charge(SURCHARGES[message.type] ?? USUAL_SURCHARGE);
      room.receive(guest, message);
    },
    leave: () => room.disconnect(guest, connection),
  };
}

function refuse(socket: Duplex, status: number): void {
  socket.on("error", () => {});
  socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n`, () => socket.destroy());
}
