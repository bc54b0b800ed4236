import assert from "node:assert/strict";
import { PLAYER_COLORS } from "../../web/art/palette.ts";
import type { NetplayStatus } from "../../web/prediction/mod.ts";
import { serve } from "../runtime/server/client.ts";
import { TANK, tiledMap } from "../runtime/server/fixtures.ts";
import { lagProxy } from "../support/lag_proxy.ts";
import { assertCleanLap } from "../web/prediction/laps.ts";
import { browserTest, visit } from "./harness.ts";

declare const netplay: NetplayStatus;

/** Runs in the page. It presses a key between two pictures, and gives the fish's x in each. */
async function pressBetweenPictures(code: string) {
  const picture = () => new Promise<number>((drawn) => requestAnimationFrame(() => drawn(netplay.fish[0].x)));
  const before = await picture();
  dispatchEvent(new KeyboardEvent("keydown", { code }));
  return [before, await picture()];
}

/** Runs in the page. It gives the mean x of the canvas's pixels that have a colour. */
async function paintedAt(color: string) {
  await new Promise(requestAnimationFrame);
  const canvas = document.querySelector<HTMLCanvasElement>("#stage canvas")!;
  const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d")!;
  copy.drawImage(canvas, 0, 0);
  const { data } = copy.getImageData(0, 0, canvas.width, canvas.height);
  const wanted = [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16));
  let [sum, count] = [0, 0];
  for (let at = 0; at < data.length; at += 4) {
    if (wanted.every((value, channel) => data[at + channel] === value)) {
      [sum, count] = [sum + at / 4 % canvas.width, count + 1];
    }
  }
  return sum / count;
}

browserTest("with 100 ms of round trip and jitter", async (browser, t) => {
  await using server = await serve({ "map.json": tiledMap(TANK) });
  await using proxy = await lagProxy(server);
  await using visitor = await visit(browser, { viewport: { width: 560, height: 400 } });
  const tab = await visitor.open(proxy.url);
  const { page } = tab;
  const connection = page.getByRole("group", { name: "Connection" });
  await tab.startWithoutBots();
  await tab.ticks(30);

  await t.step("the page shows the ping", async () => {
    assert.ok(parseInt(await connection.getByText(/^\d+ ms$/).innerText()) >= 80);
  });

  await t.step("running and jumping need no correction", async () => {
    await assertCleanLap(() => page.evaluate(() => netplay.corrections), async () => {
      await tab.hold("d", () => tab.fish(0)!.x > 150);
      await page.keyboard.down("a");
      await tab.hold("w", () => tab.fish(0)!.pose === "jump");
      await tab.until(() => tab.fish(0)!.x < 50);
      await page.keyboard.up("a");
      await tab.until(() => tab.fish(0)!.pose === "idle");
      await tab.ticks(20);
    });
  });

  await t.step("a key press moves the fish in the next picture, before the server has heard of it", async () => {
    const { css } = PLAYER_COLORS[tab.room!.seats[0].color];
    const [{ x }, painted] = [tab.fish(0)!, await page.evaluate(paintedAt, css)];
    proxy.freeze(true);
    const [before, after] = await page.evaluate(pressBetweenPictures, "KeyD");
    assert.ok(after > before, `${before}, ${after}`);
    await connection.getByText("No answer…").waitFor();
    assert.ok(await page.evaluate(paintedAt, css) > painted + 5);
    assert.equal(tab.fish(0)!.x, x);
    proxy.freeze(false);
    await tab.until(() => tab.fish(0)!.x > x);
    await connection.getByText(/^\d+ ms$/).waitFor();
  });
});
