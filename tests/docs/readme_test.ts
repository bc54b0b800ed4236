import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { projectPath } from "../../runtime/files/mod.ts";
import { assertWellTyped, blocksOf } from "../support/doc_examples.ts";
import { simulate, withMods } from "../support/mods.ts";

Deno.test("the README's weapon is well typed, and kills", async () => {
  const hail = blocksOf("../README.md").find(({ language }) => language === "ts")!.code;
  await withMods({ hail }, ([folder]) => assertWellTyped(folder));
  const { kills, warnings, logs } = await simulate({ hail }, {
    ticks: 240,
    seed: 1,
    players: [{ holding: "hail/hail" }, {}],
    inputs: [{ tick: 0, player: 0, hold: ["fire"] }],
  });
  assert.deepEqual([kills.map(({ player, weapon }) => [player, weapon]), warnings, logs], [[[1, "hail/hail"]], [], []]);
});

Deno.test("every link in the manual leads to a file and heading, and the README lists every page", () => {
  const pages = [...Deno.readDirSync(projectPath("docs"))].map(({ name }) => `docs/${name}`).filter((it) =>
    it.endsWith(".md")
  );
  const textOf = (page: string) => Deno.readTextFileSync(projectPath(page)).replace(/^```.*?^```$/gms, "");
  const anchorsOf = (page: string) =>
    [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-")
    );
  const broken = ["README.md", "CONTRIBUTING.md", ...pages].flatMap((page) =>
    [...textOf(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(projectPath(target)) || (anchor && !anchorsOf(target).includes(anchor));
    }).map(([link]) => `${page}: ${link}`)
  );
  assert.deepEqual([broken, pages.filter((page) => !textOf("README.md").includes(`(${page})`))], [[], []]);
});
