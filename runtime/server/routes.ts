import { type Context, Hono } from "hono";
import { etag } from "hono/etag";
import { refusalOf } from "./origin.ts";

/** A file to send. Routes look files up by name in a table, so no URL can name anything else on the disk. */
export interface ServedFile {
  readonly bytes: Uint8Array;
  readonly contentType: string;
}

/** All the files that a server hands out. */
export interface Files {
  /** The page and its parts, by URL path. */
  readonly client: ReadonlyMap<string, ServedFile>;
  modAsset(id: string): ServedFile | undefined;
  mapImage(key: string): ServedFile | undefined;
}

const PAGE_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "font-src 'self'",
  "img-src 'self' data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join("; ");

/** An SVG opened in a tab of its own is a document. This lets it draw itself, and nothing more. */
const INERT_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'; sandbox";

/** Every HTTP route. The WebSocket upgrade does not pass through here. */
export function createRoutes(files: Files): Hono {
  const app = new Hono();
  app.use(async (c, next) => {
    const refusal = refusalOf(c.req.header("host"), c.req.header("origin"));
    if (refusal) c.res = c.text(refusal, 403);
    else await next();
    c.header("Content-Security-Policy", c.req.path === "/" ? PAGE_POLICY : INERT_POLICY);
    c.header("X-Content-Type-Options", "nosniff");
    c.header("Cross-Origin-Resource-Policy", "same-origin");
    c.header("Referrer-Policy", "no-referrer");
    // Mods change between runs and keep their URLs.
    c.header("Cache-Control", "no-cache");
  });
  app.get("/healthz", (c) => c.text("ok"));
  app.get("/ws", (c) => c.text("This address takes a WebSocket.", 426, { Upgrade: "websocket" }));
  app.use(etag());
  app.get("/assets/:id", (c) => send(c, files.modAsset(c.req.param("id"))));
  app.get("/map-images/:key", (c) => send(c, files.mapImage(c.req.param("key"))));
  app.get("*", (c) => send(c, files.client.get(c.req.path)));
  return app;
}

function send(c: Context, file: ServedFile | undefined): Response {
  if (!file) return c.text("There is no such file.", 404);
  return c.body(file.bytes as Uint8Array<ArrayBuffer>, 200, { "Content-Type": file.contentType });
}
