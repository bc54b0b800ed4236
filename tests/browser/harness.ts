/** Support for browser tests: launches Chromium, opens the game in tabs, and fails a test on any page error. */
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, type BrowserContext, type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { MessageLog, WAIT_TIMEOUT_MS } from "../runtime/server/message_log.ts";

const PROGRAMS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome", "chrome.exe"];
const NO_BROWSER = "there is no Chrome or Chromium on the PATH or in CHROME_BIN";

/** The hostname by which another device on the local network would reach the server. It resolves to loopback. */
export const LAN_HOSTNAME = "pool.test";

/** For {@link visit}: a small touch screen. */
export const PHONE = { viewport: { width: 360, height: 640 }, deviceScaleFactor: 0.5, hasTouch: true, isMobile: true };

function findBrowser() {
  const folders = (Deno.env.get("PATH") ?? "").split(delimiter);
  return Deno.env.get("CHROME_BIN") ||
    PROGRAMS.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

/**
 * Runs in the page, and logs every node that is added. A test on a slow machine could otherwise miss a brief banner.
 */
function recordWhatIsShown() {
  const read = (node: Node): string =>
    node instanceof HTMLImageElement ? `[${node.alt}]` : node.nodeValue ?? [...node.childNodes].map(read).join("");
  let shown = "";
  Object.defineProperty(globalThis, "shown", { get: () => shown });
  new MutationObserver((changes) => {
    for (const { addedNodes } of changes) {
      for (const node of addedNodes) shown += `${(node as Element).className}: ${read(node)}\n`;
    }
  }).observe(document, { childList: true, subtree: true });
}

/** One page of the game, with a log of every message that the server has sent it. */
export class Tab extends MessageLog {
  constructor(readonly page: Page) {
    super();
    page.on("websocket", (socket) => socket.on("framereceived", ({ payload }) => this.receive(payload)));
  }

  screen(name: string) {
    return this.page.locator(`[data-screen="${name}"]`).waitFor();
  }

  /**
   * Waits until the page has shown a text, however briefly. An image is logged as `[alt]`, and each added element's
   * text starts with its class and a colon.
   */
  waitForShown(text: string) {
    return this.page.waitForFunction((text) => Reflect.get(globalThis, "shown").includes(text), text, { polling: 50 });
  }

  async press(...keys: string[]) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async hold(key: string, until: () => unknown) {
    await this.page.keyboard.down(key);
    await this.until(until);
    await this.page.keyboard.up(key);
  }

  /** Tabs to a control, as someone without a mouse would. */
  async tabTo(name: string | RegExp, role: "button" | "textbox" | "slider" | "switch" = "button") {
    const control = this.page.getByRole(role, { name }).first();
    await control.waitFor();
    for (let presses = 0; presses < 60; presses++) {
      if (await control.evaluate((element) => element === document.activeElement)) return;
      await this.press("Tab");
    }
    assert.fail(`Tab never reaches ${name}`);
  }

  async choose(name: string | RegExp) {
    await this.tabTo(name);
    await this.press("Enter");
  }

  /** From the title, starts a round without the bot, in which only the test moves the fish. */
  async startWithoutBots({ secondPlayer = false } = {}) {
    await this.press("Escape");
    await this.screen("lobby");
    await this.page.getByRole("button", { name: "Remove Barnacle" }).click();
    if (secondPlayer) await this.press("l");
    await this.page.getByRole("button", { name: "Start" }).click();
    await this.screen("play");
    await this.playing();
  }
}

/** A browser context. Every error that its pages report, including CSP violations, is kept in `errors`. */
class BrowserProfile {
  readonly errors: string[] = [];
  /** Errors that the test has caused on purpose. */
  expected?: RegExp;

  constructor(readonly context: BrowserContext) {
    context.setDefaultTimeout(WAIT_TIMEOUT_MS);
    context.on("console", (message) => message.type() === "error" && this.errors.push(message.text()));
    context.on("weberror", (error) => this.errors.push(`${error.error().stack}`));
  }

  async open(url: string) {
    const tab = new Tab(await this.context.newPage());
    await tab.page.addInitScript(recordWhatIsShown);
    await tab.page.goto(url);
    return tab;
  }

  /** Fails the test if there was any unexpected error. */
  async [Symbol.asyncDispose]() {
    await this.context.close();
    assert.deepEqual(this.errors.filter((error) => !this.expected?.test(error)), []);
  }
}

/** Starts the browser, with WebGL in software so that it needs no graphics card. */
export function launch() {
  const args = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--mute-audio"];
  // A hostname other than localhost makes the page an insecure context, as it is on the local network.
  args.push(`--host-resolver-rules=MAP ${LAN_HOSTNAME} 127.0.0.1`, "--no-proxy-server");
  return chromium.launch({
    executablePath: findBrowser(),
    args,
    timeout: WAIT_TIMEOUT_MS,
    handleSIGINT: false,
    handleSIGTERM: false,
    handleSIGHUP: false,
  });
}

export async function visit(browser: Browser, options: BrowserContextOptions = {}) {
  // A low resolution and reduced motion leave the CPU to the game. A test that sets a viewport gets full resolution.
  const screen = options.viewport ? {} : { viewport: { width: 800, height: 500 }, deviceScaleFactor: 0.5 };
  return new BrowserProfile(await browser.newContext({ ...screen, reducedMotion: "reduce", ...options }));
}

/** A test that needs a browser. Without one it is skipped, visibly, but under CI it fails. */
export function browserTest(name: string, run: (browser: Browser, t: Deno.TestContext) => Promise<void>) {
  const missing = !findBrowser();
  const ignore = missing && !Deno.env.get("CI");
  Deno.test({
    name: ignore ? `${name} (skipped: ${NO_BROWSER})` : name,
    ignore,
    async fn(t) {
      assert.ok(!missing, `CI must run the browser tests, but ${NO_BROWSER}.`);
      await using browser = await launch();
      await run(browser, t);
    },
  });
}
