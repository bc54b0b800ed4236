/** A browser test of hot reload and the inspector, following a modder who edits a weapon during play. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { formatTime } from "../../web/inspector/format.ts";
import { toyFiles } from "../runtime/inspector/toy_server.ts";
import { serve } from "../runtime/server/client.ts";
import { TANK, tiledMap } from "../runtime/server/fixtures.ts";
import { browserTest, type Tab, visit } from "./harness.ts";

/** A mod with a weapon that the fish starts with. Firing it spawns a buoy at this x. */
const weapon = (x: number | string) =>
  toyFiles(`mod.addHeldWeapon({ name: "dropper", title: "Dropper", icon: "icon.svg", ammo: 99, fire({ commands }) {
    commands.spawn(sdk.Transform({ x: ${x}, y: 128 }), sdk.Collider.circle(40),
      sdk.Sprite({ image: "buoy.svg", width: 80, height: 80 }));
    console.log("<img src=x> dropped");
  } });
  mod.addSystem({ name: "arm", queries: { fish: sdk.query(sdk.read(sdk.Fish)) }, run({ fish, time, commands }) {
    if (time.tick === 1) fish.each((_, fish) => commands.spawn(sdk.Item({ kind: "toy/dropper" }), sdk.HeldBy({ fish })));
  } });`);

const buoy = (color: string) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"><rect width="8" height="8" fill="${color}"/></svg>`;

/** Waits until the canvas shows a colour, and returns the centre of the pixels that have it. */
async function findColor({ page }: Tab, rgb: number[]) {
  const found = await page.waitForFunction((rgb) => {
    // This runs in an animation frame, after the scene has drawn and before WebGL clears its drawing buffer.
    const scene = document.querySelector<HTMLCanvasElement>("#stage canvas")!;
    const { clientWidth: width, clientHeight: height } = scene;
    const context = new OffscreenCanvas(width, height).getContext("2d")!;
    context.drawImage(scene, 0, 0, width, height);
    const { data } = context.getImageData(0, 0, width, height);
    const sum = { x: 0, y: 0, count: 0 };
    for (let i = 0; i < width * height; i++) {
      if (!rgb.every((part, channel) => Math.abs(data[4 * i + channel] - part) < 12)) continue;
      [sum.x, sum.y, sum.count] = [sum.x + i % width, sum.y + i / width, sum.count + 1];
    }
    return sum.count > 100 && { x: sum.x / sum.count, y: sum.y / sum.count };
  }, rgb);
  return await found.jsonValue() as { x: number; y: number };
}

