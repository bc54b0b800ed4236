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
  using folder = tempFolder({
    "level.json": tiledMap(TANK),
    ...modFiles("one", ""),
    ...modFiles("two", ""),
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
  for (const id of ["curse", "one", "two"]) assert.ok(running.includes(id), id);
  await client.startWithoutBots();
  assert.equal(client.round!.map.scenery.width, 320);

  child.kill("SIGINT");
  const { code, stderr } = await child.output();
  assert.deepEqual([code, new TextDecoder().decode(stderr)], [0, ""]);
  assert.equal((await client.closed).reason, "stopped");
});

Deno.test("start --lan prints a link that makes its holder the host", async () => {
  using folder = tempFolder();
  await using child = start(folder.path, "--port", "0", "--lan");
  let printed = "";
  for await (const chunk of child.stdout.values({ preventCancel: true })) {
    printed += new TextDecoder().decode(chunk);
    if (printed.includes("to yourself")) break;
  }
  const [, url, key] = printed.match(/You host at +(http:\/\/127\.0\.0\.1:\d+\/)#key=(\S+)/)!;
  await using host = await Client.connect({ url }, "/ws", { headers: { Authorization: `Bearer ${key}` } });
  await using guest = await Client.connect({ url }, "/ws", { headers: { Host: "192.168.1.20" } });
  assert.deepEqual([host.welcome.host, guest.welcome.host], [true, false]);
  assert.ok(printed.includes(guest.welcome.joinUrl ?? "on no network"));
  child.kill("SIGINT");
  assert.equal((await child.output()).code, 0);
  assert.deepEqual([...Deno.readDirSync(folder.path)], []);
});

Deno.test("start gives one clear line for what it cannot use", async () => {
  using folder = tempFolder({ "file.txt": "" });
  using taken = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const cases: [string[], RegExp][] = [
    [["--port", `${taken.addr.port}`], /Port \d+ is in use\. Choose another with --port\./],
    [["--port", "80a"], /whole number from 0 to 65535/],
    [["--port", "0", "--map", "coral-cort"], /Did you mean "coral-court"/],
    [["--port", "0", "--mods", "nowhere"], /nowhere.*does not exist/],
    [["--port", "0", "--data", "file.txt"], /Cannot write to the data folder .*: it is a file/],
    [["--port", "0", "--data", "file.txt/data"], /Cannot write to the data folder .*file\.txt is a file/],
    [["--port", "0", "--public-url", "fish.example"], /a scheme and a host/],
    [["--lna"], /unknown option '--lna'/],
  ];
  for (const [flags, message] of cases) {
    const { code, stdout, stderr } = await start(folder.path, ...flags).output();
    const lines = new TextDecoder().decode(stderr).trim().split("\n");
    assert.deepEqual([code, stdout.length, lines.length], [2, 0, 1], lines.join("\n"));
    assert.match(lines[0], message);
  }
});
