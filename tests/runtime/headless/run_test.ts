/** Tests running scenarios: inputs, settings, storage, zips and invalid files. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { InputError } from "../../../engine/text/mod.ts";
import { formatReport, runScenario, runScenarioFile, type Scenario } from "../../../runtime/headless/mod.ts";
import { modFiles, writeZip } from "../../../runtime/library/mod.ts";
import { simulate, withMods } from "../../support/mods.ts";
import { scratchFolder } from "../../support/tasks.ts";

const KEEPER = {
  "mod.json": { settings: { speed: { type: "number", default: 2, max: 9 }, loud: { type: "toggle", default: false } } },
  "main.ts": `import { defineMod } from "@rockpool/sdk";
    export default defineMod((mod) => console.log(mod.settings.number("speed"), mod.settings.toggle("loud"), mod.storage.get("best")));`,
};

const refuses = (run: Promise<unknown>, message: RegExp) =>
  assert.rejects(run, (error: Error) => (assert.match(error.message, message), error instanceof InputError));

Deno.test("inputs hold buttons for their ticks, and overlapping ones add up", async () => {
  const { players } = await runScenario({
    ticks: 100,
    players: [{ x: 100, y: 421 }, { x: 800, y: 421 }, {}],
    inputs: [
      { tick: 0, player: 0, hold: ["right"], ticks: 40 },
      { tick: 20, player: 0, hold: ["right"], ticks: 40 },
      { tick: 5, player: 1, hold: ["left"] },
    ],
  });
  assert.deepEqual(players.map(({ x, y }) => [Math.round(x), y]), [[350, 421], [796, 421], [360, 421]]);
});

Deno.test("a killed player stays dead unless respawn is set, and the match plays on", async () => {
  const scenario = { ticks: 240, players: [{ x: -200, y: 421 }, {}] };
  const [once, again] = [await runScenario(scenario), await runScenario({ ...scenario, respawn: true })];
  assert.deepEqual(once.kills.map(({ player, by, weapon }) => [player, by, weapon]), [[0, null, "fall"]]);
  assert.deepEqual([once, again].map(({ players }) => players[0].alive), [false, true]);
});

Deno.test("the seed decides the hash, and the order of the mods does not", async () => {
  const hash = async (seed: number, mods: string[]) =>
    (await runScenario({ seed, ticks: 120, mods, players: [{ bot: true }, { bot: "hard" }] })).hash;
  assert.equal(await hash(1, ["sword", "musket"]), await hash(1, ["musket", "sword"]));
  assert.notEqual(await hash(1, ["sword", "musket"]), await hash(2, ["sword", "musket"]));
});

Deno.test("a mod starts with the scenario's settings and storage, and its defaults for the rest", async () => {
  const { logs } = await simulate({ keeper: KEEPER }, {
    settings: { keeper: { speed: 7 } },
    storage: { keeper: { best: { time: 3 } } },
  });
  assert.deepEqual(logs.map(({ text }) => text), ['7 false {"time":3}']);
});

Deno.test("settings and storage that the game would never give are refused", async () => {
  const run = (more: Partial<Scenario>) => simulate({ keeper: KEEPER }, more);
  await refuses(run({ settings: { keper: {} } }), /settings names "keper".*Did you mean "keeper"/);
  await refuses(run({ settings: { keeper: { sped: 1 } } }), /"sped" of "keeper" is not declared.*"speed"/);
  await refuses(run({ settings: { keeper: { speed: 10 } } }), /must be at most 9, but is 10/);
  await refuses(run({ settings: { keeper: { loud: "yes" } } }), /must be true or false/);
  await refuses(run({ storage: { keeper: { big: "x".repeat(300_000) } } }), /past its quota of 256 KiB/);
});

Deno.test("a zip in mods plays as its folder does, and a file that is not a zip is refused", () =>
  withMods({ keeper: KEEPER }, async ([folder]) => {
    using home = scratchFolder({ "zips/keeper.zip": writeZip(modFiles(folder)), "zips/bad.zip": "not a zip" });
    const zipped = await runScenario({ ticks: 5, mods: ["zips\\keeper.zip"] }, home.path);
    const plain = await runScenario({ ticks: 5, mods: [folder] });
    assert.deepEqual([zipped.mods, zipped.logs, zipped.hash], [plain.mods, plain.logs, plain.hash]);
    await refuses(runScenario({ ticks: 5, mods: ["zips/bad.zip"] }, home.path), /bad\.zip/);
  }));

Deno.test("press finds an on-screen button by its label, among those that the player sees", async () => {
  const { logs, warnings } = await simulate({
    menu: `import { defineMod, OnScreen, Pressed, UiButton } from "@rockpool/sdk";
      export default defineMod((mod) => {
        mod.spawn(OnScreen({ seat: 1 }), UiButton({ label: "Ready" }));
        mod.addObserver(Pressed, ({ event }) => console.log("seat", event.seat));
      });`,
  }, {
    players: [{}, {}],
    inputs: [{ tick: 2, player: 1, press: "Ready" }, { tick: 3, player: 0, press: "Ready" }, {
      tick: 4,
      player: 1,
      press: "Redy",
    }],
  });
  assert.deepEqual(logs.map(({ tick, text }) => [tick, text]), [[2, "seat 1"]]);
  assert.match(warnings.join("\n"), /player 0 cannot press "Ready" at tick 3.*\n.*"Redy".*Did you mean "Ready"/);
});

Deno.test("a faulty scenario is refused with the key at fault and how to fix it", async () => {
  const cases: [object, RegExp][] = [
    [{ ticks: undefined, tick: 5 }, /ticks is missing.*Did you mean "ticks"/],
    [{ ticks: 216_001 }, /ticks must be at most 216000/],
    [{ version: 2, ticks: "1 s" }, /^The scenario has version 2, but .* only version 1. Update Rockpool.$/],
    [{ mods: ["galeon"] }, /"galeon" is not a bundled mod.*Did you mean "galleon"/],
    [{ map: "flatt" }, /Did you mean "flat"/],
    [{ players: [{ x: 1 }] }, /players\[0\] needs both x and y/],
    [{ inputs: [{ tick: 0, player: 0, hold: [] }] }, /inputs\[0\]\.player is 0, but there are 0 players/],
    [{ players: [{}], inputs: [{ tick: 0, player: 0, hold: ["fier"] }] }, /Did you mean "fire"/],
    [{ players: [{}], inputs: [{ tick: 0, player: 0, hld: ["fire"] }] }, /needs hold or press.*Did you mean "hold"/],
    [{ players: [{}], expect: { survivors: [1] } }, /expect\.survivors names player 1/],
    [{ expect: [] }, /expect must be an object/],
    [{ expect: { kills: [{ tick: [1, 5] }] } }, /expect\.kills\[0\]\.tick must be .*"min"/],
    [{ expect: { kills: [[1, 0]] } }, /expect\.kills\[0\] must be an object/],
    [{ settings: [] }, /settings must be an object/],
  ];
  for (const [scenario, message] of cases) await refuses(runScenario({ ticks: 1, ...scenario }), message);
});

Deno.test("a file from a Windows editor, with comments, gives the same match", async () => {
  const text = '{\r\n  // Café\r\n  "ticks": 30, "players": [{ "x": 9, "y": 9 },],\r\n}';
  const utf16 = new Uint8Array(Uint16Array.from(`\ufeff${text}`, (it) => it.charCodeAt(0)).buffer);
  using home = scratchFolder({ "bom.json": `\ufeff${text}`, "utf16.json": utf16 });
  const { hash } = await runScenario({ ticks: 30, players: [{ x: 9, y: 9 }] });
  for (const name of ["bom.json", "utf16.json"]) {
    assert.equal((await runScenarioFile(join(home.path, name))).hash, hash);
  }
});

Deno.test("a mod's text cannot send terminal escapes, or look like part of the summary", async () => {
  const report = await simulate({
    loud: `import { defineMod } from "@rockpool/sdk"; export default defineMod(() => console.log("\\x1b[2J\\nKills"));`,
  });
  assert.match(formatReport(report), /loud: \\u001b\[2J\n {4}Kills/);
});
