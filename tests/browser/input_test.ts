/** Browser tests of input: two players on a keyboard, rebinding, gamepads and touch. */
import assert from "node:assert/strict";
import { serve } from "../runtime/server/client.ts";
import { TANK, tiledMap } from "../runtime/server/fixtures.ts";
import { browserTest, PHONE, type Tab, visit } from "./harness.ts";

const serveTank = () => serve({ "map.json": tiledMap(TANK) });
const poses = (tab: Tab) => tab.frame?.fish.map(({ pose }) => pose).join();
const jumped = (tab: Tab, seat: number) =>
  tab.effects.some((effect) => effect.kind === "fish" && effect.action === "jump" && effect.seat === seat);

browserTest("players share a match", async (browser, t) => {
  await using server = await serveTank();
  await using visitor = await visit(browser);
  const tab = await visitor.open(server.url);
  await tab.startWithoutBots();

  await t.step("alone, a player may use the arrows too", () => tab.hold("ArrowDown", () => poses(tab) === "crouch"));

  await t.step("a second player drops in on the same keyboard", async () => {
    await tab.press("l");
    await tab.page.getByRole("listitem", { name: "Player 2" }).waitFor();
    await tab.hold("ArrowDown", () => poses(tab) === "idle,crouch");
    await tab.hold("s", () => poses(tab) === "crouch,idle");
  });

  await t.step("losing focus releases the keys", async () => {
    for (const key of ["s", "ArrowDown"]) await tab.page.keyboard.down(key);
    await tab.until(() => poses(tab) === "crouch,crouch");
    await tab.page.evaluate(() => dispatchEvent(new Event("blur")));
    await tab.until(() => poses(tab) === "idle,idle");
  });

  await t.step("a second tab watches their round, and gets a fish in the next", async () => {
    const second = await visitor.open(server.url);
    await second.page.getByText("2 players are in the pool already.").waitFor();
    await second.press("Enter");
    await second.page.getByText("Player 3 is watching").waitFor();
    assert.deepEqual([second.round!.number, second.room!.seats.length], [1, 2]);
    await tab.press("Escape");
    await tab.page.getByRole("button", { name: "Restart for everyone" }).click();
    await second.until(() => second.round!.number === 2);
    await second.playing();
    await second.hold("s", () => poses(second) === "idle,idle,crouch");
    await tab.page.getByRole("listitem", { name: "Player 3" }).waitFor();
  });
});

browserTest("a rebound key and the volume survive a reload", async (browser) => {
  await using server = await serveTank();
  await using visitor = await visit(browser);
  const tab = await visitor.open(server.url);
  await tab.choose("Settings");
  await tab.screen("settings");
  await tab.press("ArrowLeft", "ArrowLeft");
  await tab.choose("Player 1 Jump: W");
  await tab.page.getByRole("button", { name: "press a key" }).waitFor();
  await tab.press("u");
  await tab.page.getByRole("button", { name: "Player 1 Jump: U" }).waitFor();

  await tab.page.reload();
  await tab.choose("Settings");
  assert.equal(await tab.page.getByRole("slider", { name: "Volume" }).inputValue(), "60");
  await tab.press("Escape");
  await tab.startWithoutBots();
  await tab.press("w");
  await tab.hold("s", () => poses(tab) === "crouch");
  assert.equal(jumped(tab, 0), false);
  await tab.press("u");
  await tab.until(() => jumped(tab, 0));
});

browserTest("gamepads work the menus, join and play", async (browser) => {
  await using server = await serveTank();
  await using visitor = await visit(browser);
  await visitor.context.addInitScript(() => {
    const pads = [0, 1].map(() => ({ axes: [0, 0], buttons: Array.from({ length: 16 }, () => ({ pressed: false })) }));
    let onPoll = () => {};
    navigator.getGamepads = () => (onPoll(), pads as unknown as Gamepad[]);
    Object.assign(globalThis, {
      async setPad(index: number, button: number, y: number) {
        pads[index].buttons.forEach((state, n) => state.pressed = n === button);
        pads[index].axes[1] = y;
        await new Promise<void>((polled) => onPoll = polled);
      },
    });
  });
  const tab = await visitor.open(server.url);
  const [A, B, START, UP, LEFT] = [0, 1, 9, 12, 14];
  const set = (...state: number[]) => tab.page.evaluate((state) => Reflect.get(globalThis, "setPad")(...state), state);
  const tap = async (pad: number, ...buttons: number[]) => {
    for (const button of buttons) for (const pressed of [button, -1]) await set(pad, pressed, 0);
  };

  await tap(0, B);
  await tab.screen("lobby");
  await tap(0, LEFT, UP);
  await tab.page.locator(".fish-panel :focus").waitFor();
  await tab.page.getByRole("button", { name: "Remove Barnacle" }).focus();
  await tap(0, A);
  await tap(1, A);
  await tab.until(() => tab.room!.players.map(({ name }) => name).join() === "Player 1,Player 2");
  await tap(0, START);
  await tab.playing();

  await set(1, -1, 1);
  await tab.until(() => poses(tab) === "idle,crouch");
  await tap(0, A);
  await tab.until(() => jumped(tab, 0));
  await tap(0, START);
  await tab.screen("pause");
  await tap(0, B);
  await tab.screen("play");
});

browserTest("two thumbs play on a phone", async (browser) => {
  await using server = await serveTank();
  await using visitor = await visit(browser, PHONE);
  const tab = await visitor.open(server.url);
  const { page } = tab;
  await page.getByRole("button", { name: "Tap to play" }).tap();
  await page.getByRole("button", { name: "Menu" }).tap();
  await page.getByRole("button", { name: "Lobby" }).tap();
  await page.getByRole("button", { name: "Remove Barnacle" }).tap();
  assert.equal(await page.locator(".lobby").evaluate((lobby) => lobby.scrollWidth), 360);
  await page.getByRole("button", { name: "Start" }).tap();
  await tab.until(() => tab.round?.number === 2);
  await tab.playing();

  const devtools = await visitor.context.newCDPSession(page);
  const touch = async (type: "touchStart" | "touchMove" | "touchEnd", ...names: string[]) => {
    const boxes = await Promise.all(names.map((name) => page.getByRole("button", { name, exact: true }).boundingBox()));
    const touchPoints = boxes.map((box, id) => ({ id, x: box!.x + box!.width / 2, y: box!.y + box!.height / 2 }));
    await devtools.send("Input.dispatchTouchEvent", { type, touchPoints });
  };
  await touch("touchStart", "left");
  await tab.until(() => tab.fish(0)!.x < 50);
  await touch("touchMove", "right");
  await touch("touchStart", "right", "jump");
  await tab.until(() => jumped(tab, 0) && tab.fish(0)!.x > 260);
  await touch("touchEnd");
  await page.locator(".held-down").first().waitFor({ state: "detached" });
});
