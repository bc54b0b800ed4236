import { signal } from "@preact/signals";
import * as v from "valibot";
import {
  type ClientMessage,
  decodeServerMessage,
  encodeMessage,
  PROTOCOL_VERSION,
  type ServerMessage,
} from "../../engine/protocol/mod.ts";
import { stored } from "../settings/mod.ts";

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 3000;

/** The page's WebSocket, which keeps coming back as the same client until the server turns out to be another version. */
export class Connection {
  readonly state = signal<"connecting" | "open" | "lost" | "outdated">("connecting");
  readonly #token = stored({
    storage: () => sessionStorage,
    key: "rockpool.token",
    version: 1,
    schema: v.string(),
    initial: "",
  });
  readonly #receive: (message: ServerMessage) => void;
  #socket: WebSocket;
  #retryMs = FIRST_RETRY_MS;

  constructor(receive: (message: ServerMessage) => void) {
    this.#receive = receive;
    this.#socket = this.#open();
  }

  /** Sends a message, or drops it if the connection is down. */
  send(message: ClientMessage): void {
    if (this.#socket.readyState === WebSocket.OPEN) this.#socket.send(encodeMessage(message));
  }

  #open(): WebSocket {
    const url = new URL("/ws", location.href.replace(/^http/, "ws"));
    if (this.#token.value) url.searchParams.set("token", this.#token.value);
    const socket = new WebSocket(url);
    socket.binaryType = "arraybuffer";
    socket.onmessage = ({ data }) =>
      this.#take(decodeServerMessage(typeof data === "string" ? data : new Uint8Array(data)));
    socket.onclose = () => {
      if (this.state.value === "outdated") return;
      this.state.value = "lost";
      setTimeout(() => this.#socket = this.#open(), this.#retryMs);
      this.#retryMs = Math.min(this.#retryMs * 2, LONGEST_RETRY_MS);
    };
    return socket;
  }

  #take(message: ServerMessage): void {
    if (message.type === "welcome" && message.version !== PROTOCOL_VERSION) {
      this.state.value = "outdated";
      return this.#socket.close();
    }
    if (message.type === "welcome") {
      this.#token.value = message.token;
      this.#retryMs = FIRST_RETRY_MS;
    }
    this.#receive(message);
    // The room is the last thing that a newcomer is told, so from here on the page knows how things stand.
    if (message.type === "room") this.state.value = "open";
  }
}
