// @ts-types="@types/ws"
import type { WebSocket } from "ws";
import { type ClientMessage, decodeClientMessage, ProtocolError } from "../../engine/protocol/mod.ts";
import type { Link } from "./guests.ts";
import type { Room } from "./room.ts";

/** With this much unsent, a client gets no frames until it has caught up. */
const BEHIND_BYTES = 256 * 1024;
/** With this much unsent, it is dropped. */
const HOPELESS_BYTES = 8 * 1024 * 1024;
/** A client that has not answered one ping by the time of the next is dropped. */
const PING_MS = 15_000;

/** A client's allowance of messages, in units of one change of buttons. */
const ALLOWANCE = { burst: 2000, perSecond: 500 };
/** Whatever is not buttons or a ping is broadcast, and a new round restarts every mod. */
const COSTS: Partial<Record<ClientMessage["type"], number>> = { buttons: 1, ping: 1, start: 100 };
const USUAL_COST = 5;

const POLICY_VIOLATION = 1008;

/** Seats a WebSocket in a room, and holds it to the limits on what it sends and how fast it reads. */
export function serveConnection(socket: WebSocket, room: Room, token: string | null): void {
  const link: Link = {
    get behind(): boolean {
      return socket.bufferedAmount > BEHIND_BYTES;
    },
    send(packet): void {
      if (socket.readyState !== socket.OPEN) return;
      if (socket.bufferedAmount > HOPELESS_BYTES) socket.terminate();
      else socket.send(packet);
    },
  };
  const guest = room.connect(link, token);
  const afford = allowance();

  socket.on("message", (data, isBinary) => {
    if (socket.readyState !== socket.OPEN) return;
    try {
      if (isBinary) throw new ProtocolError("The message is not text.");
      const message = decodeClientMessage(data.toString());
      if (!afford(COSTS[message.type] ?? USUAL_COST)) throw new ProtocolError("Too many messages.");
      room.receive(guest, message);
    } catch (error) {
      if (!(error instanceof ProtocolError)) throw error;
      socket.close(POLICY_VIOLATION, error.message);
    }
  });

  let answered = true;
  const heartbeat = setInterval(() => {
    if (!answered) return socket.terminate();
    answered = false;
    socket.ping();
  }, PING_MS);
  socket.on("pong", () => answered = true);

  // After a malformed or oversized frame `ws` closes the socket itself, but throws if nobody listens.
  socket.on("error", () => {});
  socket.on("close", () => {
    clearInterval(heartbeat);
    room.disconnect(guest);
  });
}

function allowance(): (cost: number) => boolean {
  let left = ALLOWANCE.burst;
  let last = performance.now();
  return (cost) => {
    const now = performance.now();
    left = Math.min(ALLOWANCE.burst, left + (now - last) / 1000 * ALLOWANCE.perSecond) - cost;
    last = now;
    return left >= 0;
  };
}
