/** One client's WebSocket, with a rate limit on incoming messages, a heartbeat, and a limit on unsent data. */
import type { Writable } from "node:stream";
// @ts-types="@types/ws"
import type { WebSocket } from "ws";
import { CLOSE_CODES, type CloseReason, type Packet, ProtocolError } from "../../engine/protocol/mod.ts";
import type { ServerLimits } from "./limits.ts";
import type { ClientLink } from "./members.ts";
import type { TimerScheduler } from "./scheduler.ts";
import { socketFrame } from "./socket_frame.ts";

/** The token bucket for a client's messages. One change of buttons costs one token. */
const RATE_LIMIT = { burst: 2000, perSecond: 500 };
const POLICY_VIOLATION = 1008;
const INTERNAL_ERROR = 1011;

/** Receives a connection's messages. */
export interface MessageHandler {
  /** Throwing a `ProtocolError` closes the connection, with the error's message as the reason. */
  receive(packet: Packet): void;
  /** Called once, however the connection ends. */
  onClose(): void;
}

export class ClientConnection implements ClientLink {
  readonly #socket: WebSocket;
  readonly #stream: Writable;
  readonly #limits: ServerLimits;
  #tokens = RATE_LIMIT.burst;
  #chargedAt = performance.now();
  /** The payload of the unanswered ping. It is random, so a client can echo it only after reading that far. */
  #pendingPing: string | undefined;
  /** Counted in heartbeats rather than seconds, so that nobody is dropped because the server itself was suspended. */
  #missedPings = 0;

  /**
   * `stream` is the TCP stream under `socket`. Messages are written directly to it, so `socket` must have compression
   * off: with compression, `ws` queues its own frames and ours could overtake them.
   */
  constructor(socket: WebSocket, stream: Writable, limits: ServerLimits) {
    this.#socket = socket;
    this.#stream = stream;
    this.#limits = limits;
    // After a malformed or oversized frame `ws` closes the socket itself, but it throws if there is no error listener.
    socket.on("error", () => {});
  }

  /**
   * Whether the client is not keeping up. The operating system buffers megabytes (many minutes of frames) before
   * `bufferedAmount` grows, so an unanswered ping also counts.
   */
  get behind(): boolean {
    const { missedPings, unsentBytes } = this.#limits;
    return this.#missedPings >= missedPings.behind || this.#socket.bufferedAmount > unsentBytes.behind;
  }

  send(packet: Packet): void {
    if (this.#checkWritable()) this.#stream.write(socketFrame(packet));
  }

  close(reason: CloseReason): void {
    this.#socket.close(CLOSE_CODES[reason], reason);
  }

  /**
   * Takes tokens from the client's rate limit, in addition to the 1 that every message costs.
   * @throws {ProtocolError} if there are not enough.
   */
  charge(cost: number): void {
    const now = performance.now();
    const earned = (now - this.#chargedAt) / 1000 * RATE_LIMIT.perSecond;
    this.#tokens = Math.min(RATE_LIMIT.burst, this.#tokens + earned) - cost;
    this.#chargedAt = now;
    if (this.#tokens < 0) throw new ProtocolError("Too many messages.");
  }

  /**
   * Starts the heartbeat, and passes the client's messages to `handler`. `onError` receives any error that is not a
   * `ProtocolError`.
   */
  listen(handler: MessageHandler, scheduler: TimerScheduler, onError: (error: unknown) => void): void {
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
    const stopHeartbeat = scheduler.every(this.#limits.pingMs, () => this.#heartbeat());
    socket.on("close", () => {
      stopHeartbeat();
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

  /** Whether the socket is open. A client with too much unsent data is disconnected first. */
  #checkWritable(): boolean {
    if (this.#socket.bufferedAmount > this.#limits.unsentBytes.drop) this.#socket.terminate();
    return this.#socket.readyState === this.#socket.OPEN;
  }
}
