import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { projectPath } from "../../../runtime/files/mod.ts";
import { mod, TempHome, zip } from "../library/fixtures.ts";

/** Runs the real task, with its real permissions, as if it were typed in the home's folder. */
async function run(home: TempHome, ...args: string[]) {
  const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["task", "--quiet", "--config", projectPath("deno.json"), "mod", ...args, "--data", "data"],
    cwd: home.root,
    env: { INIT_CWD: home.root },
  }).output();
  return `${new TextDecoder().decode(stdout)}${new TextDecoder().decode(stderr)}exit ${code}`;
}

Deno.test("the command line installs, enables, sets, exports, disables and removes", async () => {
  using home = new TempHome();
  const settings = { loud: { type: "toggle", default: false }, size: { type: "number", default: 1 } };
  home.write({
    "tug.zip": zip(mod("tug", { dependencies: { rope: "^1" }, conflicts: { sword: "*" }, settings })),
    "rope.zip": zip(mod("rope"), mod("frayed", {}, { "main.ts": 'throw new Error("\\x1b[2J\\nerror: fake")' })),
  });
  assert.match(await run(home, "list"), /^galleon +1.0.0 +enabled +bundled +Galleon$/m);
  assert.equal(existsSync(home.data), false);

  const installed = await run(home, "install", "tug.zip", "rope.zip");
  assert.match(installed, /Installed "tug" 1.0.0.*deno task mod enable tug.*exit 0$/s);
  assert.doesNotMatch(installed, /not installed/);
  assert.match(await run(home, "enable", "tug"), /does not work with "sword".*--replace.*exit 2$/s);
  assert.match(await run(home, "enable", "tug", "frayed", "--replace"), /"rope", which it needs.*Disabled "sword"/s);
  assert.match(await run(home, "set", "tug", "loud=on", "size=-2.5"), /loud +true.*size +-2.5/s);

  const listed = await run(home, "list");
  assert.match(listed, /Active pack: My Classic.*frayed +1.0.0 +refused.*sword +1.0.0 +disabled.*tug +1.0.0 +enabled/s);
  assert.match(listed, /Cannot load mod "frayed".*\\u001b\[2J/);
  assert.ok(!listed.includes("\x1b") && !/^error: fake/m.test(listed));

  assert.match(await run(home, "packs", "export"), /Wrote .*my-classic.zip/);
  assert.match(await run(home, "disable", "rope"), /Disabled "rope", and "tug"/);
  assert.match(await run(home, "remove", "tug", "nothing"), /Removed "tug".*There is no mod "nothing".*exit 2$/s);
  assert.match(await run(home, "install", "my-classic.zip", "--enable"), /Installed "tug".*Switched to the pack/s);
  assert.deepEqual(home.open().packManager.select().settings.tug, { loud: true, size: -2.5 });
});
