/** Tests how a scenario's `expect` is compared with its outcome. */
import assert from "node:assert/strict";
import { compare, formatMismatches } from "../../../runtime/headless/compare.ts";
import { loadScenario, type Scenario, testScenario } from "../../../runtime/headless/mod.ts";
import type { ScenarioOutcome } from "../../../runtime/headless/report.ts";
import { withMods } from "../../support/mods.ts";

const OUTCOME: ScenarioOutcome = {
  report: {
    ticks: 100,
    hash: "",
    map: { width: 960, height: 480, spawns: 4 },
    players: [
      { x: 100.3, y: 421, alive: true, holding: "a/gun" },
      { x: 0, y: 0, alive: false, holding: null },
      { x: 0, y: 0, alive: false, holding: null },
    ],
    kills: [{ tick: 10, player: 1, by: 0, weapon: "a/gun" }, { tick: 50, player: 2, by: null, weapon: "fall" }],
    logs: [{ tick: 10, mod: "a", level: "info", text: "bang 1" }, {
      tick: 20,
      mod: "a",
      level: "info",
      text: "bang 2",
    }],
    mods: [{ id: "a", state: "running" }],
    warnings: [],
    tickMs: { median: 0, p99: 0, max: 0 },
  },
  winner: 0,
  storage: { a: { best: { time: 3, by: "x" } } },
};

function mismatchText(expect: Scenario["expect"], outcome = OUTCOME) {
  const { scenario } = loadScenario({ ticks: 1, players: [{}, {}, {}], expect });
  return formatMismatches(compare(scenario.expect, outcome));
}

Deno.test("expectations that hold give no mismatch", () => {
  const holding: Scenario["expect"][] = [
    {},
    { kills: [{ player: 2, by: null, weapon: "fall", tick: 50 }, { player: 1, by: 0, tick: { min: 10, max: 10 } }] },
    // `{}` matches the first kill, and must be moved to the second so that `{ player: 1 }` can match.
    { kills: [{}, { player: 1 }] },
    { survivors: [0], winner: 0 },
    { players: [{ player: 0, x: 100, y: { min: 400 }, holding: "a/gun" }, { player: 1, holding: null }] },
    {
      logs: ["bang", { text: "bang", count: 2 }, { text: "boom", count: 0 }, { mod: "a", tick: { min: 15 }, count: 1 }],
    },
    { storage: { a: { best: { by: "x", time: 3 } } }, mods: { a: "running" }, warnings: [] },
  ];
  for (const expect of holding) assert.equal(mismatchText(expect), "", JSON.stringify(expect));
});

Deno.test("each part of a kill counts, and so does a kill that was not expected", () => {
  const fall = { player: 2 };
  for (
    const kill of [{ player: 0 }, { by: null }, { by: 1 }, { weapon: "a/gu" }, { tick: 11 }, { tick: { max: 9 } }, fall]
  ) {
    assert.match(mismatchText({ kills: [kill, fall] }), /^kills\n/, JSON.stringify(kill));
  }
  assert.equal(
    mismatchText({ kills: [{ player: 1, tick: { min: 5, max: 9 } }] }),
    `kills
  expected  player 1 dies (tick: 5 to 9)
  actual    player 1 dies of a/gun by player 0 (tick: 10)
            player 2 dies of fall by nobody (tick: 50)`,
  );
});

Deno.test("the other mismatches show expected against actual", () => {
  const cases: [Scenario["expect"], string][] = [
    [{ kills: [] }, "kills expected none actual player 1 dies"],
    [{ survivors: [] }, "survivors expected nobody actual player 0"],
    [{ winner: null }, "winner expected a draw actual player 0"],
    [
      { players: [{ player: 0, x: 101 }] },
      "expected player 0 (x: 101) actual player 0 (x: 100.3) (y: 421) holding a/gun",
    ],
    [{ players: [{ player: 0, holding: null }] }, "expected player 0 holding nothing"],
    [{ logs: ["boom"] }, 'expected at least 1 line with "boom" actual none among: tick 10, a: bang 1'],
    [{ logs: [{ text: "bang", count: 1 }] }, 'expected 1 line with "bang" actual 2: tick 10'],
    [{ storage: { a: { best: 3 } } }, 'expected "best" of a is 3 actual "best" of a is {"time":3,"by":"x"}'],
    [{ storage: { b: { best: null } } }, '"best" of b is not stored'],
    [{ mods: { a: "stopped" } }, 'expected "a" is stopped actual "a" is running'],
    [{ mods: { b: "refused" } }, '"b" is not in the scenario'],
    [{ warnings: ["late"] }, 'warnings expected "late" actual none'],
  ];
  for (const [expect, shown] of cases) {
    assert.ok(mismatchText(expect).replace(/\s+/g, " ").includes(shown), mismatchText(expect));
  }
  assert.match(mismatchText({ winner: null }, { ...OUTCOME, winner: undefined }), /the round goes on/);
});

Deno.test("a misspelt expectation fails, rather than being ignored", async () => {
  for (const expect of [{ kils: [] }, { logs: [{ txt: "a", count: 0 }] }, { players: [{ player: 0, x: { mn: 1 } }] }]) {
    await assert.rejects(testScenario({ ticks: 1, players: [{}], expect: expect as object }), /is unknown/);
  }
});

Deno.test("a throw, a stop or a refusal fails a test unless it is expected", () => {
  const throwing = (when: string) =>
    `import { defineMod } from "@rockpool/sdk";
    export default defineMod((mod) => mod.addSystem({ name: "s", run({ time }) { if (${when}) throw new Error("oops"); } }));`;
  return withMods({ once: throwing("time.tick === 1"), always: throwing("true"), broken: "(" }, async (_, root) => {
    const run = (mod: string, expect = {}) => testScenario({ ticks: 9, mods: [`./${mod}`], expect }, root);
    await assert.rejects(
      run("once"),
      /expected {2}no errors or warnings\n.*tick 1, once \(error\).*oops\n +at main\.ts:2/,
    );
    await assert.rejects(run("always"), /"always" is running\n.*Stopped mod "always"/);
    await assert.rejects(run("broken"), /Cannot load mod "broken"/);
    await run("once", { logs: ["oops"] });
    await run("always", { mods: { always: "stopped" } });
    assert.equal((await run("broken", { mods: { broken: "refused" } })).ticks, 9);
  });
});

Deno.test("a stored key may have any name, at the start and in what is expected", async () => {
  const source = `import { defineMod } from "@rockpool/sdk";
    export default defineMod((mod) => mod.storage.set("prototype", mod.storage.get("constructor") + 1));`;
  await withMods({ a: source }, async (mods) => {
    const expecting = (prototype: number) =>
      testScenario({ ticks: 1, mods, storage: { a: { constructor: 1 } }, expect: { storage: { a: { prototype } } } });
    await expecting(2);
    await assert.rejects(expecting(3), /"prototype" of a is 3\n.*"prototype" of a is 2/);
  });
});
