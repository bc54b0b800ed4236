/** Browser tests of hosting: join links, kicking, rooms, and reconnecting after a dead connection. */
import assert from "node:assert/strict";
import { freePort, serve } from "../runtime/server/client.ts";
import { TANK, tiledMap } from "../runtime/server/fixtures.ts";
import { lagProxy } from "../support/lag_proxy.ts";
import { browserTest, LAN_HOSTNAME, PHONE, type Tab, visit } from "./harness.ts";

const button = (tab: Tab, name: string) => tab.page.getByRole("button", { name, exact: true });
const heading = (tab: Tab, name: string) => tab.page.getByRole("heading", { name }).waitFor();

browserTest("a host and a client on a phone share a server", async (browser, t) => {
  const port = freePort();
  const publicUrl = `http://${LAN_HOSTNAME}:${port}/`;
  await using server = await serve({ "map.json": tiledMap(TANK) }, { port, publicUrl });
  await using laptop = await visit(browser);
  await using phone = await visit(browser, PHONE);
  const host = await laptop.open(server.hostUrl);

  await t.step("the host's key leaves the address bar, and the lobby shows the join link", async () => {
    await button(host, "Mods").waitFor();
    assert.equal(host.page.url(), publicUrl);
    await host.press("Escape");
    await host.page.getByRole("img", { name: `QR code of ${publicUrl}` }).waitFor();
    await button(host, "Remove Barnacle").click();
    await button(host, "Start").click();
    await host.playing();
  });

  const client = await phone.open(publicUrl);
  await t.step("a client sees the round at once, and one tap joins a host who is playing alone", async () => {
    await client.page.getByRole("listitem", { name: "Player 1" }).waitFor();
    assert.equal(await button(client, "Mods").count(), 0);
    await button(client, "Tap to join").tap();
    await client.until(() => client.fish(1));
    assert.equal(client.round!.number, 1);
  });

  await t.step("only the host can kick, and the client stays out after a reload", async () => {
    await button(client, "Menu").tap();
    await button(client, "Rooms").tap();
    await heading(client, "In this room");
    assert.equal(await client.page.getByRole("button", { name: "Kick" }).count(), 0);
    await host.press("Escape");
    await button(host, "Lobby for everyone").click();
    await button(host, "Kick Player 2").click();
    await heading(client, "You have been removed");
    await client.page.reload();
    await heading(client, "You have been removed");
    await client.page.close();
  });

  await t.step("a new room has a code that takes a friend there", async () => {
    await button(host, "Rooms").click();
    await button(host, "New room").click();
    await host.page.waitForURL(/\/r\/\w{5}\/$/);
    const code = host.page.url().split("/").at(-2)!;
    await button(host, "Mods").waitFor();

    phone.expected = /status of 404/;
    const friend = await phone.open(publicUrl);
    await button(friend, "Rooms").tap();
    for (const typed of [code === "BBBBB" ? "ccccc" : "bbbbb", code.toLowerCase()]) {
      await friend.page.getByRole("textbox", { name: "Join code" }).fill(typed);
      await friend.press("Enter");
      if (typed !== code.toLowerCase()) await friend.page.getByText("There is no room").waitFor();
    }
    await friend.page.waitForURL(host.page.url());
    await button(friend, "Lobby").tap();
    await host.until(() => host.last("welcome")!.code === code && host.room!.players.length === 2);
  });
});

browserTest("a link to a room that has closed offers to open it again", async (browser) => {
  await using server = await serve();
  await using visitor = await visit(browser);
  visitor.expected = /status of 404/;
  const tab = await visitor.open(`${server.url}r/bcdfg`);
  await heading(tab, "There is no such room");
  await button(tab, "Open room BCDFG").click();
  await tab.screen("title");
  await tab.press("Enter");
  await tab.screen("play");
  await tab.until(() => tab.frame);
  assert.equal(tab.last("welcome")!.code, "BCDFG");
});

browserTest("a page whose connection goes dead notices, and comes back to the same fish", async (browser) => {
  await using server = await serve({ "map.json": tiledMap(TANK) });
  await using proxy = await lagProxy(server);
  await using visitor = await visit(browser);
  visitor.expected = /^WebSocket connection to/;
  const tab = await visitor.open(proxy.url);
  await tab.startWithoutBots();
  proxy.freeze(true);
  await heading(tab, "Connection lost");
  proxy.freeze(false);
  await tab.screen("play");
  await tab.hold("s", () => tab.fish(0)?.pose === "crouch");
  assert.deepEqual([tab.round!.number, tab.room!.seats.length], [1, 1]);
});
