/** Browser tests of the mod manager: installing, enabling, configuring, exporting and removing mods. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { readInstallSource } from "../../runtime/library/archive/mod.ts";
import { startServer } from "../../runtime/server/mod.ts";
import { bytesOf, install, mod, TempHome, zip } from "../runtime/library/fixtures.ts";
import { HOSTILE_SVG, TANK, tiledMap } from "../runtime/server/fixtures.ts";
import { dropFile } from "./drop_file.ts";
import { browserTest, type Tab, visit } from "./harness.ts";

const TIDES = mod("tides", { name: "Tides", exports: "afloat.ts" }, {
  "afloat.ts": `import { defineComponent } from "@rockpool/sdk";
    export const Afloat = defineComponent({ id: "01MA8H0000TESTAF10AT000001", name: "Afloat" });`,
  "main.ts": `import { defineMod, query, Transform, withAll, write } from "@rockpool/sdk";
    import { Afloat } from "./afloat.ts";
    export default defineMod((mod) => mod.addSystem({
      name: "float",
      queries: { floats: query(write(Transform), withAll(Afloat)) },
      run: ({ floats }) => floats.each((at) => at.y = 64),
    }));`,
});

/**
 * Spawns as many buoys as its setting says. Their x is 32 times the number of rounds played, which it keeps in storage.
 */
const BUOYS = mod("buoys", {
  name: "<b>Buoys</b>",
  authors: ["The buoy makers"],
  dependencies: { tides: "^1.0.0" },
  settings: {
    count: { type: "number", title: "Buoys", default: 1, min: 1, max: 9, step: 1 },
    lit: { type: "toggle", title: "Lit", default: false },
    shape: { type: "choice", title: "Shape", default: "can", options: ["can", "cone"] },
    motto: { type: "text", title: "Motto", default: "" },
  },
}, {
  "icon.svg": HOSTILE_SVG,
  "main.ts": `import { defineMod, Sprite, Transform } from "@rockpool/sdk";
    import { Afloat } from "mod:tides";
    export default defineMod((mod) => {
      const { settings, storage } = mod;
      const rounds = (storage.get("rounds") ?? 0) + 1;
      storage.set("rounds", rounds);
      for (let n = 0; n < settings.number("count"); n++) {
        mod.spawn(Transform({ x: 32 * rounds }), Sprite({ image: "icon.svg" }), Afloat());
      }
      mod.addEnvironmentalWeapon({ name: "bell", title: "Bell buoy", icon: "bell.svg", summon() {} });
      console.log(JSON.stringify([settings.toggle("lit"), settings.choice("shape"), settings.text("motto")]));
    });`,
  "bell.svg": HOSTILE_SVG,
});

async function serve(home: TempHome) {
  home.write({ "map.json": tiledMap(TANK) });
  const server = await startServer({
    data: home.data,
    map: join(home.root, "map.json"),
    log: (line) => home.logs.push(line),
  });
  return { url: server.url, [Symbol.asyncDispose]: () => server.close() };
}

const button = ({ page }: Tab, name: string | RegExp) => page.getByRole("button", { name, exact: true });
const toggle = ({ page }: Tab, name: string, checked?: boolean) =>
  page.getByRole("switch", { name, exact: true, checked });

/** Starts a round from the title, and returns each buoy's position after the "tides" mod has moved it. */
async function playForBuoys(tab: Tab) {
  await tab.screen("title");
  await tab.press("x");
  await tab.playing();
  return tab.frame!.sprites.filter(({ image }) => image === "buoys:icon.svg").map(({ x, y }) => `${x},${y}`);
}

browserTest(
  "a zipped mod with a dependency is installed, enabled in a new pack, set, played and kept",
  async (browser) => {
    using home = new TempHome();
    {
      await using server = await serve(home);
      await using visitor = await visit(browser);
      const tab = await visitor.open(server.url);
      const { page } = tab;
      // The page refuses dropped mods until the server has confirmed that it is the host.
      await button(tab, "Mods").waitFor();
      await dropFile(tab, "buoys.zip", zip(BUOYS));
      await page.getByRole("dialog").getByText('"buoys" needs "tides" (^1.0.0), which is not installed').waitFor();
      await button(tab, "OK").click();
      await dropFile(tab, "tides.zip", zip(TIDES));
      await button(tab, "Not now").click();

      await button(tab, "New pack").click();
      await button(tab, "No mods").click();
      await page.getByLabel("Name", { exact: true }).fill("Harbour");
      await tab.press("Enter");
      await page.getByRole("button", { name: "Harbour", pressed: true }).waitFor();
      await toggle(tab, "<b>Buoys</b>").click();
      await page.getByRole("dialog").getByText("Tides").waitFor();
      await button(tab, "Enable both").click();
      await toggle(tab, "Tides", true).waitFor();

      await button(tab, /^<b>Buoys/).click();
      await page.getByText("Bell buoy").waitFor();
      await page.getByText("The buoy makers").waitFor();
      await page.getByRole("textbox", { name: "Buoys" }).fill("3");
      await toggle(tab, "Lit").click();
      await button(tab, "cone").click();
      await page.getByRole("textbox", { name: "Motto" }).pressSequentially("was sad");
      await button(tab, "Done").click();
      assert.deepEqual(await playForBuoys(tab), ["32,64", "32,64", "32,64"]);
      assert.deepEqual(tab.round!.items.map(({ id }) => id), ["buoys/bell"]);
    }

    await using server = await serve(home);
    await using visitor = await visit(browser);
    const tab = await visitor.open(server.url);
    await button(tab, "Mods").click();
    await tab.page.getByRole("button", { name: "Harbour", pressed: true }).waitFor();
    await button(tab, /^<b>Buoys/).click();
    assert.equal(await tab.page.getByRole("textbox", { name: "Buoys" }).inputValue(), "3");
    await button(tab, "Done").click();
    assert.deepEqual(await playForBuoys(tab), ["64,64", "64,64", "64,64"]);
    assert.deepEqual(
      home.logs.filter((line) => line.startsWith("[buoys]")),
      Array(2).fill('[buoys] [true,"cone","was sad"]'),
    );
  },
);

