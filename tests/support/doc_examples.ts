/** Extracts the code blocks of the manual's pages, and checks them against the product. */
import assert from "node:assert/strict";
import { projectPath } from "../../runtime/files/mod.ts";
import { openProject } from "../../runtime/workbench/mod.ts";
import { checkCode } from "../../runtime/workbench/type_check.ts";

/** The fenced blocks of a page under docs/, each with its section's heading and the prose since the block before. */
export function blocksOf(page: string) {
  const text = Deno.readTextFileSync(projectPath("docs", page)).replaceAll("\r\n", "\n");
  let heading = "";
  return [...text.matchAll(/(.*?)^```(\w*)\n(.*?)^```$/gms)].map(([, prose, language, code]) => {
    heading = [...prose.matchAll(/^#+ (.*)/gm)].at(-1)?.[1] ?? heading;
    return { heading, prose, language, code };
  });
}

/** Type-checks a mod as `mod check` does, and the assets that it names. */
export async function assertWellTyped(folder: string) {
  using cleanUp = new DisposableStack();
  assert.deepEqual(checkCode(await openProject(folder, {}, cleanUp)), []);
}

/** Asserts that output has the lines that a page shows, together and in order. In them, "…" stands for any text. */
export function assertShows(output: string, shown: string) {
  assert.match(output, new RegExp(shown.trimEnd().split("…").map(RegExp.escape).join(".*")));
}

/** Makes an edit as a reader would: by finding the lines around it, which must be in the file exactly once. */
export function applyDiff(text: string, diff: string) {
  const side = (other: string) =>
    diff.split("\n").slice(0, -1).filter((line) => !line.startsWith(other)).map((line) => `${line.slice(1)}\n`).join(
      "",
    );
  const parts = `\n${text}`.split(`\n${side("+")}`);
  assert.equal(parts.length, 2, `These lines are not in the file exactly once:\n${side("+")}`);
  return parts.join(`\n${side("-")}`).slice(1);
}
