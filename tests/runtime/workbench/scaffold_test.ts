/** Tests `mod new`, its templates, and the files generated for editors. */
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { ModHost } from "../../../runtime/bridge/mod.ts";
import { checkMod } from "../../../runtime/workbench/check.ts";
import { refreshEditorFiles, usesEditorFiles } from "../../../runtime/workbench/editor_files.ts";
import { manifestJsonSchema, scenarioJsonSchema } from "../../../runtime/workbench/json_schemas.ts";
import { openProject, testMod } from "../../../runtime/workbench/mod.ts";
import { createMod } from "../../../runtime/workbench/scaffold.ts";
import { type Template, TEMPLATES } from "../../../runtime/workbench/templates.ts";
import { denoCommand, outputOf, scratchFolder } from "../../support/tasks.ts";

const open = (folder: string) => openProject(folder, {}, new DisposableStack());

for (const template of Object.keys(TEMPLATES) as Template[]) {
  Deno.test(`the ${template} template checks, and passes its scenario`, async () => {
    using home = scratchFolder();
    const folder = join(home.path, "Ça va, BigFish");
    assert.equal((await createMod(folder, template)).id, "ca-va-big-fish");
    assert.deepEqual((await checkMod(await open(folder))).problems, []);
    const results = await Array.fromAsync(testMod(folder));
    assert.deepEqual(results.map(({ path, failure }) => [path, failure]), [["scenario.json", undefined]]);
  });
}

Deno.test("two mods from one template have ids of their own, and load together", async () => {
  using home = scratchFolder({ "a/.git/HEAD": "" });
  const folders = ["a", "b"].map((name) => join(home.path, name));
  await createMod(folders[0], "mode");
  await createMod(folders[1], "mode", "my-mod-2");
  assert.deepEqual((await ModHost.load(folders)).states(), ["a", "my-mod-2"].map((id) => ({ id, state: "running" })));
});

Deno.test("mod new overwrites nothing, and makes no mod that could not load", async () => {
  using home = scratchFolder({ "full/notes.txt": "mine" });
  const refusals: [string, string | undefined, RegExp][] = [
    ["full", undefined, /already has files/],
    ["full/notes.txt", undefined, /is a file/],
    ["full/notes.txt/a", undefined, /part of its path is a file/],
    ["魚", undefined, /Choose one with --id/],
    ["sword", undefined, /take the place of the bundled one/],
    ["a", "Big Fish", /must be lower-case/],
    ["a", "", /1 to 64 characters/],
  ];
  for (const [name, id, message] of refusals) {
    await assert.rejects(createMod(join(home.path, name), "held", id), message);
  }
  assert.deepEqual([[...Deno.readDirSync(home.path)].length, home.read("full/notes.txt")], [1, "mine"]);
});

Deno.test("plain TypeScript and Deno both see the SDK, a dependency and only the sandbox's globals", async () => {
  using home = scratchFolder();
  const folder = join(home.path, "a");
  await createMod(folder, "held");
  home.write("a/mod.json", { ...JSON.parse(home.read("a/mod.json")), dependencies: { curse: "*" } });
  const faults =
    'import { Curse } from "mod:curse";\nconsole.log(Curse({ speed: "fast" }), Hazard({ delay: true }), Deno);';
  home.write("a/main.ts", home.read("a/main.ts") + faults);
  refreshEditorFiles(await open(folder));
  const expected = [2322, 2322, 2304];

  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: () => assert.fail() };
  const config = ts.getParsedCommandLineOfConfigFile(join(folder, "tsconfig.json"), {}, host)!;
  const found = [...config.errors, ...ts.getPreEmitDiagnostics(ts.createProgram(config.fileNames, config.options))];
  assert.deepEqual(found.map(({ code }) => code), expected);

  const { err } = await outputOf(denoCommand(folder, ["check", "main.ts"]));
  assert.deepEqual([...err.matchAll(/^TS(\d+)/gm)].map(([, code]) => Number(code)), expected, err);
});

Deno.test("the editor's files are written only for a mod that asks, and never through a link", async () => {
  const manifest = { id: "a", name: "A", version: "1.0.0", api: 1, main: "main.ts" };
  using home = scratchFolder({ "a/mod.json": manifest, "a/main.ts": "", "precious/tsconfig.json": "mine" });
  assert.equal(usesEditorFiles(await open(join(home.path, "a"))), false);
  home.write("a/mod.json", { $schema: "./.rockpool/mod.schema.json", ...manifest });
  Deno.symlinkSync(join(home.path, "precious"), join(home.path, "a/.rockpool"), { type: "dir" });
  const project = await open(join(home.path, "a"));
  assert.equal(usesEditorFiles(project), true);
  refreshEditorFiles(project);
  assert.equal(home.read("precious/tsconfig.json"), "mine");
  assert.ok(existsSync(join(home.path, "a/.rockpool/mod.schema.json")));
});

Deno.test("the JSON schemas describe every key, down to an expected kill", () => {
  const [manifest, scenario] = JSON.parse(JSON.stringify([manifestJsonSchema(), scenarioJsonSchema()]));
  assert.deepEqual([manifest.required, scenario.required], [["id", "name", "version", "api", "main"], ["ticks"]]);
  const undescribed = [manifest, scenario].map(({ properties }) =>
    Object.keys(properties).filter((key) => !properties[key].description)
  );
  assert.deepEqual(undescribed, [["$schema"], ["$schema"]]);
  assert.equal(manifest.properties.dependencies.additionalProperties.type, "string");
  assert.ok(scenario.properties.inputs.items.properties.hold.items.enum.includes("fire"));
  const kill = scenario.properties.expect.properties.kills.items;
  assert.deepEqual([Object.keys(kill.properties), kill.additionalProperties], [
    ["player", "by", "weapon", "tick"],
    false,
  ]);
});
