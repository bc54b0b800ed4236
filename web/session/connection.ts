/**
 * The page's WebSocket to the server. It reconnects as the same client, with backoff, and detects a dead connection.
 */
import { signal } from "@preact/signals";
import * as v from "valibot";
import {
  type ClientMessage,
  type CloseReason,
  closeReasonOf,
  decodeServerMessage,
  encodeMessage,
  PROTOCOL_VERSION,
  type ServerMessage,
  SUBPROTOCOL,
} from "../../engine/protocol/mod.ts";
import { storedSignal } from "../settings/mod.ts";
import { loadHostKey } from "./host_key.ts";
import { roomCode, roomUrl } from "./urls.ts";

const FIRST_RETRY_MS = 250;
const MAX_RETRY_MS = 3000;
/**
 * The page pings at least once a second, so this much silence means a dead connection. The browser could take minutes
 * to notice.
 */
const MAX_SILENT_SECONDS = 8;

/** The state of the connection, including the reason if the server closed it. */
export type ConnectionState = "connecting" | "open" | "lost" | "outdated" | Exclude<CloseReason, "replaced">;

/** The states in which reconnecting would not help. */
const FINAL_STATES: readonly ConnectionState[] = ["outdated", "kicked", "noRoom"];

/** Connects as soon as it is created, and passes each decoded message to `receive`. */
export class ServerConnection {
  readonly state = signal<ConnectionState>("connecting");
  readonly #hostKey = loadHostKey();
  readonly #token = storedSignal({
    storage: () => sessionStorage,
    key: `rockpool.token.${roomCode()}`,
    version: 1,
    schema: v.string(),
    initial: "",
  });
  readonly #receive: (message: ServerMessage) => void;
  #socket: WebSocket | undefined;
  #retry: ReturnType<typeof setTimeout> | undefined;
  #retryMs = FIRST_RETRY_MS;
  #silentSeconds = 0;

  constructor(receive: (message: ServerMessage) => void) {
    this.#receive = receive;
    // The callback runs at once, and again if the host's link is opened in this tab.
    this.#hostKey.subscribe(() => this.#connect());
    setInterval(() => {
      // Browsers throttle a hidden tab's timers, and so its pings. Silence does not count then.
      if (!this.#socket || document.hidden || ++this.#silentSeconds <= MAX_SILENT_SECONDS) return;
      // Do not time out between connecting and the first "room" message: a large map comes first, and may be slow.
      if (this.state.value === "open" || this.#socket.readyState === WebSocket.CONNECTING) this.#disconnect("lost");
    }, 1000);
  }

  /** Sends a message, or drops it if the connection is down. */
  send(message: ClientMessage): void {
    if (this.#socket?.readyState === WebSocket.OPEN) this.#socket.send(encodeMessage(message));
  }

  /** `fetch`, with the host's key if this page has one. */
  fetch(url: string, init: RequestInit = {}): Promise<Response> {
    const headers = new Headers(init.headers);
    if (this.#hostKey.value) headers.set("Authorization", `Bearer ${this.#hostKey.value}`);
    return fetch(url, { ...init, headers });
  }

  #connect(): void {
    this.#closeSocket();
    const [token, key] = [this.#token.peek(), this.#hostKey.peek()];
    const url = new URL(roomUrl("/ws"), location.origin.replace(/^http/, "ws"));
    if (token) url.searchParams.set("token", token);
    const socket = this.#socket = new WebSocket(url, key ? [SUBPROTOCOL, `key.${key}`] : []);
    socket.binaryType = "arraybuffer";
    this.#silentSeconds = 0;
    socket.onmessage = ({ data }) =>
      this.#handleMessage(decodeServerMessage(typeof data === "string" ? data : new Uint8Array(data)));
    socket.onclose = ({ code }) => {
      const reason = closeReasonOf(code);
      if (reason !== "replaced") {
        return this.#disconnect(reason ?? (this.state.value === "stopped" ? "stopped" : "lost"));
      }
      // A duplicate of this tab has taken over its token and fish, so reconnect as a new client.
      this.#token.value = "";
      this.state.value = "connecting";
      this.#connect();
    };
  }

  #disconnect(state: ConnectionState): void {
    this.#closeSocket();
    this.state.value = state;
    if (FINAL_STATES.includes(state)) return;
    this.#retry = setTimeout(() => this.#connect(), this.#retryMs);
    this.#retryMs = Math.min(this.#retryMs * 2, MAX_RETRY_MS);
  }

  #closeSocket(): void {
    clearTimeout(this.#retry);
    if (!this.#socket) return;
    this.#socket.onmessage = this.#socket.onclose = null;
    this.#socket.close();
    this.#socket = undefined;
  }

  #handleMessage(message: ServerMessage): void {
    this.#silentSeconds = 0;
    if (message.type === "welcome" && message.version !== PROTOCOL_VERSION) return this.#disconnect("outdated");
    if (message.type === "welcome") {
      this.#token.value = message.token;
      this.#retryMs = FIRST_RETRY_MS;
    }
    this.#receive(message);
    // "room" is the last of the messages that a new client receives, so the page's state is complete from here on.
    if (message.type === "room") this.state.value = "open";
  }
}
