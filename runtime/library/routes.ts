/** The HTTP routes behind the mod manager page: view, change, install and export. */
import { type Context, Hono, type MiddlewareHandler } from "hono";
import { bodyLimit } from "hono/body-limit";
import * as v from "valibot";
import type { LibraryChange, LibraryReply } from "../../engine/protocol/library.ts";
import type { ModView } from "../../engine/protocol/mod.ts";
import { InputError, parseJson, plainText, validate } from "../../engine/text/mod.ts";
import { formatBytes } from "../files/mod.ts";
import { readAsset } from "../mods/mod.ts";
import { MAX_ZIP_BYTES, readInstallSource } from "./archive/mod.ts";
import type { Library } from "./library.ts";
import type { PackManager } from "./pack_manager.ts";
import { SettingValueSchema } from "./pack.ts";

const MAX_CHANGE_BYTES = 16 * 1024;

const mod = v.string();
const labels = { name: v.string(), description: v.string() };
const ChangeSchema: v.GenericSchema<LibraryChange> = v.variant("type", [
  v.object({ type: v.literal("remove"), mod }),
  v.object({ type: v.literal("switchPack"), pack: v.string() }),
  v.object({ type: v.literal("deletePack"), pack: v.string() }),
  v.object({ type: v.literal("createPack"), ...labels, empty: v.boolean() }),
  v.object({ type: v.literal("describePack"), ...labels }),
  v.object({ type: v.literal("enable"), mod, displace: v.boolean() }),
  v.object({ type: v.literal("disable"), mod }),
  v.object({ type: v.literal("set"), mod, name: v.string(), value: SettingValueSchema }),
  v.object({ type: v.literal("resetSettings"), mod }),
]);

/** What the routes need of a room. */
interface ManagedRoom {
  readonly packManager: PackManager;
  states(): readonly ModView[];
}

/** What the routes need from the server. */
interface LibraryRoutesOptions {
  readonly library: Library;
  isHost(c: Context): boolean;
  roomOf(c: Context): ManagedRoom | undefined;
  onChange(): void;
}

type Env = { Variables: { room: ManagedRoom } };

/**
 * Mount these behind the server's checks of the Host and Origin headers. All routes but the one for mods' assets are
 * for the host only. Errors are sent as plain text.
 */
export function libraryRoutes(options: LibraryRoutesOptions): Hono<Env> {
  const { library } = options;
  const app = new Hono<Env>();
  const reply = (c: Context<Env>, rest: Pick<LibraryReply, "notes" | "installed">): Response => {
    const { room } = c.var;
    return c.json({ view: room.packManager.view(), states: room.states(), ...rest } satisfies LibraryReply);
  };

  app.onError((error, c) => c.text(plainText(error.message), error instanceof InputError ? 400 : 500));
  // This route is public, because an <img> cannot send the host's key.
  app.get("/assets/:id", (c) => {
    const file = readAsset(library.asset(c.req.param("id")));
    return file ? c.body(file.bytes, 200, { "Content-Type": file.contentType }) : c.text("There is no such file.", 404);
  });
  app.use(async (c, next) => {
    // A browser sends no Origin when another site links to a page or embeds it, but it does send Sec-Fetch-Site.
    const foreign = /^(cross|same)-site$/.test(c.req.header("sec-fetch-site") ?? "");
    if (foreign || !options.isHost(c)) return c.text("Only the host can manage mods.", 403);
    const room = options.roomOf(c);
    if (!room) return c.text("There is no such room.", 404);
    c.set("room", room);
    await next();
    if (c.req.method === "POST") options.onChange();
  });

  app.get("/view", (c) => reply(c, { notes: [] }));
  // The result of each mod's dry run, by id.
  app.get("/trials", async (c) => c.json(Object.fromEntries(await library.dryRuns())));
  app.get("/export/:pack", (c) => {
    const { fileName, bytes } = library.exportPack(c.req.param("pack"));
    const disposition = `attachment; filename*=UTF-8''${encodeURIComponent(fileName)}`;
    return c.body(bytes, 200, { "Content-Type": "application/zip", "Content-Disposition": disposition });
  });
  app.post("/change", limitTo(MAX_CHANGE_BYTES), async (c) => {
    const change = validate(ChangeSchema, parseJson(await c.req.text(), "The request"), "The request").value;
    return reply(c, { notes: await apply(change, library, c.var.room.packManager) });
  });
  app.post("/install", limitTo(MAX_ZIP_BYTES), async (c) => {
    const label = plainText(c.req.query("name") || "the upload").slice(-100);
    const installed = await library.install(await readInstallSource(new Uint8Array(await c.req.arrayBuffer()), label));
    return reply(c, { notes: installed.notes, installed });
  });
  return app;
}

/** Limits a request's body. If Content-Length is over the limit, the body is refused without being read. */
function limitTo(maxSize: number): MiddlewareHandler {
  return bodyLimit({
    maxSize,
    onError: (c) => c.text(`That is too large. The limit is ${formatBytes(maxSize)}.`, 413),
  });
}

function apply(change: LibraryChange, library: Library, packManager: PackManager): string[] | Promise<string[]> {
  switch (change.type) {
    case "remove":
      return library.remove(change.mod);
    case "switchPack":
      return packManager.switchTo(change.pack);
    case "deletePack":
      return packManager.deletePack(change.pack);
    case "createPack":
      return packManager.createPack(change.name, change);
    case "describePack":
      return packManager.describePack(change.name, change.description);
    case "enable":
      return library.enable(packManager, change.mod, change);
    case "disable":
      return packManager.disable(change.mod);
    case "set":
      return packManager.set(change.mod, change.name, change.value);
    case "resetSettings":
      return packManager.resetSettings(change.mod);
  }
}
