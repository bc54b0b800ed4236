import assert from "node:assert/strict";
import { join } from "node:path";
import { projectPath } from "../../runtime/files/mod.ts";
import { SCENARIO, testScenario } from "../../runtime/headless/mod.ts";
import { createMod } from "../../runtime/workbench/scaffold.ts";
import { assertShows, blocksOf } from "../support/doc_examples.ts";
import { denoCommand, outputOf, scratchFolder } from "../support/tasks.ts";

const [example, failure, fromCode, ...untested] = blocksOf("scenarios.md").map(({ code }) => code);

Deno.test("the example in docs/scenarios.md passes, and without the duck it fails as shown", async () => {
  assert.deepEqual(untested, []);
  const scenario = JSON.parse(example);
  await testScenario(scenario);
  await assert.rejects(testScenario({ ...scenario, inputs: scenario.inputs.slice(1) }), ({ message }: Error) => {
    assertShows(message, failure);
    return true;
  });
});

Deno.test("its Deno.test runs from a mod's folder, with the command that it gives", async () => {
  using home = scratchFolder();
  await createMod(join(home.path, "urchins"), "environmental");
  home.write("urchins/owner_test.ts", fromCode);
  // Deno would type-check the whole of Rockpool again for each new folder.
  const args = ["test", "--no-check", "-A", "--config", "deno.json", join(home.path, "urchins")];
  const { code, out, err } = await outputOf(denoCommand(projectPath(), args));
  assert.equal(code, 0, out + err);
  assert.match(out, /3 passed/);
});

Deno.test("it has a row for every key of a scenario", () => {
  const page = Deno.readTextFileSync(projectPath("docs/scenarios.md"));
  assert.deepEqual(Object.keys(SCENARIO.entries).filter((key) => !page.includes(`\n| \`${key}\``)), []);
});
