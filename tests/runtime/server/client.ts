/** Starts a real server for a test, and connects to it over HTTP and WebSocket. */
import { once } from "node:events";
import { type IncomingMessage, request as send } from "node:http";
// @ts-types="@types/ws"
import { type ClientOptions, WebSocket } from "ws";
import { type ClientMessage, encodeMessage } from "../../../engine/protocol/mod.ts";
import { SERVER_LIMITS, type ServerLimits } from "../../../runtime/server/limits.ts";
import type { PracticeOptions } from "../../../runtime/server/room.ts";
import type { TimerScheduler } from "../../../runtime/server/scheduler.ts";
import { type ServerOptions, startServerWithLimits } from "../../../runtime/server/server.ts";
import { tempFolder } from "./fixtures.ts";
import { MessageLog } from "./message_log.ts";

/** A server with a folder of files to take its map and mods from, and a log that the test can read. */
export async function serve(
  files: Record<string, string | Uint8Array> = {},
  { practice, scheduler, ...options }: ServerOptions & { practice?: PracticeOptions; scheduler?: TimerScheduler } = {},
  limits: Partial<ServerLimits> = {},
) {
  const folder = tempFolder(files);
  const log: string[] = [];
  const map = "map.json" in files ? "map.json" : undefined;
  const server = await startServerWithLimits(
    { ...SERVER_LIMITS, ...limits },
    {
      from: folder.path,
      map,
      seed: 1,
      log: (line) => log.push(line),
      ...options,
    },
    practice,
    scheduler,
  );
  return {
    ...server,
    log,
    folder: folder.path,
    async [Symbol.asyncDispose]() {
      await server.close();
      folder[Symbol.dispose]();
    },
  };
}

/** Unlike `fetch`, this sends the path and the headers exactly as given. */
export async function request(server: { url: string }, path: string, headers = {}, method = "GET", content?: string) {
  const { hostname, port } = new URL(server.url);
  const sent = send({ hostname, port, path, headers, method, agent: false }).end(content);
  const [response] = await once(sent, "response") as [IncomingMessage];
  const body = Buffer.concat(await Array.fromAsync(response)).toString();
  return { status: response.statusCode, headers: response.headers, body };
}

/** A port that was free a moment ago, for a server that must be told its own URL. */
export function freePort() {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return listener.addr.port;
}

/** A real WebSocket client. */
export class Client extends MessageLog {
  readonly socket: WebSocket;
  readonly closed: Promise<{ code: number; reason: string }>;

  constructor(url: URL, options?: ClientOptions) {
    super();
    this.socket = new WebSocket(url, options);
    this.socket.on("message", (data, isBinary) => this.receive(isBinary ? data as Uint8Array : data.toString()));
    // `ws` reports a terminated connection as an error. Tests treat it as an ordinary close.
    this.socket.on("error", () => {});
    this.closed = new Promise((resolve) => this.socket.on("close", (code, why) => resolve({ code, reason: `${why}` })));
  }

  static async connect(server: { url: string }, path = "/ws", options?: ClientOptions) {
    const client = new Client(new URL(path, server.url), options);
    await once(client.socket, "open");
    await client.until(() => client.room);
    return client;
  }

  static async join(server: { url: string }, name: string, path?: string, options?: ClientOptions) {
    const client = await Client.connect(server, path, options);
    client.send({ type: "join", slot: 0, look: { name } });
    await client.until(() => client.names.includes(name));
    return client;
  }

  get welcome() {
    return this.last("welcome")!;
  }

  get names() {
    return this.room!.players.map(({ name }) => name);
  }

  send(...messages: ClientMessage[]) {
    for (const message of messages) this.socket.send(encodeMessage(message));
  }

  /** Resolves once the server has dealt with everything that this client sent before. */
  async settled() {
    this.socket.ping();
    await once(this.socket, "pong");
  }

  async startWithoutBots() {
    for (const { id, bot } of this.room!.players) if (bot) this.send({ type: "removeBot", player: id });
    this.send({ type: "start", after: 0 }, { type: "ready", round: 1 });
    await this.until(() => this.frame);
  }

  async [Symbol.asyncDispose]() {
    this.socket.terminate();
    await this.closed;
  }
}