browserTest("the mod manager", async (browser, t) => {
  using home = new TempHome();
  const terminal = home.open();
  await install(terminal, TIDES, BUOYS, mod("calm", { name: "Calm", conflicts: { tides: "*" } }));
  terminal.packManager.createPack("Harbour", { empty: true });
  terminal.packManager.enable("buoys");
  await using server = await serve(home);
  await using visitor = await visit(browser, { viewport: { width: 900, height: 600 }, deviceScaleFactor: 0.5 });
  const tab = await visitor.open(server.url);
  const { page } = tab;
  const focused = () => page.evaluate(() => document.activeElement!.ariaLabel ?? document.activeElement!.textContent);

  await t.step("is searched, and its settings changed, with the keyboard alone", async () => {
    await tab.choose("Mods");
    await page.getByText("Bell buoy").waitFor();
    await page.getByRole("searchbox").focus();
    await page.keyboard.type("bell");
    // The page renders a moment after each key, so wait for each key's result before pressing the next.
    const switches = page.getByRole("list", { name: "Mods", exact: true }).getByRole("switch");
    await switches.nth(1).waitFor({ state: "detached" });
    assert.equal(await switches.count(), 1);
    await tab.press("ArrowDown");
    assert.match((await focused())!, /^<b>Buoys/);
    await page.locator(".mod-row.chosen").waitFor();
    await page.locator(".mod-side").getByRole("slider").waitFor();
    const saved = page.waitForResponse((it) => it.url().endsWith("/change") && it.request().postDataJSON().value === 3);
    await tab.press("Enter", "ArrowRight", "ArrowRight");
    await saved;
    assert.equal(terminal.packManager.select().settings.buoys.count, 3);
    await page.getByRole("searchbox").fill("");
  });

  await t.step("exports the pack with its mods", async () => {
    const [download] = await Promise.all([page.waitForEvent("download"), button(tab, "Export").click()]);
    const { mods, pack } = await readInstallSource(
      Deno.readFileSync(await download.path()),
      download.suggestedFilename(),
    );
    assert.deepEqual([download.suggestedFilename(), mods.length, pack!.settings], ["harbour.zip", 2, {
      buoys: { count: 3 },
    }]);
  });

  await t.step("explains a conflict, and Escape dismisses only the question", async () => {
    await toggle(tab, "Calm").press("Enter");
    await page.getByRole("dialog").getByText('"calm" says that it does not work with "tides"').waitFor();
    await tab.press("Escape");
    await page.getByRole("dialog").waitFor({ state: "detached" });
    await page.waitForFunction(() => document.activeElement!.ariaLabel === "Calm", undefined, { polling: 50 });
    await tab.press("Enter");
    await button(tab, "Swap").press("Enter");
    await toggle(tab, "<b>Buoys</b>", false).waitFor();
  });

  await t.step("removes a mod", async () => {
    await button(tab, "Remove").click();
    await page.getByRole("dialog", { name: "Remove Calm?" }).getByRole("button", { name: "Remove" }).click();
    await toggle(tab, "Calm").waitFor({ state: "detached" });
  });

  await t.step("says why a file was not installed", async () => {
    visitor.expected = /status of 400|Blocked script execution|favicon/;
    await dropFile(tab, "cat.png", bytesOf("meow"));
    await page.getByRole("dialog", { name: "Not installed" }).getByText("it is not a zip file").waitFor();
    await tab.press("Enter");
  });

  await t.step("fits a phone", async () => {
    await page.setViewportSize({ width: 320, height: 600 });
    await button(tab, /^<b>Buoys/).click();
    await page.getByRole("list", { name: "Mods", exact: true }).getByRole("slider").waitFor();
    const overhangs = await page.locator(".mods :is(button, input)").evaluateAll((all) =>
      all.filter((control) => control.getBoundingClientRect().right > innerWidth).map(({ outerHTML }) => outerHTML)
    );
    assert.deepEqual(overhangs, []);
  });

  await t.step("serves a disabled mod's SVG so that it cannot run script", async () => {
    await page.goto(`${server.url}library/assets/buoys:icon.svg`);
    assert.equal(
      await page.evaluate(() => `${document.documentElement.tagName}#${document.documentElement.id}`),
      "svg#",
    );
  });
});
