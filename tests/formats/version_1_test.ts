// The files in version_1/ are as the first release wrote them. If a test fails, mend the reader and leave them as they
// are. Replays and frames have theirs in tests/engine.
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { projectPath } from "../../runtime/files/mod.ts";
import { runScenario, testScenario } from "../../runtime/headless/mod.ts";
import { installSourceAt } from "../../runtime/library/mod.ts";
import { TempHome } from "../runtime/library/fixtures.ts";

const FILES = projectPath("tests/formats/version_1");
const SETTINGS = { step: 3, loud: true, side: "right", cry: "Tide" };

Deno.test("a data folder of format 1 gives its active pack, settings, installed mods and storage", async () => {
  using home = new TempHome();
  cpSync(join(FILES, "data"), home.data, { recursive: true });
  const library = home.open();
  const { pack, mods, warnings } = library.packManager.view();
  const installed = mods.filter(({ origin }) => origin === "installed").map(({ id, version }) => [id, version]);
  assert.deepEqual([pack, installed, warnings], ["friday", [["tally", "1.2.0"]], []]);

  const { folders, settings } = library.packManager.select();
  const storage = library.openStorage(["tally"]).initial;
  assert.deepEqual(settings.tally, SETTINGS);
  assert.deepEqual(storage, { tally: { rounds: 6, best: { name: "Pike é", times: [1.5, null, true] } } });
  const report = await runScenario({ ticks: 1, mods: folders, settings, storage });
  assert.deepEqual(report.mods, [{ id: "sword", state: "running" }, { id: "tally", state: "running" }]);
  assert.deepEqual([report.logs.map(({ text }) => text), home.logs], [["Tide 9"], []]);
});

Deno.test("a data folder with a journal of format 1 opens with the whole of the interrupted change", () => {
  using home = new TempHome();
  cpSync(join(FILES, "interrupted"), home.data, { recursive: true });
  const { packManager } = home.open();
  const { version, enabled, problem } = packManager.view().mods.find(({ id }) => id === "tally")!;
  assert.deepEqual([version, enabled, problem, packManager.pack().mods.tally], ["2.0.0", true, null, "^2.0.0"]);
  assert.deepEqual([home.files("data/packs"), home.logs], [["data/packs/friday.json"], []]);
});

Deno.test("an exported pack of format 1 installs, with its mod and its settings", async () => {
  using home = new TempHome();
  const library = home.open();
  const { mods, pack, warnings } = await library.install(
    await installSourceAt(join(FILES, "friday.zip"), "friday.zip"),
  );
  assert.deepEqual([mods, pack, warnings], [["tally"], "friday", []]);
  library.packManager.switchTo("Friday");
  assert.deepEqual(library.packManager.select().settings.tally, SETTINGS);
});

Deno.test("a scenario of version 1 runs, and its expectations hold", async () => {
  assert.equal((await testScenario(join(FILES, "every_key.scenario.json"))).ticks, 120);
});
