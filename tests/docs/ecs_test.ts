import assert from "node:assert/strict";
import { projectPath } from "../../runtime/files/mod.ts";
import { blocksOf } from "../support/doc_examples.ts";
import { denoCommand, outputOf, scratchFolder } from "../support/tasks.ts";

Deno.test("the examples in docs/ecs.md are well typed, and what they assert holds", async () => {
  const blocks = blocksOf("ecs.md").filter(({ language }) => language === "ts");
  using folder = scratchFolder({
    "page.ts": [...blocks.map(({ code }) => code), 'console.log("reached the end");'].join("\n"),
  });
  const args = ["run", "--check", "--quiet", "--config", projectPath("deno.json"), "page.ts"];
  assert.deepEqual(await outputOf(denoCommand(folder.path, args)), { code: 0, out: "reached the end\n", err: "" });
  assert.ok(blocks.length >= 10);
});
