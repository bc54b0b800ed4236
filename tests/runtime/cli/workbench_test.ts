import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { readZip } from "../../../runtime/library/mod.ts";
import { ICON } from "../../support/mods.ts";
import { denoCommand, outputOf, scratchFolder, task } from "../../support/tasks.ts";

const MOD = {
  "a/mod.json": { id: "a", name: "A", version: "1.2.3", api: 1, main: "main.ts" },
  "a/main.ts": 'import { defineMod } from "@rockpool/sdk";\nexport default defineMod(() => console.log("hello"));',
  "a/art/icon.svg": ICON,
};

Deno.test("inside a new mod, the commands need no path to Rockpool or to the mod", async () => {
  using home = scratchFolder();
  const made = await task(home.path, "mod", "new", "my mods/conch", "--template", "held");
  assert.deepEqual([made.code, made.err], [0, ""]);
  assert.match(made.out, /deno task mod dev "my mods\/conch"/);
  const tested = await outputOf(denoCommand(join(home.path, "my mods/conch"), ["task", "--quiet", "mod", "test"]));
  assert.deepEqual(tested, {
    code: 0,
    out: "ok    scenario.json: one shot kills one fish\n\n1 passed, 0 failed\n",
    err: "",
  });
});

Deno.test("test runs every scenario, whatever becomes of the others", async () => {
  using home = scratchFolder({
    ...MOD,
    "a/scenarios/passes.json": { ticks: 1, mods: [".."], expect: { logs: ["hello"] } },
    "a/fails.scenario.json": { ticks: 1, mods: ["."], expect: { logs: ["goodbye"] } },
    "a/scenarios/broken.json": "{",
    "a/scenarios/idle.json": { ticks: 1 },
    "a/not-a-scenario.json": "{",
  });
  const { code, out } = await task(home.path, "mod", "test", "a");
  assert.equal(code, 1);
  assert.match(
    out,
    /FAIL {2}fails.*"goodbye".*FAIL {2}scenarios\/broken.*Add "\.\." to its "mods".*ok .*1 passed, 3 failed/s,
  );
  assert.equal((await task(home.path, "mod", "test", "a", "--filter", "pass")).code, 0);
});

Deno.test("pack gives the same bytes again, leaves clutter out, and refuses a mod that would not load", async () => {
  using home = scratchFolder({ ...MOD, "a/.env": "secret", "a/node_modules/x.js": "" });
  const folder = join(home.path, "a");
  assert.equal((await task(folder, "mod", "pack")).code, 0);
  Deno.utimeSync(join(folder, "main.ts"), 1e9, 1e9);
  assert.equal((await task(home.path, "mod", "pack", "a", "--out", "dist/again.zip")).code, 0);
  const first = Deno.readFileSync(join(folder, "a-1.2.3.zip"));
  assert.deepEqual(Deno.readFileSync(join(home.path, "dist/again.zip")), first);
  assert.deepEqual([...(await readZip(first, "a")).keys()].sort(), ["art/icon.svg", "main.ts", "mod.json"]);

  home.write("a/main.ts", 'throw new Error("oops");\nexport default 1;');
  const { code, err } = await task(home.path, "mod", "pack", "a", "--out", "bad.zip");
  assert.deepEqual([code, existsSync(join(home.path, "bad.zip"))], [1, false]);
  assert.match(err, /Cannot load mod "a".*oops\n {2}at main\.ts:1/);
});

Deno.test("a faulty mod exits with 1 and a faulty command with 2, and neither shows a trace", async () => {
  using home = scratchFolder({ ...MOD, "bad/mod.json": "{" });
  const cases: [string, number, RegExp][] = [
    ["check bad", 1, /Cannot load mod "bad": mod\.json/],
    ["dev bad", 1, /Cannot load mod "bad": mod\.json/],
    ["check nowhere", 2, /nowhere: it does not exist/],
    ["test a", 2, /There are no scenarios/],
    ["pack a --out a/main.ts", 2, /ends in \.zip/],
    ["new b --template gun", 2, /environmental, held, mode/],
    ["dev a --dummies 99", 2, /from 0 to \d/],
  ];
  for (const [line, status, message] of cases) {
    const { code, out, err } = await task(home.path, "mod", ...line.split(" "));
    assert.deepEqual([code, out], [status, ""], line);
    assert.match(err, message);
    assert.doesNotMatch(err, /file:|ROCKPOOL_DEBUG/);
  }
});

Deno.test("each command's help gives its exit statuses", async () => {
  using home = scratchFolder();
  for (const name of ["new", "dev", "check", "test", "pack"]) {
    const { code, out } = await task(home.path, "mod", name, "--help");
    assert.equal(code, 0);
    assert.match(out, new RegExp(`^Usage: deno task mod ${name} .*Exit status:`, "s"));
  }
});
