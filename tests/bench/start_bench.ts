// How soon `deno task start` can be played, and what the page costs.
import { gzipSync } from "node:zlib";
import { buildClientFiles } from "../../runtime/server/client_files.ts";
import { startServer } from "../../runtime/server/mod.ts";
import { launch, visit } from "../browser/harness.ts";
import { Client } from "../runtime/server/client.ts";
import { withMods } from "../support/mods.ts";
import { scratch, serve, taskCommand } from "../support/tasks.ts";
import { median, printTable, rounded } from "./measure.ts";
import { swarm } from "./swarm.ts";

/**
 * Seconds from the command until the page and its script have been fetched and the socket has put a fish in the lobby, and then
 * until a round that is started at once has sent its first frame.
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

/** Runs in the page, and keeps the time that all its callbacks take in each animation frame. */
function timeFrames() {
  const spent = new Map<number, number>();
  const request = requestAnimationFrame;
  Object.assign(globalThis, {
    spent,
    requestAnimationFrame: (callback: FrameRequestCallback) =>
      request((now) => {
        const start = performance.now();
        callback(now);
        spent.set(now, (spent.get(now) ?? 0) + performance.now() - start);
      }),
  });
}

using home = scratch();
const starts: Awaited<ReturnType<typeof timeStart>>[] = [];
for (let run = 0; run < 8; run++) starts.push(await timeStart(home.path));
const warm = (step: "joined" | "playing") => rounded(median(starts.slice(1).map((it) => it[step])));

const { scripts, ms } = await withMods({ swarm: swarm(0, 2000) }, async (mods) => {
  const server = await startServer({ mods, seed: 1, log() {} });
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
  await visitor.context.addInitScript(timeFrames);
  const tab = await visitor.open(server.url);
  await tab.screen("title");
  await tab.startWithoutBots();
  await tab.until(() => tab.frame!.sprites.length >= 2000);
  await tab.page.evaluate(() => Reflect.get(globalThis, "spent").clear());
  await tab.page.waitForFunction(() => Reflect.get(globalThis, "spent").size >= 150, undefined, { polling: 500 });
  const ms = median(
    await tab.page.evaluate(() => [...Reflect.get(globalThis, "spent").values()].slice(50) as number[]),
  );
  await tab.page.close();
  await server.close();
  return { scripts, ms };
});
const files = await buildClientFiles();
const kib = [...scripts].reduce((sum, path) => sum + gzipSync(files.get(path)!.bytes).length, 0) / 1024;

printTable("Start and client", [
  ["", ""],
  ["Seconds from the command to a served page and a fish in the lobby, with a warm cache", warm("joined")],
  ["The same, to the first frame of a round", warm("playing")],
  ["KiB of script that a match loads, gzipped", rounded(kib)],
  ["ms of script in a picture with 2,000 moving sprites", rounded(ms)],
  ["As a share of a frame at 60 Hz", rounded(ms / (1000 / 60))],
]);
