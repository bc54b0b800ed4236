/** Tests that a server saves and closes when it is told to stop, even if it can no longer print. */
import assert from "node:assert/strict";
import { stopSignals } from "../../../runtime/cli/stop_signal.ts";
import { projectPath } from "../../../runtime/files/mod.ts";
import { startServer } from "../../../runtime/server/mod.ts";
import { denoCommand, scratchFolder } from "../../support/tasks.ts";
import { Client } from "../server/client.ts";
import { modFiles } from "../server/fixtures.ts";

const ignore = Deno.build.os === "windows";
const FILES = {
  ...modFiles("tally", `mod.storage.set("rounds", 1); console.log("Counted");`),
  "data/library.json": { format: 1, pack: "empty" },
  "data/packs/empty.json": { name: "Empty", mods: {} },
};
const SAVED = '{"format":1,"values":{"rounds":1}}\n';

async function readUntil(child: Deno.ChildProcess, pattern: RegExp) {
  let printed = "";
  for await (const chunk of child.stdout.values({ preventCancel: true })) {
    const found = pattern.exec(printed += new TextDecoder().decode(chunk));
    if (found) return found[0];
  }
  assert.fail(`It printed only: ${printed}`);
}

Deno.test("each stop signal of this system is caught", { ignore }, async () => {
  const script = `import { waitForStopSignal } from "${import.meta.resolve("../../../runtime/cli/stop_signal.ts")}";
    const [stopped, timer] = [waitForStopSignal(), setInterval(() => {}, 1000)];
    console.log("ready");
    await stopped;
    clearInterval(timer);`;
  await Promise.all(
    stopSignals().map(async (signal) => {
      const child = denoCommand(projectPath(), ["eval", "--no-config", script]).spawn();
      await readUntil(child, /ready/);
      child.kill(signal);
      assert.equal((await child.output()).code, 0, signal);
    }),
  );
});

Deno.test("start saves on SIGHUP with its output closed, as a task and through the launcher", { ignore }, async () => {
  const task = ["task", "--quiet", "--config", projectPath("deno.json")];
  const launcher = ["run", "-A", "--no-config", "--node-modules-dir=manual", projectPath("runtime/cli/launcher.ts")];
  for (const command of [task, launcher]) {
    using home = scratchFolder(FILES);
    const flags = ["--port", "0", "--data", "data", "--mods", "tally"];
    await using child = denoCommand(home.path, [...command, "start", ...flags]).spawn();
    const url = await readUntil(child, /http:\S+(?=\s)/);
    await Promise.all([child.stdout.cancel(), child.stderr.cancel()]);
    await using client = await Client.join({ url }, "Player");
    await client.startWithoutBots();
    child.kill("SIGHUP");
    assert.deepEqual([(await child.status).code, (await client.closed).reason], [0, "stopped"]);
    assert.equal(home.read("data/storage/tally.json"), SAVED);
  }
});

Deno.test("a server whose terminal has gone plays on, and saves", async () => {
  using home = scratchFolder(FILES);
  const { log } = console;
  let attempts = 0;
  console.log = () => {
    attempts++;
    throw new Error("Input/output error (os error 5)");
  };
  try {
    const server = await startServer({ from: home.path, data: "data", mods: ["tally"] });
    await using _ = { [Symbol.asyncDispose]: server.close };
    await using client = await Client.join(server, "Player");
    await client.startWithoutBots();
  } finally {
    console.log = log;
  }
  assert.deepEqual([attempts > 0, home.read("data/storage/tally.json")], [true, SAVED]);
});
