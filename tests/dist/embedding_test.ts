import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Button, InputError, loadMods, type LogEntry, World } from "../../mod.ts";
import { projectPath } from "../../runtime/files/mod.ts";
import { modFiles, writeZip } from "../../runtime/library/mod.ts";
import { scratchFolder } from "../support/tasks.ts";

const COUNTER = {
  "counter/mod.json": {
    id: "counter",
    name: "Counter",
    version: "1.0.0",
    api: 1,
    main: "main.ts",
    settings: { by: { type: "number", default: 1, max: 5 } },
  },
  "counter/main.ts": `import { defineMod } from "@rockpool/sdk";
    export default defineMod((mod) => mod.addSystem({ name: "count", run() {
      mod.storage.set("sum", (mod.storage.get("sum") ?? 0) + mod.settings.number("by"));
      console.log("counted");
    } }));`,
};

function refusal(pattern: RegExp) {
  return (error: unknown) => error instanceof InputError && pattern.test(error.message);
}

Deno.test("each seat holds its own buttons, and a snapshot rewinds the match", async () => {
  const match = (await loadMods([])).startMatch({
    players: [{ x: 300 }, { x: 500 }, { x: 700 }],
    rules: { countdown: 0 },
  });
  const start = match.world.snapshot();
  for (let tick = 0; tick < 20; tick++) match.step([["left"], undefined, ["right", "jump"]]);
  assert.deepEqual(match.players.map(({ x }, seat) => Math.sign(x - 300 - 200 * seat)), [-1, 0, 1]);
  match.world.restore(start);
  assert.deepEqual([match.players.map(({ x }) => x), match.warnings], [[300, 500, 700], []]);
});

Deno.test("mods run in a world of one's own, with settings, storage and logs", async () => {
  using folder = scratchFolder(COUNTER);
  const logs: LogEntry[] = [];
  const mods = await loadMods(["./counter"], { from: pathToFileURL(folder.path), onLog: (entry) => logs.push(entry) });
  const world = new World();
  mods.install(world, { settings: { counter: { by: 3 } }, storage: { counter: { sum: 10 } } });
  world.step();
  world.step();
  assert.deepEqual(mods.storage, { counter: { sum: 16 } });
  assert.deepEqual(mods.states, [{ id: "counter", state: "running" }]);
  assert.deepEqual(logs.map(({ tick, text }) => [tick, text]), [[0, "counted"], [1, "counted"]]);
});

Deno.test("a zip's mod and map outlast its unpacking", async () => {
  using folder = scratchFolder({
    ...COUNTER,
    "counter/maps/range.tmx": Deno.readFileSync(projectPath("runtime/workbench/practice/maps/range.tmx")),
  });
  folder.write("counter.zip", writeZip(modFiles(join(folder.path, "counter"))));
  const mods = await loadMods(["counter.zip"], { from: folder.path });
  mods.startMatch({ map: "counter/range", players: [{}] }).step();
  assert.deepEqual(mods.storage, { counter: { sum: 1 } });
});

Deno.test("mistakes are named, and a match that was refused leaves the running one alone", async () => {
  using folder = scratchFolder({ ...COUNTER, "bad/mod.json": "{}" });
  await assert.rejects(loadMods(["galeon"]), refusal(/Did you mean "galleon"/));
  const mods = await loadMods(["counter", "bad"], { from: folder.path });
  assert.deepEqual(mods.states.map(({ state }) => state), ["running", "refused"]);
  const match = mods.startMatch({ players: [{}] });
  assert.throws(() => mods.startMatch({ map: "shipwrek" }), refusal(/Did you mean "shipwreck"/));
  assert.throws(() => mods.startMatch({ settings: { counter: { by: 6 } } }), refusal(/the setting "by"/));
  assert.throws(() => match.step([["jmup" as Button]]), refusal(/Did you mean "jump"/));
  assert.throws(() => match.step(["left"] as never), refusal(/a list of buttons for each seat/));
  match.step();
  mods.startMatch();
  assert.throws(() => match.step(), /call loadMods twice/);
});
