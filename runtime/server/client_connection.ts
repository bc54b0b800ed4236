import type { Writable } from "node:stream";
// @ts-types="@types/ws"
import type { WebSocket } from "ws";
import { CLOSE_CODES, type CloseReason, type Packet, ProtocolError } from "../../engine/protocol/mod.ts";
import type { ClientLink } from "./members.ts";
import type { ServerLimits } from "./limits.ts";
import { socketFrame } from "./socket_frame.ts";

/** A client's allowance of messages, in units of one change of buttons. */
const RATE_LIMIT = { burst: 2000, perSecond: 500 };
const POLICY_VIOLATION = 1008;
const INTERNAL_ERROR = 1011;

/** The other end of a connection. */
export interface MessageHandler {
  /** Throwing a `ProtocolError` sends the client away with its message. */
  receive(packet: Packet): void;
  /** Is called once, however the connection ends. */
  onClose(): void;
}

/** One WebSocket, held to the limits on how fast it sends and how slowly it reads. */
export class ClientConnection implements ClientLink {
  readonly #socket: WebSocket;
  readonly #stream: Writable;
  readonly #limits: ServerLimits;
  #tokens = RATE_LIMIT.burst;
  #chargedAt = performance.now();
  /** The ping that awaits its answer. It is random, so only a client that has read that far can give it. */
  #pendingPing: string | undefined;
  /** Beats, not seconds, so that nobody is dropped for the time that the server itself was asleep. */
  #missedPings = 0;

  /** `stream` is what the socket runs over. The socket must not compress, or its own frames could be overtaken. */
  constructor(socket: WebSocket, stream: Writable, limits: ServerLimits) {
    this.#socket = socket;
    this.#stream = stream;
    this.#limits = limits;
    // After a malformed or oversized frame `ws` closes the socket itself, but throws if nobody listens.
    socket.on("error", () => {});
  }

  /** The system's buffers hide megabytes, which is many minutes of frames, so the unanswered ping counts too. */
  get behind(): boolean {
    const { missedPings: silentBeats, unsentBytes } = this.#limits;
    return this.#missedPings >= silentBeats.behind || this.#socket.bufferedAmount > unsentBytes.behind;
  }

  send(packet: Packet): void {
    if (this.#checkWritable()) this.#stream.write(socketFrame(packet));
  }

  close(reason: CloseReason): void {
    this.#socket.close(CLOSE_CODES[reason], reason);
  }

  /** Spends some of the client's allowance. Each message costs 1 in any case. */
  charge(cost: number): void {
    const now = performance.now();
    const earned = (now - this.#chargedAt) / 1000 * RATE_LIMIT.perSecond;
    this.#tokens = Math.min(RATE_LIMIT.burst, this.#tokens + earned) - cost;
    this.#chargedAt = now;
    if (this.#tokens < 0) throw new ProtocolError("Too many messages.");
  }

  /** Starts to pass on the client's messages. `onFault` is told of any error but a `ProtocolError`. */
  listen(handler: MessageHandler, onError: (error: unknown) => void): void {
    const socket = this.#socket;
    const handle = (work: () => void): void => {
      if (socket.readyState !== socket.OPEN) return;
      try {
        this.charge(1);
        work();
      } catch (error) {
        if (error instanceof ProtocolError) return socket.close(POLICY_VIOLATION, error.message);
        onError(error);
        socket.close(INTERNAL_ERROR);
      }
    };
    socket.on("message", (data: Buffer, isBinary) => handle(() => handler.receive(isBinary ? data : data.toString())));
    socket.on("ping", (data) => handle(() => this.#checkWritable() && socket.pong(data)));
    socket.on("pong", (data) =>
      handle(() => {
        if (data.toString() !== this.#pendingPing) return;
        this.#pendingPing = undefined;
        this.#missedPings = 0;
      }));
    const heartbeat = setInterval(() => this.#heartbeat(), this.#limits.pingMs);
    socket.on("close", () => {
      clearInterval(heartbeat);
      handler.onClose();
    });
  }

  #heartbeat(): void {
    if (this.#pendingPing !== undefined) {
      if (++this.#missedPings >= this.#limits.missedPings.drop) this.#socket.terminate();
    } else if (this.#checkWritable()) {
      this.#pendingPing = crypto.randomUUID().slice(0, 8);
      this.#socket.ping(this.#pendingPing);
    }
  }

  /** Drops a client for whom too much is waiting. */
  #checkWritable(): boolean {
    if (this.#socket.bufferedAmount > this.#limits.unsentBytes.drop) this.#socket.terminate();
    return this.#socket.readyState === this.#socket.OPEN;
  }
}
