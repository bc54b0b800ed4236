/** Browser tests of mods' widgets: who sees them, how they are pressed, and what they may not cover. */
import assert from "node:assert/strict";
import { serve } from "../runtime/server/client.ts";
import { modFiles, TANK, tiledMap } from "../runtime/server/fixtures.ts";
import { browserTest, PHONE, visit } from "./harness.ts";

const MARKUP = "<img src=x onerror=alert(1)>";

const COUNTERS = `
  function counter(label, place) {
    const presses = [];
    const text = mod.spawn(sdk.UiText({ text: label + ":" }));
    const panel = mod.spawn(sdk.OnScreen(place), sdk.UiColumn({ panel: true }), sdk.children(sdk.UiButton({ label })));
    mod.entity(panel).addRelated(sdk.ChildOf, [text]).observe(sdk.Pressed, ({ event, commands }) => {
      presses.push(event.seat);
      commands.entity(text).insert(sdk.UiText({ text: label + ": " + presses.join(" ") }));
    });
  }
  counter("All", { anchor: "left" });
  counter("Second", { anchor: "right", seat: 1 });
  counter("Absent", { anchor: "center", seat: 2 });
  mod.spawn(sdk.OnScreen({ anchor: "bottom" }), sdk.UiRow(), sdk.children(
    sdk.UiText({ text: ${JSON.stringify(MARKUP)} }),
    sdk.UiImage({ image: "icon.svg", label: "Badge" }),
    sdk.UiBar({ value: 1, max: 4, label: "Air" }),
  ));`;

const WALL = `
  for (const anchor of ["topLeft", "top", "topRight", "left", "center", "right", "bottomLeft", "bottom", "bottomRight"]) {
    const buttons = Array(24).fill(sdk.UiButton({ label: "Resume ".repeat(16) }));
    mod.spawn(sdk.OnScreen({ anchor }), sdk.UiRow({ panel: true }), sdk.children(...buttons));
  }`;

function serveMod(body: string) {
  return serve({ "map.json": tiledMap(TANK), ...modFiles("ui", body) }, { mods: ["ui"] });
}

browserTest("a mod's widgets", async (browser, t) => {
  await t.step("are drawn for their seats, and pressed by mouse, finger and keys", async () => {
    await using server = await serveMod(COUNTERS);
    await using visitor = await visit(browser, { hasTouch: true });
    const tab = await visitor.open(server.url);
    const { page } = tab;
    const shows = (text: string) => page.getByText(text, { exact: true }).waitFor();
    await tab.startWithoutBots({ secondPlayer: true });
    await shows(MARKUP);
    await page.getByAltText("Badge").evaluate((image: HTMLImageElement) => image.decode());
    assert.equal(await page.getByRole("meter", { name: "Air" }).getAttribute("aria-valuenow"), "25");
    assert.equal(await page.getByText("Absent").count(), 0);

    await page.getByRole("button", { name: "All" }).click();
    await shows("All: 0");
    await page.getByRole("button", { name: "Second" }).click();
    await shows("Second: 1");
    await tab.press("Space", "Enter", "Digit2");
    await shows("Second: 1 1");
    await tab.choose("All");
    await shows("All: 0 0");
    await page.getByRole("button", { name: "Second" }).tap();
    await shows("Second: 1 1 1");
    await tab.press("Digit1");
    await shows("All: 0 0 0");
    await shows("Second: 1 1 1");
  });

  await t.step("cannot cover the touch controls or the way to the menu", async () => {
    await using server = await serveMod(WALL);
    await using visitor = await visit(browser, PHONE);
    const tab = await visitor.open(server.url);
    const { page } = tab;
    await tab.startWithoutBots();
    await page.locator(".mod-button").first().tap();
    for (const name of ["left", "jump", "slide"]) await page.getByRole("button", { name, exact: true }).tap();
    await page.getByRole("button", { name: "Menu" }).tap();
    await tab.screen("pause");
    assert.equal(await page.locator(".mod-widgets").count(), 0);
  });
});
