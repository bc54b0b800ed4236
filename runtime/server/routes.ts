/** The server's HTTP routes, and the security headers on their responses. docs/hosting.md lists the routes. */
import type { HttpBindings } from "@hono/node-server";
import { type Context, Hono } from "hono";
import { etag } from "hono/etag";
import { MAIN_ROOM, readRoomCode, roomPath, splitRoomPath } from "../../engine/protocol/mod.ts";
import { type Library, libraryRoutes } from "../library/mod.ts";
import { readAsset } from "../mods/mod.ts";
import { replayRoutes } from "../replay/mod.ts";
import type { AccessPolicy } from "./access_policy.ts";
import type { Room } from "./room.ts";
import type { OpenRoomResult, RoomRegistry } from "./room_registry.ts";

/** A file to send. Routes look files up by name in a table, so no URL can name anything else on the disk. */
export interface ServedFile {
  readonly bytes: Uint8Array;
  readonly contentType: string;
}

/** What the routes need from their server. */
interface RoutesOptions {
  /** The page and its parts, by URL path. */
  readonly client: ReadonlyMap<string, ServedFile>;
  readonly access: AccessPolicy;
  readonly rooms: RoomRegistry;
  readonly library: Library;
}

type Env = { Bindings: HttpBindings };

const PAGE_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "font-src 'self'",
  // A replay carries its own images and sounds.
  "img-src 'self' data:",
  "connect-src 'self' data:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join("; ");

/** The policy for everything but the page. An SVG opened in its own tab is a document, and may only draw itself. */
const ASSET_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'; sandbox";

const OPEN_ROOM_RESPONSES = {
  opened: ["The room is open.", 201],
  taken: ["There is a room with that code already.", 409],
  serverFull: ["This server has all the rooms that it can hold. Try again when one has emptied.", 503],
  addressFull: ["You have opened all the rooms that one visitor may. Try again when one has emptied.", 429],
} as const satisfies Record<OpenRoomResult, unknown>;

/** WebSocket upgrades do not pass through these routes. `SocketServer` handles them. */
export function createRoutes(options: RoutesOptions): Hono<Env> {
  const { client, access, rooms } = options;
  const app = new Hono<Env>();
  app.use(async (c, next) => {
    const refusal = access.rejectionReason(c.env.incoming);
    if (refusal) c.res = c.text(refusal, 403);
    else await next();
    const isPage = splitRoomPath(c.req.path).rest === "/";
    c.header("Content-Security-Policy", isPage ? PAGE_POLICY : ASSET_POLICY);
    c.header("X-Content-Type-Options", "nosniff");
    c.header("Cross-Origin-Resource-Policy", "same-origin");
    // With "no-referrer", some browsers would give the page's own requests the origin "null".
    c.header("Referrer-Policy", "same-origin");
    // A mod's files can change between runs while their URLs stay the same.
    c.header("Cache-Control", "no-cache");
  });
  app.get("/healthz", (c) => c.text("ok"));
  app.get("/client/*", etag(), (c) => send(c, client.get(c.req.path)));
  for (const path of ["/r/:code", "/r/:code/"]) {
    // A code that was typed by hand is redirected to its canonical form.
    app.get(path, (c, next) => {
      const code = readRoomCode(c.req.param("code")!);
      return code && roomPath(code) !== c.req.path ? Promise.resolve(c.redirect(roomPath(code))) : next();
    });
  }
  // The page picks the code, so that a proxy can choose a server by the path alone, before the room exists.
  app.put("/r/:code/", async (c) => {
    const { incoming } = c.env;
    const code = c.req.param("code");
    if (readRoomCode(code) !== code || code === MAIN_ROOM) return c.text("That is not a join code.", 400);
    const [text, status] =
      OPEN_ROOM_RESPONSES[await rooms.open(code, access.isHost(incoming) ? null : access.addressOf(incoming))];
    return c.text(text, status);
  });
  const room = roomRoutes(options);
  for (const base of ["/r/:code/", "/"]) app.route(base, room);
  // The path of a closed room still serves the page, which says that the room is closed and offers to reopen it.
  for (const path of ["/r/:code/", "/"]) {
    app.get(path, etag(), (c) => send(c, client.get("/"), roomOf(rooms, c) ? 200 : 404));
  }
  app.notFound((c) => send(c, undefined));
  return app;
}

/** The routes under one room's path. */
function roomRoutes({ access, rooms, library }: RoutesOptions): Hono<Env> {
  const app = new Hono<Env>();
  const controllerOf = (c: Context): Room["controller"] | undefined => roomOf(rooms, c)?.controller;
  app.get("/ws", (c) => c.text("This address takes a WebSocket.", 426, { Upgrade: "websocket" }));
  app.get("/assets/:id", etag(), (c) => {
    return send(c, readAsset(controllerOf(c)?.activeContent.mods.asset(c.req.param("id"))));
  });
  app.get("/map-images/:key", etag(), (c) => {
    const [controller, key] = [controllerOf(c), c.req.param("key")];
    const maps = [controller?.round?.map, ...controller?.content.maps ?? []];
    return send(c, maps.find((map) => map?.images.has(key))?.images.get(key));
  });
  app.route(
    "/library",
    libraryRoutes({
      library,
      isHost: (c) => access.isHost(c.env.incoming),
      roomOf(c) {
        const controller = controllerOf(c);
        return controller && { packManager: controller.packManager, states: () => controller.activeContent.states() };
      },
      // Every room is refreshed, because rooms share the installed mods and may share a pack.
      onChange: () => rooms.all.forEach(({ controller }) => controller.refresh()),
    }),
  );
  app.route(
    "/replay",
    replayRoutes((c) => {
      const controller = controllerOf(c);
      const round = [controller?.round, controller?.lastRoundWithStop].find((it) =>
        it?.number === Number(c.req.query("round"))
      );
      return round ? { timeline: round.timeline, players: round.seats } : undefined;
    }),
  );
  return app;
}

function roomOf(rooms: RoomRegistry, c: Context): Room | undefined {
  return rooms.get(splitRoomPath(c.req.path).code);
}

function send(c: Context, file: ServedFile | undefined, status: 200 | 404 = 200): Response {
  if (!file) return c.text("There is no such file.", 404);
  return c.body(file.bytes as Uint8Array<ArrayBuffer>, status, { "Content-Type": file.contentType });
}
