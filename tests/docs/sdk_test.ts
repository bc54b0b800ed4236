import assert from "node:assert/strict";
import { projectPath } from "../../runtime/files/mod.ts";
import { denoCommand, outputOf } from "../support/tasks.ts";

const doc = (flag: string) => outputOf(denoCommand(projectPath(), ["doc", flag, "sdk/mod.ts"]));

interface Member {
  name: string;
  kind?: string;
}

interface Export {
  name: string;
  declarations: { def: { methods?: Member[] } }[];
}

Deno.test("the SDK passes deno doc --lint", async () => {
  const { code, err } = await doc("--lint");
  assert.equal(code, 0, err);
});

Deno.test("docs/sdk.md names every export of the SDK, and nothing that is gone", async () => {
  const [{ symbols }] = Object.values<{ symbols: Export[] }>(JSON.parse((await doc("--json")).out).nodes);
  const page = Deno.readTextFileSync(projectPath("docs/sdk.md"));
  const namesIn = (text: string) => [...text.matchAll(/`(\w+)`/g)].map(([, name]) => name);
  const named = new Set(namesIn(page));
  const exported = symbols.map(({ name }) => name);
  assert.ok(exported.length > 100);
  assert.deepEqual(exported.filter((name) => !named.has(name)), [], "these need a row in docs/sdk.md");

  const listed = [...page.matchAll(/^\|([^|]*)\|/gm)].flatMap(([, firstColumn]) => namesIn(firstColumn));
  assert.deepEqual(listed.filter((name) => !exported.includes(name)), [], "the SDK does not export these");

  for (const type of ["Mod", "Commands", "EntityCommands", "WorldAccess", "Query", "Physics", "MapInfo", "Random"]) {
    const { methods } = symbols.find(({ name }) => name === type)!.declarations[0].def;
    const missing = methods!.filter(({ name, kind }) => kind === "method" && !named.has(name));
    assert.deepEqual(missing.map(({ name }) => name), [], `docs/sdk.md lacks these methods of ${type}`);
  }
});
