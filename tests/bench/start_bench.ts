// How soon `deno task start` can be played, and what the page costs.
import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { buildClientFiles } from "../../runtime/server/client_files.ts";
import { startServer } from "../../runtime/server/mod.ts";
import { launch, visit } from "../browser/harness.ts";
import { Client } from "../runtime/server/client.ts";
import { withMods } from "../support/mods.ts";
import { scratchFolder, serve, taskCommand } from "../support/tasks.ts";
import { median, printTable, rounded } from "./measure.ts";
import { swarmModSource } from "./swarm_mod.ts";

/** The camera leaves out the far end of the map, so it takes this many to have 2,000 drawn. */
const SPRITES = 2150;

/**
 * Seconds from the command until the page and its script have been fetched and the socket has put a fish in the lobby,
 * and then until a round that is started at once has sent its first frame.
 */
async function timeStart(folder: string) {
  const start = performance.now();
  const seconds = () => (performance.now() - start) / 1000;
  await using server = await serve(taskCommand(folder, "start", "--port", "0"));
  for (const path of ["/", "/client/main.js"]) await (await fetch(new URL(path, server.url))).arrayBuffer();
  await using client = await Client.join(server, "First");
  const joined = seconds();
  client.send({ type: "addBot" }, { type: "start", after: 0 }, { type: "ready", round: 1 });
  await client.until(() => client.frame);
  return { joined, playing: seconds() };
}

interface PageTimings {
  /** The time that all callbacks took, by animation frame. */
  pictures: Map<number, number>;
  /** The time that each snapshot took to receive. */
  snapshots: number[];
  /** The most quads in one draw call. */
  quads: number;
}

/** Runs in the page, and keeps a `work` there. */
function recordPageTimings() {
  const work: PageTimings = { pictures: new Map(), snapshots: [], quads: 0 };
  const timed = <T>(callback: (value: T) => void, keep: (ms: number, value: T) => void) => (value: T) => {
    const start = performance.now();
    callback(value);
    keep(performance.now() - start, value);
  };
  const request = requestAnimationFrame;
  Object.assign(globalThis, {
    work,
    requestAnimationFrame: (callback: FrameRequestCallback) =>
      request(timed(callback, (ms, now) => work.pictures.set(now, (work.pictures.get(now) ?? 0) + ms))),
  });
  const { set } = Object.getOwnPropertyDescriptor(WebSocket.prototype, "onmessage")!;
  Object.defineProperty(WebSocket.prototype, "onmessage", {
    set(handler: ((event: MessageEvent) => void) | null) {
      set!.call(this, handler && timed(handler, (ms, { data }) => typeof data !== "string" && work.snapshots.push(ms)));
    },
  });
  const { drawElements } = WebGL2RenderingContext.prototype;
  WebGL2RenderingContext.prototype.drawElements = function (mode, count, type, offset) {
    work.quads = Math.max(work.quads, count / 6);
    drawElements.call(this, mode, count, type, offset);
  };
}

using home = scratchFolder();
const starts: Awaited<ReturnType<typeof timeStart>>[] = [];
for (let run = 0; run < 8; run++) starts.push(await timeStart(home.path));
const warm = (step: "joined" | "playing") => rounded(median(starts.slice(1).map((it) => it[step])));

const { scripts, picture, snapshot } = await withMods({ swarm: swarmModSource(0, SPRITES) }, async (mods) => {
  const server = await startServer({ map: "flat", mods, seed: 1, log() {} });
  await using browser = await launch();
  await using visitor = await visit(browser, {
    viewport: { width: 1280, height: 720 },
    reducedMotion: "no-preference",
  });
  const scripts = new Set<string>();
  visitor.context.on(
    "request",
    (request) => request.resourceType() === "script" && scripts.add(new URL(request.url()).pathname),
  );
  await visitor.context.addInitScript(recordPageTimings);
  const tab = await visitor.open(server.url);
  await tab.screen("title");
  await tab.startWithoutBots();
  await tab.until(() => tab.frame!.sprites.length >= SPRITES);
  await tab.page.evaluate(() => Object.assign(Reflect.get(globalThis, "work"), { pictures: new Map(), snapshots: [] }));
  await tab.page.waitForFunction(() => Reflect.get(globalThis, "work").pictures.size >= 150, undefined, {
    polling: 500,
  });
  const { pictures, snapshots, quads } = await tab.page.evaluate(() => {
    const work: PageTimings = Reflect.get(globalThis, "work");
    return { ...work, pictures: [...work.pictures.values()] };
  });
  assert.ok(quads >= 2000, `Only ${quads} sprites were drawn. The rest are out of view.`);
  await tab.page.close();
  await server.close();
  return { scripts, picture: median(pictures.slice(50)), snapshot: median(snapshots.slice(50)) };
});
const files = await buildClientFiles();
const kib = [...scripts].reduce((sum, path) => sum + gzipSync(files.get(path)!.bytes).length, 0) / 1024;

printTable("Start and client", [
  ["", ""],
  ["Seconds from the command to a served page and a fish in the lobby, with a warm cache", warm("joined")],
  ["The same, to the first frame of a round", warm("playing")],
  ["KiB of script that a match loads, gzipped", rounded(kib)],
  ["ms of script in a picture with 2,000 moving sprites", rounded(picture)],
  ["ms of script in receiving one of their snapshots", rounded(snapshot)],
  ["Both, as a share of a frame at 60 Hz", rounded((picture + snapshot) / (1000 / 60))],
]);
