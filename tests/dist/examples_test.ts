import assert from "node:assert/strict";
import { projectPath } from "../../runtime/files/mod.ts";
import { assertShows, blocksOf } from "../support/doc_examples.ts";
import { denoCommand, outputOf, scratchFolder, serve } from "../support/tasks.ts";

const EXAMPLES: Record<string, (command: (...flags: string[]) => Deno.Command) => Promise<void>> = {
  async "ecs_alone.ts"(command) {
    const { out, err } = await outputOf(command());
    assert.match(out, /^first: ([1-9]\d+ fish are left, hash \w+)\nagain: \1\n$/, err);
  },
  async "headless_match.ts"(command) {
    const { out, err } = await outputOf(command("--allow-read", "--allow-env", "--allow-run"));
    assertShows(out + err, "Player 0 won with musket/musket on tick …");
  },
  async "server.ts"(command) {
    await using server = await serve(command("--allow-read", "--allow-env", "--allow-run", "--allow-net=127.0.0.1"));
    assert.match(await (await fetch(new URL("/assets/anchor-drop%3Aanchor.svg", server.url))).text(), /<svg/);
    assert.equal(await server.stop(), 0, server.printed());
  },
};

for (const { name } of [...Deno.readDirSync(projectPath("examples"))].filter(({ name }) => name.endsWith(".ts"))) {
  Deno.test(`examples/${name} runs from any folder`, async () => {
    assert.ok(name in EXAMPLES, "Say here what this example should do.");
    using folder = scratchFolder();
    const path = projectPath("examples", name);
    await EXAMPLES[name]((...flags) => denoCommand(folder.path, ["run", "--no-prompt", ...flags, path]));
  });
}

Deno.test("docs/embedding.md shows the examples as they are", () => {
  const shown = blocksOf("embedding.md").map(({ code }) => code);
  for (const name of ["server.ts", "headless_match.ts"]) {
    assert.ok(shown.includes(Deno.readTextFileSync(projectPath("examples", name)).replace(/^\/\/.*\n/, "")), name);
  }
});
