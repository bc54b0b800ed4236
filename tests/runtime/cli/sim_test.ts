import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { projectPath } from "../../../runtime/files/mod.ts";
import { modFiles, writeZip } from "../../../runtime/library/mod.ts";
import { withMods } from "../../support/mods.ts";
import { denoCommand, outputOf, scratchFolder, task } from "../../support/tasks.ts";

const EXAMPLE = projectPath("examples/anchor-drop");

Deno.test("sim --json prints one object with exactly the promised keys, and the same match twice", async () => {
  using home = scratchFolder({
    "tests/scenario.json": {
      map: "flat",
      seed: 7,
      ticks: 600,
      mods: ["galleon", "./anchor-drop"],
      players: [{ x: 100, y: 400, holding: "galleon/galleon" }, { x: 600, y: 400 }, { bot: true }],
      inputs: [{ tick: 30, player: 0, hold: ["fire"], ticks: 1 }],
    },
  });
  cpSync(EXAMPLE, join(home.path, "tests/anchor-drop"), { recursive: true });
  const run = async () => {
    const { code, out, err } = await task(home.path, "sim", "tests/scenario.json", "--json");
    assert.deepEqual([code, err], [0, ""]);
    return JSON.parse(out);
  };
  const report = await run();
  const keys = (value: object) => Object.keys(value).sort().join(" ");
  assert.equal(keys(report), "hash kills logs map mods players tickMs ticks warnings");
  assert.deepEqual([report.players[0], report.kills[0], report.logs[0], report.tickMs].map(keys), [
    "alive holding x y",
    "by player tick weapon",
    "level mod text tick",
    "max median p99",
  ]);
  assert.deepEqual([report.ticks, report.map, report.warnings], [600, { width: 960, height: 480, spawns: 4 }, []]);
  assert.deepEqual(report.mods, [{ id: "anchor-drop", state: "running" }, { id: "galleon", state: "running" }]);
  assert.deepEqual(
    report.logs,
    report.kills.map(({ tick, weapon }: { tick: number; weapon: string }) => (
      { tick, mod: "anchor-drop", level: "info", text: `caught by ${weapon}` }
    )),
  );
  assert.deepEqual({ ...await run(), tickMs: null }, { ...report, tickMs: null });
});

Deno.test("the example's anchors kill, from a zip too, and the summary says so", async () => {
  const scenario = JSON.parse(Deno.readTextFileSync(join(EXAMPLE, "scenario.json")));
  using home = scratchFolder({
    "a.zip": writeZip(modFiles(EXAMPLE)),
    "s.json": { ...scenario, seed: 1, mods: ["a.zip"] },
  });
  const { code, out, err } = await task(home.path, "sim", "s.json");
  assert.deepEqual([code, err], [0, ""]);
  assert.match(out, /died of anchor-drop\/anchors, by player 0\n.*caught by anchor-drop\/anchors/s);
});

Deno.test("sim unpacks a zip whatever the environment says about temporary folders, and leaves nothing", async () => {
  using home = scratchFolder({
    "a.zip": writeZip(modFiles(EXAMPLE)),
    "s.json": { ticks: 1, mods: ["a.zip"] },
    "two  spaces/.keep": "",
    "a, b*/.keep": "",
  });
  const folders = ["two  spaces", "a, b*", "missing"].map((name) => join(home.path, name));
  await Promise.all(["", ...folders].map(async (TMPDIR) => {
    const args = ["task", "--quiet", "--config", projectPath("deno.json"), "sim", "s.json"];
    const { code, err } = await outputOf(denoCommand(home.path, args, { TMPDIR, TMP: home.path }));
    assert.deepEqual([code, err], [0, ""], TMPDIR);
  }));
  for (const folder of folders.slice(0, 2)) assert.equal([...Deno.readDirSync(folder)].length, 1);
});

Deno.test("sim exits with 1 if a mod is stopped or refused, and with 2 if the match cannot run", () => {
  const spinner = `import { defineMod } from "@rockpool/sdk";
    export default defineMod((mod) => mod.addSystem({ name: "spin", run() { for (;;); } }));`;
  return withMods({ spinner, broken: "export default (" }, async ([spinning, broken]) => {
    using home = scratchFolder({
      "stopped.json": { ticks: 3, mods: [spinning] },
      "refused.json": { ticks: 3, mods: [broken] },
      "faulty.json": { ticks: "3" },
    });
    for (const state of ["stopped", "refused"]) {
      const { code, out, err } = await task(home.path, "sim", `${state}.json`, "--json");
      const [mod] = JSON.parse(out).mods;
      assert.deepEqual([code, err, mod.state, Object.keys(mod)], [1, "", state, ["id", "state", "reason"]]);
    }
    assert.deepEqual(await task(home.path, "sim", "faulty.json", "--json"), {
      code: 2,
      out: "",
      err: 'error: faulty.json: ticks must be a number, but is "3".\n',
    });
  });
});