browserTest("a modder edits a weapon in play, breaks it, and scrubs back", async (browser, t) => {
  const files = { "map.json": tiledMap(TANK), ...weapon(200), "toy/buoy.svg": buoy("#ff00ff") };
  await using server = await serve(files, { mods: ["toy"], watch: true, practice: { dummies: 0 } });
  await using visitor = await visit(browser, { viewport: { width: 820, height: 520 } });
  const fetched: string[] = [];
  visitor.context.on("request", (request) => fetched.push(request.url()));
  const tab = await visitor.open(server.url);
  const { page } = tab;
  const write = (name: string, text: string) => Deno.writeTextFileSync(join(server.folder, name), text);
  const save = (x: number | string) => write("toy/main.ts", weapon(x)["toy/main.ts"]);
  const buoys = () => tab.frame?.sprites.filter(({ image }) => image === "toy:buoy.svg").map(({ x }) => x) ?? [];
  const fire = (count: number) => tab.hold("f", () => buoys().length >= count);
  const button = (name: string) => page.getByRole("button", { name, exact: true });
  await tab.screen("play");
  await tab.until(() => tab.fish(0)?.holding);
  await fire(1);
  const before = { tick: tab.frame!.tick, buoys: buoys().length };

  await t.step("an edit shows in the next shot, and a new image on what was shot before", async () => {
    await findColor(tab, [255, 0, 255]);
    save(210);
    await tab.waitForShown("Reloaded toy");
    await tab.hold("f", () => buoys().includes(210));
    write("toy/buoy.svg", buoy("#00ff00"));
    await findColor(tab, [0, 255, 0]);
  });

  await t.step("a broken edit is shown with its code, over a game that plays on", async () => {
    save("220 +");
    const fault = page.getByRole("alert").filter({ hasText: 'The mod "toy" cannot load' });
    assert.match(await fault.locator(".faulty").innerText(), /x: 220 \+, y: 128/);
    assert.equal(await fault.locator("mark").innerText(), ",");
    await fire(buoys().length + 1);
    assert.deepEqual([...new Set(buoys())].sort(), [200, 210]);
    save(220);
    await fault.waitFor({ state: "detached" });
  });

  await t.step("the inspector is fetched from the pause menu, and the fish can still be played", async () => {
    assert.deepEqual(fetched.filter((url) => url.includes("dock")), []);
    await tab.press("Escape");
    await page.getByRole("button", { name: "Inspector" }).click();
    await page.getByRole("searchbox", { name: "Search entities" }).fill("heldby");
    await page.getByRole("treeitem", { name: /toy\/dropper/ }).waitFor();
    assert.equal(fetched.filter((url) => url.includes("dock")).length, 1);
    await page.getByRole("tab", { name: "Log" }).click();
    await page.getByRole("list", { name: "Log" }).getByText("<img src=x> dropped").first().waitFor();
    await tab.hold("Space", () => tab.fish(0)!.pose === "jump");
  });

  await t.step("scrubbing goes back, and a retry runs the same inputs on the edit", async () => {
    const bar = page.getByRole("slider", { name: "Time in the round" });
    const { x, y, width, height } = (await bar.boundingBox())!;
    await page.mouse.move(x + width - 8, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x - 5, y + height / 2, { steps: 5 });
    await page.mouse.up();
    await tab.until(() => tab.frame?.tick === 0 && buoys().length === 0);
    await page.getByText(/^tick 0 of/).waitFor();
    await bar.fill(String(before.tick));
    await tab.until(() => tab.frame?.tick === before.tick);
    save(230);
    await page.getByTitle(`A reload at ${formatTime(before.tick)}`).waitFor();
    assert.equal(buoys()[0], 220);
    await button("Retry with my edit").click();
    await tab.until(() => tab.frame?.tick === before.tick && buoys()[0] === 230);
    assert.equal(buoys().length, before.buoys);
  });

  await t.step("a click in the scene selects, and typing edits without moving the fish", async () => {
    const { x, y } = await findColor(tab, [0, 255, 0]);
    await page.mouse.click(x, y);
    await page.getByRole("heading", { name: "buoy.svg" }).waitFor();
    const field = page.getByRole("textbox", { name: "Transform.x", exact: true });
    await field.click();
    await page.keyboard.type("fast");
    await tab.press("Enter");
    await page.getByText("Cannot set Transform.x: it must be a number.").waitFor();
    await field.fill("150");
    await tab.press("Enter");
    await tab.until(() => buoys().includes(150));
    await page.getByText(/Spawned by toy\/dropper, in .*dropper/).waitFor();
    await page.getByRole("region", { name: "Transform", exact: true }).getByText(`changed on tick ${before.tick}`)
      .waitFor();
    await page.getByRole("combobox", { name: "Sprite.layer" }).selectOption("front");
    await page.getByRole("checkbox", { name: "Sprite.flipX" }).locator("..").click();
    await tab.until(() =>
      tab.frame!.sprites.some(({ x, layer, scaleX }) => x === 150 && layer === "front" && scaleX < 0)
    );
    await button("Who uses Transform?").click();
    await page.getByRole("region", { name: "Written by" }).getByText('system "physics/move"').waitFor();
  });

  await t.step("play goes on from there, and closing the inspector restores the full-size game", async () => {
    await tab.press(".");
    await tab.until(() => tab.frame!.tick === before.tick + 1);
    await button("Play").click();
    await page.getByRole("tab", { name: "Usage" }).click();
    await page.getByRole("row", { name: /toy arm/ }).waitFor();
    await tab.press("F2");
    await page.getByRole("complementary", { name: "Inspector" }).waitFor({ state: "detached" });
    assert.equal((await page.locator("#stage").boundingBox())!.width, 820);
    await tab.ticks(5);
  });
});
