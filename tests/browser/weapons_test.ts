/** Browser tests of picking up and firing weapons, both bundled ones and one from an outside mod. */
import assert from "node:assert/strict";
import { serve } from "../runtime/server/client.ts";
import { modFiles, TANK, tiledMap } from "../runtime/server/fixtures.ts";
import { browserTest, type Tab, visit } from "./harness.ts";

/** Runs to the item, picks it up, fires it, and checks that it kills the other fish. */
async function killWith(tab: Tab, weapon: string) {
  const { title } = tab.round!.items.find(({ id }) => id === weapon)!;
  await tab.hold("a", () => tab.fish(0)!.x < 50);
  await tab.press("e");
  await tab.until(() => tab.fish(0)!.holding);
  assert.equal(tab.fish(0)!.holding!.item, weapon);
  await tab.page.getByRole("listitem", { name: "Player 1" }).getByAltText(title).waitFor();

  await tab.press("f");
  await tab.waitForShown(`[]${title}!summoned by Player 1`);
  await tab.waitForShown(`Player 1[${title}]Player 2`);
  const kill = await tab.until(() => tab.effects.find((effect) => effect.kind === "kill"));
  assert.deepEqual([kill.seat, kill.by, kill.weapon], [1, 0, weapon]);
  await tab.page.getByRole("listitem", { name: "Player 2" }).getByRole("img", { name: "2 lives" }).waitFor();
}

browserTest("keys pick up and fire", async (browser, t) => {
  for (const weapon of ["curse/curse", "galleon/galleon", "shark-rain/shark-rain"]) {
    await t.step(`${weapon}, and the enemy dies of it`, async () => {
      await using server = await serve({ "map.json": tiledMap(TANK, weapon) });
      await using visitor = await visit(browser);
      const tab = await visitor.open(server.url);
      await tab.startWithoutBots({ secondPlayer: true });
      await killWith(tab, weapon);
    });
  }
});

browserTest("a mod from outside the checkout", async (browser, t) => {
  const ink = `mod.addEnvironmentalWeapon({ name: "ink", title: "<b>Ink</b>", icon: "icon.svg",
    *summon({ commands, owner }) {
      commands.spawn(sdk.Transform({ x: 160, y: 200 }), sdk.Sprite({ image: "icon.svg" }),
        sdk.Collider.rectangle(320, 64), sdk.Hazard({ owner }), sdk.Lifetime({ seconds: 0.5 }));
      yield sdk.seconds(1);
      for (;;);
    } });`;
  await using server = await serve({ "map.json": tiledMap(TANK), ...modFiles("squid", ink) }, { mods: ["squid"] });
  await using visitor = await visit(browser);
  const tab = await visitor.open(server.url);

  await t.step("turns up in play, though the map does not name it, and its text stays text", async () => {
    await tab.startWithoutBots({ secondPlayer: true });
    await killWith(tab, "squid/ink");
    await tab.waitForShown('Stopped mod "squid"');
  });

  await t.step("is listed in the pause menu, with the reason why it stopped", async () => {
    await tab.press("Escape");
    assert.match(await tab.page.getByRole("region", { name: "Mods that are not running" }).innerText(), /fuel/);
  });

  await t.step("cannot run script from an SVG that is opened directly", async () => {
    visitor.expected = /Blocked script execution|favicon/;
    await tab.page.goto(`${server.url}assets/squid:icon.svg`);
    assert.deepEqual(await tab.page.evaluate(() => [document.documentElement.tagName, document.documentElement.id]), [
      "svg",
      "",
    ]);
  });
});
