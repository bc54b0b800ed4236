/** Runs the ECS conformance cases twice: on a native `World`, and inside a sandboxed mod. */
import assert from "node:assert/strict";
import { World } from "../../../mod.ts";
import { type LogEntry, ModHost } from "../../../runtime/bridge/mod.ts";
import { Transform } from "../../../sdk/mod.ts";
import { withMods } from "../../support/mods.ts";
import { CASES } from "./conformance/all.ts";
import { addCaseRunner, type ConformanceCase } from "./conformance/harness.ts";

const MAX_TICKS = 100;

/** Steps the world until the case is done, and asserts all that it reported. */
function runCase(world: World, { warnings: expected = [] }: ConformanceCase, reports: string[], warnings: string[]) {
  while (reports.at(-1) !== '"done"' && world.time.tick < MAX_TICKS) world.step();
  const checks = reports.map((report) => JSON.parse(report));
  assert.equal(warnings.length, expected.length, warnings.join("\n"));
  for (const { actual, expected } of checks) assert.deepEqual(actual, expected);
  assert.equal(checks.pop(), "done");
  assert.ok(checks.length > 0);
  expected.forEach((pattern, index) => assert.match(warnings[index], pattern));
}

Deno.test("the conformance suite covers all 34 rules", () => {
  const covered = CASES.flatMap(({ name }) => {
    const [, first, last = first] = /^rules? (\d+)(?:-(\d+))?/.exec(name) ?? [];
    return first ? Array.from({ length: +last - +first + 1 }, (_, index) => +first + index) : [];
  });
  assert.deepEqual([...new Set(covered)].sort((a, b) => a - b), Array.from({ length: 34 }, (_, index) => index + 1));
});

Deno.test("conformance, natively", async (t) => {
  for (const each of CASES) {
    await t.step(each.name, () => {
      const [reports, warnings]: string[][] = [[], []];
      const world = new World({ onWarning: (message) => warnings.push(message) });
      addCaseRunner(world, each, (message) => reports.push(JSON.stringify(message)));
      runCase(world, each, reports, warnings);
    });
  }
});

Deno.test("conformance, inside a sandboxed mod", async (t) => {
  const folder = new URL("conformance/", import.meta.url);
  const files = [...Deno.readDirSync(folder)].map(({ name }) => [name, Deno.readTextFileSync(new URL(name, folder))]);
  let [reports, warnings]: string[][] = [[], []];
  const onLog = ({ level, text }: LogEntry) => (level === "info" ? reports : warnings).push(text);
  const mods = await withMods(
    { suite: Object.fromEntries(files) },
    (folders) => ModHost.load(folders, { onLog, onStop: ({ reason }) => warnings.push(reason) }),
  );
  assert.deepEqual(mods.states(), [{ id: "suite", state: "running" }]);
  for (const [index, each] of CASES.entries()) {
    await t.step(each.name, () => {
      [reports, warnings] = [[], []];
      const world = new World();
      world.spawn(Transform({ x: index }));
      mods.install(world);
      runCase(world, each, reports, warnings);
    });
  }
});
