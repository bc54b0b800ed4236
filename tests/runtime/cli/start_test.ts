import assert from "node:assert/strict";
import { projectPath } from "../../../runtime/files/mod.ts";
import { Client } from "../server/client.ts";
import { modFiles, TANK, tempFolder, tiledMap } from "../server/fixtures.ts";

/** The real task, with its own permissions, typed in `cwd`. */
function start(cwd: string, ...flags: string[]) {
  return new Deno.Command(Deno.execPath(), {
    args: ["task", "--quiet", "--config", projectPath("deno.json"), "start", "--data", "data", ...flags],
    cwd,
    env: { NO_COLOR: "1", INIT_CWD: cwd },
    stdout: "piped",
    stderr: "piped",
  }).spawn();
}

Deno.test("start serves a map and mods named from where it was typed, and stops cleanly", async () => {
  const installed = Object.entries(modFiles("installed", "")).map(([name, text]) => [`data/mods/${name}`, text]);
  using folder = tempFolder({
    "level.json": tiledMap(TANK),
    ...modFiles("one", ""),
    ...modFiles("two", ""),
    ...Object.fromEntries(installed),
  });
  await using child = start(folder.path, "--port", "0", "--map", "level.json", "--mods", "one", "--mods", "two");
  let printed = "";
  for await (const chunk of child.stdout.values({ preventCancel: true })) {
    printed += new TextDecoder().decode(chunk);
    if (printed.includes("Ctrl-C")) break;
  }
  assert.match(printed, /warning: .*none\.png/);

  await using client = await Client.join({ url: printed.match(/http:\S+/)![0] }, "Player");
  const running = client.room!.mods.filter(({ state }) => state === "running").map(({ id }) => id);
  for (const id of ["curse", "one", "two", "installed"]) assert.ok(running.includes(id), id);
  await client.startWithoutBots();
  assert.equal(client.round!.map.scenery.width, 320);

  child.kill("SIGINT");
  const { code, stderr } = await child.output();
  assert.deepEqual([code, new TextDecoder().decode(stderr)], [0, ""]);
});

Deno.test("start gives one clear line for what it cannot use", async () => {
  using folder = tempFolder({ "file.txt": "" });
  using taken = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const cases: [string[], RegExp][] = [
    [["--port", `${taken.addr.port}`], /Port \d+ is in use\. Choose another with --port\./],
    [["--port", "80a"], /whole number from 0 to 65535/],
    [["--port", "0", "--map", "coral-cort"], /Did you mean "coral-court"/],
    [["--port", "0", "--mods", "nowhere"], /nowhere.*does not exist/],
    [["--port", "0", "--data", "file.txt"], /is a file/],
  ];
  for (const [flags, message] of cases) {
    const { code, stdout, stderr } = await start(folder.path, ...flags).output();
    const lines = new TextDecoder().decode(stderr).trim().split("\n");
    assert.deepEqual([code, stdout.length, lines.length], [2, 0, 1], lines.join("\n"));
    assert.match(lines[0], message);
  }
});
