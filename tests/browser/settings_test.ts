/** Tests what a player sees when the browser's saved settings cannot be used. */
import assert from "node:assert/strict";
import { serve } from "../runtime/server/client.ts";
import { browserTest, visit } from "./harness.ts";

browserTest("settings from a newer release get a notice, and outlast a change", async (browser) => {
  await using server = await serve();
  const newer = JSON.stringify({ version: 2, data: { volume: 0.1 } });
  const origins = [{ origin: new URL(server.url).origin, localStorage: [{ name: "rockpool.settings", value: newer }] }];
  await using profile = await visit(browser, { storageState: { cookies: [], origins } });
  const tab = await profile.open(server.url);
  await tab.waitForShown("Your settings are from a newer Rockpool");
  await tab.press("Escape");
  await tab.screen("lobby");
  await tab.choose("Settings");
  await tab.page.getByRole("switch", { name: "Mute" }).click();
  await tab.page.getByRole("switch", { name: "Mute", checked: true }).waitFor();
  assert.equal(await tab.page.evaluate(() => localStorage.getItem("rockpool.settings")), newer);
});
