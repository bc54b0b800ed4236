/**
 * Tests prediction in a real browser through the lag proxy, in real time. It asserts only what holds however the
 * machine stalls. The tests in `tests/web/prediction/` make the exact claims, on clocks that they control.
 */
import assert from "node:assert/strict";
import { PLAYER_COLORS } from "../../web/art/palette.ts";
import type { NetplayStatus } from "../../web/prediction/mod.ts";
import { serve } from "../runtime/server/client.ts";
import { TANK, tiledMap } from "../runtime/server/fixtures.ts";
import { lagProxy, NO_HEARTBEAT } from "../support/lag_proxy.ts";
import { InputTimings } from "../web/prediction/input_timings.ts";
import { browserTest, visit } from "./harness.ts";

declare const netplay: NetplayStatus;

/** Runs in the page. It presses a key between two renders, and returns the fish's x in each. */
async function pressBetweenRenders(code: string) {
  const nextRender = () => new Promise<number>((drawn) => requestAnimationFrame(() => drawn(netplay.fish[0].x)));
  const before = await nextRender();
  dispatchEvent(new KeyboardEvent("keydown", { code }));
  return [before, await nextRender()];
}

/** Runs in the page. It returns the mean x of the canvas's pixels that have the given colour. */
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
  await using server = await serve({ "map.json": tiledMap(TANK) }, {}, NO_HEARTBEAT);
  await using proxy = await lagProxy(server);
  await using visitor = await visit(browser, { viewport: { width: 560, height: 400 } });
  const inputs = new InputTimings();
  visitor.context.on("page", (page) =>
    page.on("websocket", (socket) => {
      socket.on("framesent", ({ payload }) => inputs.onSent(payload));
      socket.on("framereceived", ({ payload }) => inputs.onReceived(payload));
    }));
  const tab = await visitor.open(proxy.url);
  const { page } = tab;
  const connection = page.getByRole("group", { name: "Connection" });
  await tab.startWithoutBots();
  await tab.ticks(30);

  await t.step("the page shows the ping", async () => {
    assert.ok(parseInt(await connection.getByText(/^\d+ ms$/).innerText()) >= 80);
  });

  await t.step("running and jumping need no correction unless an input was late", async () => {
    const before = { corrections: await page.evaluate(() => netplay.corrections.count), late: inputs.late };
    await tab.hold("d", () => tab.fish(0)!.x > 150);
    await page.keyboard.down("a");
    await tab.hold("w", () => tab.fish(0)!.pose === "jump");
    await tab.until(() => tab.fish(0)!.x < 50);
    await page.keyboard.up("a");
    await tab.until(() => inputs.released && tab.fish(0)!.pose === "idle");
    await tab.ticks(20);
    await page.waitForFunction(
      ({ x, y }) => Math.abs(netplay.fish[0].x - x) < 0.1 && Math.abs(netplay.fish[0].y - y) < 0.1,
      tab.fish(0)!,
      { polling: 50 },
    );
    const corrections = await page.evaluate(() => netplay.corrections.count) - before.corrections;
    const late = inputs.late - before.late;
    console.log(`inputs that may have been late: ${late}, corrections: ${corrections}`);
    // A stall makes an input late, and a correction is then the right response.
    assert.ok(corrections === 0 || late > 0, `Every input was on time, yet there were ${corrections} corrections.`);
  });

  await t.step("a key press moves the fish in the next render, before the server has received it", async () => {
    const { css } = PLAYER_COLORS[tab.room!.seats[0].color];
    const [{ x }, painted] = [tab.fish(0)!, await page.evaluate(paintedAt, css)];
    proxy.freeze(true);
    const [before, after] = await page.evaluate(pressBetweenRenders, "KeyD");
    assert.ok(after > before, `${before}, ${after}`);
    await connection.getByText("No answer…").waitFor();
    assert.ok(await page.evaluate(paintedAt, css) > painted + 5);
    assert.equal(tab.fish(0)!.x, x);
    proxy.freeze(false);
    await tab.until(() => tab.fish(0)!.x > x);
    await connection.getByText(/^\d+ ms$/).waitFor();
  });
});
