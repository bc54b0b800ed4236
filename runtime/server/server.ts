import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, STATUS_CODES } from "node:http";
import type { AddressInfo } from "node:net";
import { resolve } from "node:path";
import { getRequestListener } from "@hono/node-server";
// @ts-types="@types/ws"
import { WebSocketServer } from "ws";
import { MAX_CLIENT_MESSAGE_BYTES } from "../../engine/protocol/mod.ts";
import { InputError, plainText } from "../../engine/text/mod.ts";
import { buildClientFiles } from "./client_files.ts";
import { serveConnection } from "./connection.ts";
import { loadContent } from "./content.ts";
import { refusalOf } from "./origin.ts";
import { Room } from "./room.ts";
import { createRoutes } from "./routes.ts";

const HOST = "127.0.0.1";
const MAX_CONNECTIONS = 32;

/** How to run a server. Everything is optional. */
export interface ServerOptions {
  /** By default, any that is free. */
  readonly port?: number;
  /** The id of a bundled map or a mod's map, or the path of a Tiled map. Players can choose another in the lobby. */
  readonly map?: string;
  /** Mods, or folders of mods, to enable beside the bundled ones. */
  readonly mods?: readonly string[];
  /** The folder that relative paths start from. By default, the working directory. */
  readonly from?: string;
  /** Makes the rounds repeatable. By default it is random. */
  readonly seed?: number;
  /** Takes warnings, and mods' logs, refusals and stops, as text that is safe to print. By default they are printed. */
  readonly log?: (text: string) => void;
}

/** A running server. */
export interface GameServer {
  /** Where to open the game. */
  readonly url: string;
  /** Drops every client and frees the port. */
  close(): Promise<void>;
}

/** Serves the game on loopback. Rejects, with a message for the user, if the port, the map or a folder is no good. */
export async function startServer(options: ServerOptions = {}): Promise<GameServer> {
  const { port = 0, map, from = ".", mods = [], seed = crypto.getRandomValues(new Uint32Array(1))[0] } = options;
  // Later lines are indented, so that a mod cannot pass its text off as the server's.
  const log = (text: string): void => (options.log ?? console.log)(plainText(text).replaceAll("\n", "\n  "));
  let announce: Room["announce"] | undefined = undefined;
  const onStop = (reason: string): void => {
    log(`error: ${reason}`);
    announce?.("Play goes on without a mod", reason);
  };
  // Loading takes a moment, and a port in use should not have to wait for it.
  if (port !== 0) await once((await listen(createServer(), port)).close(), "close");
  const building = buildClientFiles();
  const loading = loadContent({ map, from, mods: mods.map((path) => resolve(from, path)), log, onStop });
  // Nothing may be left running if one of them fails.
  await Promise.allSettled([building, loading]);
  const [client, content] = await Promise.all([building, loading]);

  const room = new Room({ content, seed, log });
  announce = (title, text) => room.announce(title, text);
  const routes = createRoutes({
    client,
    modAsset: content.modAsset,
    mapImage: (key) => content.maps.find(({ images }) => images.has(key))?.images.get(key),
  });
  const http = createServer(getRequestListener(routes.fetch, { overrideGlobalObjects: false }));
  const sockets = acceptWebSockets(http, room);
  await listen(http, port);
  content.problems.forEach(log);

  let closing: Promise<unknown> | undefined;
  return {
    url: `http://${HOST}:${(http.address() as AddressInfo).port}/`,
    async close(): Promise<void> {
      await (closing ??= shutDown(http, sockets, room));
    },
  };
}

function acceptWebSockets(http: Server, room: Room): WebSocketServer {
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_CLIENT_MESSAGE_BYTES });
  http.on("upgrade", (request: IncomingMessage, socket, head) => {
    const url = URL.parse(request.url ?? "", "http://localhost");
    const refuse = (status: number): void => {
      socket.on("error", () => {});
      socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n`, () => socket.destroy());
    };
    if (refusalOf(request.headers.host, request.headers.origin)) return refuse(403);
    if (url?.pathname !== "/ws") return refuse(404);
    if (sockets.clients.size >= MAX_CONNECTIONS) return refuse(503);
    sockets.handleUpgrade(request, socket, head, (peer) => serveConnection(peer, room, url.searchParams.get("token")));
  });
  return sockets;
}

async function listen(http: Server, port: number): Promise<Server> {
  try {
    await once(http.listen(port, HOST), "listening");
    return http;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "EADDRINUSE") throw new InputError(`Port ${port} is in use. Choose another with --port.`);
    if (code === "EACCES") throw new InputError(`You may not use port ${port}. Choose one above 1023 with --port.`);
    throw error;
  }
}

async function shutDown(http: Server, sockets: WebSocketServer, room: Room): Promise<void> {
  const closed = Promise.all([once(http.close(), "close"), new Promise((done) => sockets.close(done))]);
  for (const socket of sockets.clients) socket.terminate();
  http.closeAllConnections();
  await closed;
  room.close();
}
