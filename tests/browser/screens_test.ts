/** Browser tests of moving between screens, from the title to a rematch, and of reloads and server restarts. */
import assert from "node:assert/strict";
import { toyFiles } from "../runtime/inspector/toy_server.ts";
import { serve } from "../runtime/server/client.ts";
import { LEDGE, TANK, tiledMap } from "../runtime/server/fixtures.ts";
import { browserTest, visit } from "./harness.ts";

browserTest("one key on the title starts a match against a bot, with the controls shown", async (browser) => {
  await using server = await serve();
  await using visitor = await visit(browser, { reducedMotion: "no-preference" });
  const tab = await visitor.open(server.url);
  for (const key of ["Enter", "Space", "x"]) {
    await tab.press(key);
    await tab.screen("play");
    assert.deepEqual(tab.room!.seats.map(({ bot }) => bot !== null), [false, true]);
    await tab.page.locator(".reminder").getByText("Grab / throw").waitFor({ state: "attached" });
    await tab.press("Escape");
    await tab.until(() => tab.room!.paused);
    await tab.choose("Quit to title");
    await tab.screen("title");
  }
});

browserTest(
  "the keyboard alone goes from title through lobby, countdown, play and results to a rematch",
  async (browser) => {
    await using server = await serve({ "map.json": tiledMap(LEDGE) });
    await using visitor = await visit(browser);
    const tab = await visitor.open(server.url);
    await tab.press("Escape");
    await tab.screen("lobby");

    await tab.tabTo("Name", "textbox");
    await tab.page.keyboard.type("<i>Eel & l");
    await tab.press("ArrowDown", "Enter");
    await tab.until(() => tab.room!.players[0].color === 1);
    await tab.press("ArrowUp", "ArrowUp", "Space");
    await tab.until(() => tab.room!.players[0].species === 1);
    await tab.choose("Strength: easy");
    await tab.until(() => tab.room!.players[1].bot === "normal");
    await tab.choose("Remove Barnacle");
    await tab.choose("Add player");
    const [fixture, other] = tab.last("maps")!.maps;
    for (const map of [other, fixture]) {
      await tab.choose(new RegExp(`^${map.title}$`));
      await tab.until(() => tab.room!.map === map.id);
    }
    assert.deepEqual(tab.room!.players.map(({ name }) => name), ["<i>Eel & l", "Player 1"]);

    await tab.choose("Start");
    await tab.waitForShown("countdown outlined: ");
    await tab.hold("ArrowRight", () => tab.frame!.round.phase === "over");
    await tab.page.getByRole("heading", { name: "<i>Eel & l wins!" }).waitFor();
    assert.deepEqual(await tab.page.getByRole("row", { name: "Eel" }).getByRole("cell").allInnerTexts(), [
      "0",
      "3",
      "1",
    ]);

    await tab.press("Enter");
    await tab.screen("play");
    await tab.until(() => tab.round!.number === 2 && tab.fish(1)?.lives === 3);
  },
);

browserTest("the results of eight fish fit a laptop and a phone without scrolling", async (browser) => {
  const draw = toyFiles(`mod.addSystem({ name: "draw", run({ time, commands }) {
    if (time.tick === 10) commands.trigger(sdk.EndRound({}));
  } });`);
  await using server = await serve(draw, { mods: ["toy"] });
  await using visitor = await visit(browser);
  const tab = await visitor.open(server.url);
  await tab.press("Escape");
  for (let players = 3; players <= 8; players++) {
    await tab.page.getByRole("button", { name: "Add bot" }).click();
    await tab.until(() => tab.room!.players.length === players);
  }
  await tab.page.getByRole("button", { name: "Start" }).click();
  await tab.screen("results");
  for (const [width, height] of [[1280, 720], [1366, 650], [844, 390], [390, 844]]) {
    await tab.page.setViewportSize({ width, height });
    const hidden = await tab.page.locator(".results").evaluate((menu) => menu.scrollHeight - menu.clientHeight);
    assert.equal(hidden, 0, `at ${width} by ${height}`);
  }
});

browserTest("a reload keeps the fish, and a stopped server is shown until it is back", async (browser) => {
  await using server = await serve({ "map.json": tiledMap(TANK) });
  await using visitor = await visit(browser);
  const tab = await visitor.open(server.url);
  await tab.startWithoutBots();
  await tab.page.reload();
  await tab.screen("play");
  await tab.hold("s", () => tab.fish(0)?.pose === "crouch");
  assert.equal(tab.round!.number, 1);

  visitor.expected = /^WebSocket connection to|net::ERR_/;
  await server.close();
  await tab.page.getByRole("heading", { name: "The server has stopped" }).waitFor();
  await using _again = await serve({}, { port: Number(new URL(server.url).port) });
  await tab.screen("title");
  await tab.press("Enter");
  await tab.screen("play");
  await tab.page.close();
});
