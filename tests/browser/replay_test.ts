/** Browser tests of saving replays and of the replay viewer, including a malicious replay. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readZip, writeZip } from "../../runtime/library/mod.ts";
import { exitCodeOf, verifyReplay } from "../../runtime/replay/mod.ts";
import { FIXTURE, withJson } from "../engine/replay/tampering.ts";
import { serve } from "../runtime/server/client.ts";
import { withMods } from "../support/mods.ts";
import { dropFile } from "./drop_file.ts";
import { browserTest, type Tab, visit } from "./harness.ts";

const FRAGILE = `import { defineMod, Sprite, Transform } from "@rockpool/sdk";
export default defineMod((mod) => {
  mod.spawn(Transform({ x: 480, y: 300 }), Sprite({ image: "icon.svg" }));
  mod.addSystem({ name: "snap", run({ time }) { while (time.tick === 150); } });
});`;
/** Ends the round when a fish ducks, so that the test decides when it ends, however slow the machine is. */
const END_ON_DUCK = `import { Controls, defineMod, EndRound, query, read } from "@rockpool/sdk";
export default defineMod((mod) => mod.addSystem({ name: "blow", queries: { fish: query(read(Controls)) },
  run: ({ fish, commands }) => fish.each(({ down }) => down && commands.trigger(EndRound())),
}));`;

async function save({ page }: Tab, within: string) {
  const downloading = page.waitForEvent("download");
  await page.locator(within).getByRole("button", { name: "Save replay" }).click();
  const download = await downloading;
  assert.match(download.suggestedFilename(), /^rockpool-[\d-]+\.replay$/);
  return await Deno.readFile(await download.path());
}

async function position({ page }: Tab) {
  return Number(await page.getByRole("slider", { name: "Position" }).inputValue());
}

browserTest("the replay of a mod's fault is saved, verifies, and plays without the mod", async (browser) => {
  await using visitor = await visit(browser);
  const bytes = await withMods({ fragile: FRAGILE, whistle: END_ON_DUCK }, async (mods) => {
    await using server = await serve({}, { map: "flat", mods });
    const tab = await visitor.open(server.url);
    await tab.screen("title");
    await tab.startWithoutBots({ secondPlayer: true });
    const fault = await save(tab, ".notice");
    await tab.hold("s", () => tab.frame!.round.phase === "over");
    await tab.screen("results");
    const whole = await save(tab, ".results");
    await tab.page.getByRole("button", { name: "Watch replay" }).click();
    await tab.page.getByRole("slider", { name: "Position" }).waitFor();
    await tab.press("Escape");
    await tab.choose("Rematch");
    await tab.screen("play");
    await tab.press("Escape");
    assert.equal(exitCodeOf(await verifyReplay(await save(tab, ".pause"), "the download", { mods })), 0);
    for (const bytes of [fault, whole]) {
      const verdict = await verifyReplay(bytes, "the download", { mods });
      assert.deepEqual([exitCodeOf(verdict), verdict.stops.map(({ mod, tick }) => [mod, tick])], [0, [[
        "fragile",
        150,
      ]]]);
    }
    await tab.page.close();
    return fault;
  });

  await using server = await serve();
  const tab = await visitor.open(server.url);
  const choosing = tab.page.waitForEvent("filechooser");
  await tab.choose("Watch a replay");
  await (await choosing).setFiles({ name: "fault.replay", mimeType: "application/zip", buffer: Buffer.from(bytes) });
  await tab.page.getByRole("slider", { name: "Position" }).waitFor();
  await tab.press("End");
  await tab.page.getByText("A mod was stopped in tick 150").waitFor();
  await tab.page.getByRole("button", { name: "Play again" }).waitFor();
  assert.equal(await tab.page.locator(".chip").count(), 2);
  await tab.press("Escape");
  await tab.screen("title");
  assert.equal(await tab.page.locator("canvas:not(.portrait)").count(), 1);
});

browserTest("a dropped version 1 replay seeks, steps and speeds up, and cannot run script", async (browser) => {
  await using server = await serve();
  await using visitor = await visit(browser);
  const tab = await visitor.open(server.url);
  const { page } = tab;
  await tab.screen("title");

  await dropFile(tab, "notes.replay", new TextEncoder().encode("not a replay"));
  await page.getByText('Cannot open "notes.replay": it is not a Rockpool replay.').waitFor();
  await dropFile(tab, "old.replay", FIXTURE);
  await page.getByRole("slider", { name: "Position" }).waitFor();
  await tab.press(",", "Home", "ArrowRight", ".", ".", ",");
  await page.getByText("tick 301").waitFor();
  const buoy = page.getByRole("img", { name: "Buoy" });
  assert.ok(await buoy.evaluate((it: HTMLImageElement) => it.decode().then(() => it.naturalWidth > 0)));
  await page.getByRole("heading", { name: "Barnacle wins!" }).waitFor();
  await page.getByRole("slider", { name: "Position" }).fill("100");
  await page.getByRole("heading", { name: "Barnacle wins!" }).waitFor({ state: "detached" });
  await tab.press("ArrowUp", " ");
  await page.getByRole("button", { name: "2×", exact: true, pressed: true }).waitFor();
  await tab.waitForShown("Pike[Musket]Minnow");
  await page.getByRole("button", { name: "Play again" }).waitFor();
  assert.equal(await position(tab), 420);

  const probeUrl = "/healthz?probe";
  const script = `<script>top.harmed = true; fetch("${probeUrl}")</script>`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="32" height="32" onload="top.harmed = true">${script}
    <image href="${new URL(probeUrl, server.url)}" width="9" height="9"/></svg>`;
  const entries = withJson(await readZip(FIXTURE, "the fixture"), "replay.json", (it) => {
    it.title = it.players[0].name = it.stops[0].reason = "<img src=x onerror=top.harmed=true>";
    for (const item of it.items) item.icon = probeUrl;
    it.scenery.images = [probeUrl];
  }).set("media/0.svg", new TextEncoder().encode(svg));
  const asked: string[] = [];
  page.on("request", (request) => asked.push(request.url()));
  await dropFile(tab, "strange.replay", writeZip(entries));
  await page.locator(".notice").getByText("<img src=x onerror=top.harmed=true>").waitFor();
  assert.deepEqual([await page.evaluate(() => "harmed" in globalThis), asked.filter((it) => !it.startsWith("data:"))], [
    false,
    [],
  ]);
});
