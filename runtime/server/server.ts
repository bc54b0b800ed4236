/**
 * Starts a game server: sets up the library, the rooms, hot reload, HTTP and WebSockets, and shuts them down in order.
 */
import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { resolve } from "node:path";
import { getRequestListener } from "@hono/node-server";
import { InputError } from "../../engine/text/mod.ts";
import { HotReload } from "../hot_reload/mod.ts";
import { Library } from "../library/mod.ts";
import { findMods } from "../mods/mod.ts";
import { type AccessOptions, AccessPolicy } from "./access_policy.ts";
import { buildClientFiles } from "./client_files.ts";
import { lanAddresses } from "./lan_addresses.ts";
import { SERVER_LIMITS, type ServerLimits } from "./limits.ts";
import type { PracticeOptions } from "./room.ts";
import { RoomRegistry } from "./room_registry.ts";
import { createRoutes } from "./routes.ts";
import { REAL_TIME_SCHEDULER, type TimerScheduler } from "./scheduler.ts";
import { printIfPossible, ServerLog } from "./server_log.ts";
import { SocketServer } from "./socket_server.ts";

const LOOPBACK = "127.0.0.1";
const EVERY_ADDRESS = "0.0.0.0";
/** Time limits for a request's headers, and for the whole request, which may be an upload over slow Wi-Fi. */
const TIMEOUTS = { headersTimeout: 20_000, requestTimeout: 300_000 };

/** How to run a server. Everything is optional. */
export interface ServerOptions extends AccessOptions {
  /** The port to listen on. By default, any free port. */
  readonly port?: number;
  /** The id of a bundled map or a mod's map, or the path of a Tiled map. Players can choose another in the lobby. */
  readonly map?: string;
  /** Mods, or folders of mods, to enable beside those of the pack. */
  readonly mods?: readonly string[];
  /** The folder for installed mods, packs and mods' storage. Without one, nothing is installed or saved. */
  readonly data?: string;
  /** The folder that relative paths start from. By default, the working directory. */
  readonly from?: string;
  /** Reloads a mod of `mods`, or the file of `map`, into the running round when it is saved. */
  readonly watch?: boolean;
  /** Makes the rounds repeatable. By default it is random. */
  readonly seed?: number;
  /**
   * Receives warnings, and mods' logs, load errors and stops, as text that is safe to print. By default they are
   * printed.
   */
  readonly log?: (text: string) => void;
}

/** A running server. */
export interface GameServer {
  /** Where to open the game on this machine. */
  readonly url: string;
  /** Where to open it as the host. With `lan` or `publicUrl` this holds the host's key, so keep it private. */
  readonly hostUrl: string;
  /** Where others can open it, the most likely to work first. Empty without `lan` or `publicUrl`. */
  readonly joinUrls: readonly string[];
  /** Disconnects every client, saves the mods' storage, and frees the port. */
  close(): Promise<void>;
}

/** Serves the game. Rejects, with a message for the user, if the port, the map, a folder or a URL cannot be used. */
export function startServer(options: ServerOptions = {}): Promise<GameServer> {
  return startServerWithLimits(SERVER_LIMITS, options);
}

/** Like {@link startServer}, for `mod dev`: the page goes straight into a practice round. */
export function startPracticeServer(options: ServerOptions, practice: PracticeOptions): Promise<GameServer> {
  return startServerWithLimits(SERVER_LIMITS, options, practice);
}

/** Like {@link startServer}, for tests that need other limits or control over the timers. */
export async function startServerWithLimits(
  limits: ServerLimits,
  options: ServerOptions,
  practice?: PracticeOptions,
  scheduler: TimerScheduler = REAL_TIME_SCHEDULER,
): Promise<GameServer> {
  const { port = 0, lan, map, from = ".", seed = crypto.getRandomValues(new Uint32Array(1))[0] } = options;
  const log = new ServerLog(options.log ?? printIfPossible);
  const access = new AccessPolicy(options);
  const address = lan ? EVERY_ADDRESS : LOOPBACK;
  // The port is tried first, so that "port in use" is reported without waiting for the mods to load.
  if (port !== 0) await once((await listen(createServer(), port, address)).close(), "close");

  await using cleanup = new AsyncDisposableStack();
  const mods = (options.mods ?? []).map((path) => resolve(from, path));
  const folder = options.data === undefined ? undefined : resolve(from, options.data);
  const library = cleanup.use(new Library({ folder, mods, log: (line) => log.write(line) }));
  const hotReload = cleanup.use(
    options.watch ? new HotReload(mods.flatMap(findMods), (line) => log.write(line)) : null,
  );
  const http = createServer(TIMEOUTS);
  const boundPort = (): number => (http.address() as AddressInfo).port;
  // Computed on each call, since a laptop may have moved to another network.
  const joinUrls = (): string[] => [
    ...access.publicUrl ? [access.publicUrl.href] : [],
    ...lan ? lanAddresses().map((ip) => `http://${ip}:${boundPort()}/`) : [],
  ];

  const building = buildClientFiles();
  const loading = RoomRegistry.start({
    library,
    map,
    from,
    seed,
    log,
    limits,
    scheduler,
    practice,
    onOpen: (room) => hotReload?.add(room),
    joinUrl: () => joinUrls()[0] ?? null,
  });
  // Wait for both, so that neither is still running if the other fails.
  await Promise.allSettled([building, loading]);
  const rooms = cleanup.adopt(await loading, (rooms) => rooms.close());
  const routes = createRoutes({ client: await building, access, rooms, library });
  const sockets = new SocketServer({ access, rooms, limits, scheduler, log });
  http.maxConnections = limits.sockets;
  http.on("request", getRequestListener(routes.fetch, { overrideGlobalObjects: false }));
  http.on("upgrade", (request, socket, head) => sockets.upgrade(request, socket, head));
  await listen(http, port, address);
  // Running out of file descriptors should lose one connection, and not crash the server.
  http.on("error", (error) => log.writeOnce(`warning: a connection could not be accepted. ${error.message}`));
  cleanup.defer(async () => {
    const closed = once(http.close(), "close");
    // HTTP stops before the rooms close. Otherwise a page could get a 404 for a room's files.
    http.closeAllConnections();
    await hotReload?.close();
    // Closing the rooms saves the mods' storage, so it comes before waiting for any client.
    await rooms.close();
    await sockets.close();
    await closed;
  });

  for (const place of mods) if (findMods(place).length === 0) log.write(`warning: There are no mods in ${place}.`);
  rooms.main.controller.content.problems.forEach((line) => log.writeOnce(line));
  const running = cleanup.move();
  let closing: Promise<void> | undefined;
  const url = `http://${LOOPBACK}:${boundPort()}/`;
  return {
    url,
    hostUrl: access.hostKey === null ? url : `${access.publicUrl?.href ?? url}#key=${access.hostKey}`,
    joinUrls: joinUrls(),
    close: () => closing ??= running.disposeAsync(),
  };
}

async function listen(http: Server, port: number, address: string): Promise<Server> {
  try {
    await once(http.listen(port, address), "listening");
    return http;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "EADDRINUSE") throw new InputError(`Port ${port} is in use. Choose another with --port.`);
    if (code === "EACCES") throw new InputError(`You may not use port ${port}. Choose one above 1023 with --port.`);
    throw error;
  }
}
