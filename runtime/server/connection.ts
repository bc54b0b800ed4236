import type { Writable } from "node:stream";
// @ts-types="@types/ws"
import type { WebSocket } from "ws";
import { type Farewell, FAREWELLS, type Packet, ProtocolError } from "../../engine/protocol/mod.ts";
import type { Link } from "./guests.ts";
import type { Limits } from "./limits.ts";
import { socketFrame } from "./socket_frame.ts";

/** A client's allowance of messages, in units of one change of buttons. */
const ALLOWANCE = { burst: 2000, perSecond: 500 };
const POLICY_VIOLATION = 1008;
const INTERNAL_ERROR = 1011;

/** The other end of a connection. */
export interface Recipient {
  /** Throwing a `ProtocolError` sends the client away with its message. */
  receive(packet: Packet): void;
  /** Is called once, however the connection ends. */
  leave(): void;
}

/** One WebSocket, held to the limits on how fast it sends and how slowly it reads. */
export class Connection implements Link {
  readonly #socket: WebSocket;
  readonly #stream: Writable;
  readonly #limits: Limits;
  #allowance = ALLOWANCE.burst;
  #chargedAt = performance.now();
  /** The ping that awaits its answer. It is random, so only a client that has read that far can give it. */
  #challenge: string | undefined;
  /** Beats, not seconds, so that nobody is dropped for the time that the server itself was asleep. */
  #silence = 0;

  /** `stream` is what the socket runs over. The socket must not compress, or its own frames could be overtaken. */
  constructor(socket: WebSocket, stream: Writable, limits: Limits) {
    this.#socket = socket;
    this.#stream = stream;
    this.#limits = limits;
    // After a malformed or oversized frame `ws` closes the socket itself, but throws if nobody listens.
    socket.on("error", () => {});
  }

  /** The system's buffers hide megabytes, which is many minutes of frames, so the unanswered ping counts too. */
  get behind(): boolean {
    const { silentBeats, unsentBytes } = this.#limits;
    return this.#silence >= silentBeats.behind || this.#socket.bufferedAmount > unsentBytes.behind;
  }

  send(packet: Packet): void {
    if (this.#writable()) this.#stream.write(socketFrame(packet));
  }

  close(why: Farewell): void {
    this.#socket.close(FAREWELLS[why], why);
  }

  /** Spends some of the client's allowance. Each message costs 1 in any case. */
  charge(cost: number): void {
    const now = performance.now();
    const earned = (now - this.#chargedAt) / 1000 * ALLOWANCE.perSecond;
    this.#allowance = Math.min(ALLOWANCE.burst, this.#allowance + earned) - cost;
    this.#chargedAt = now;
    if (this.#allowance < 0) throw new ProtocolError("Too many messages.");
  }

  /** Starts to pass on the client's messages. `onFault` is told of any error but a `ProtocolError`. */
  serve(recipient: Recipient, onFault: (error: unknown) => void): void {
    const socket = this.#socket;
    const take = (work: () => void): void => {
      if (socket.readyState !== socket.OPEN) return;
      try {
        this.charge(1);
        work();
      } catch (error) {
        if (error instanceof ProtocolError) return socket.close(POLICY_VIOLATION, error.message);
        onFault(error);
        socket.close(INTERNAL_ERROR);
      }
    };
    socket.on("message", (data: Buffer, isBinary) => take(() => recipient.receive(isBinary ? data : data.toString())));
    socket.on("ping", (data) => take(() => this.#writable() && socket.pong(data)));
    socket.on("pong", (data) =>
      take(() => {
        if (data.toString() !== this.#challenge) return;
        this.#challenge = undefined;
        this.#silence = 0;
      }));
    const heartbeat = setInterval(() => this.#beat(), this.#limits.pingMs);
    socket.on("close", () => {
      clearInterval(heartbeat);
      recipient.leave();
    });
  }

  #beat(): void {
    if (this.#challenge !== undefined) {
      if (++this.#silence >= this.#limits.silentBeats.hopeless) this.#socket.terminate();
    } else if (this.#writable()) {
      this.#challenge = crypto.randomUUID().slice(0, 8);
      this.#socket.ping(this.#challenge);
    }
  }

  /** Drops a client for whom too much is waiting. */
  #writable(): boolean {
    if (this.#socket.bufferedAmount > this.#limits.unsentBytes.hopeless) this.#socket.terminate();
    return this.#socket.readyState === this.#socket.OPEN;
  }
}
