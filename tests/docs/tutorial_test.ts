import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { projectPath } from "../../runtime/files/mod.ts";
import { applyDiff, assertShows, blocksOf } from "../support/doc_examples.ts";
import { denoCommand, outputOf, scratchFolder, serve } from "../support/tasks.ts";

const ULID = /\b[0-7][0-9A-HJKMNP-TV-Z]{25}\b/;

Deno.test("docs/tutorial.md works word for word, in a fresh copy of the repository", async () => {
  using home = scratchFolder();
  const clone = join(home.path, "rockpool");
  for (const { name } of Deno.readDirSync(projectPath())) {
    if (![".git", "node_modules"].includes(name)) cpSync(projectPath(name), join(clone, name), { recursive: true });
  }
  await using servers = new AsyncDisposableStack();
  const typed: string[] = [];
  let server: Awaited<ReturnType<typeof serve>> | undefined;
  let [file, output, freshId] = ["", "", ""];

  const blocks = blocksOf("tutorial.md");
  for (const [index, { prose, language, code }] of blocks.entries()) {
    if (prose.includes("Ctrl-C")) assert.equal(await server!.stop(), 0, server!.printed());
    file = [...prose.matchAll(/`(main\.ts|scenario\.json)`/g)].at(-1)?.[1] ?? file;
    if (language === "text") assertShows(output, code);
    else if (language === "diff") {
      home.write(`urchins/${file}`, applyDiff(home.read(`urchins/${file}`), code.replace(ULID, freshId)));
    } else {
      for (const line of code.trim().split("\n")) {
        const [program, ...args] = line.split(" ");
        assert.deepEqual([language, program], ["sh", "deno"]);
        typed.push(args[2] ?? args[1]);
        if (/ (dev|start)\b/.test(line)) {
          // The one departure from the page, since its port may be in use.
          server = servers.use(await serve(denoCommand(clone, [...args, "--port", "0"])));
          const icon = await fetch(new URL("/assets/urchins:icon.svg", server.url));
          assert.equal(await icon.text(), home.read("urchins/icon.svg"));
          continue;
        }
        const { code: status, out, err } = await outputOf(denoCommand(clone, args));
        output = out + err;
        assert.equal(status, /^(error|FAIL)/.test(blocks[index + 1]?.code ?? "") ? 1 : 0, `${line}\n${output}`);
        if (args[2] === "ulid") freshId = out.trim();
      }
    }
  }
  assert.deepEqual(typed, ["new", "dev", "ulid", "check", "check", "test", "test", "pack", "install", "start"]);
  assert.doesNotMatch(server!.printed(), /error|warning/);
});
