/** Checks that the project's own mods get no warning: the bundled ones, the examples, the templates and the manual's. */
import assert from "node:assert/strict";
import { globSync } from "node:fs";
import { dirname } from "node:path";
import { ModHost } from "../../runtime/bridge/mod.ts";
import { projectPath } from "../../runtime/files/mod.ts";
import { loadMap } from "../../runtime/maps/mod.ts";
import { maskOf } from "../../engine/protocol/buttons.ts";
import { MAX_PLAYERS } from "../../engine/protocol/room.ts";
import { openProject } from "../../runtime/workbench/mod.ts";
import { checkForMistakes } from "../../runtime/workbench/type_check.ts";
import { blocksOf } from "../support/doc_examples.ts";
import { withMods } from "../support/mods.ts";

const foldersIn = (pattern: string) =>
  globSync(`${pattern}/mod.json`, { cwd: projectPath() }).sort().map((path) => projectPath(dirname(path)));

/** Every mod in the manual that needs only its main.ts, by an id that is made from its page. */
const DOC_MODS = Object.fromEntries(
  globSync("*.md", { cwd: projectPath("docs") }).sort().flatMap((page) =>
    blocksOf(page).filter(({ language, code }) => language === "ts" && /^export default defineMod/m.test(code))
      .filter(({ code }) => !code.includes("settings."))
      .map(({ code }, index) => [`${page.replace(".md", "")}-${index}`, code])
  ),
);

/** Plays bot matches in which each of the mods' weapons is fired at least once, and asserts that nothing is wrong. */
async function assertSilent(folders: string[]) {
  const problems: string[] = [];
  const host = await ModHost.load(folders, {
    onLog: ({ mod, level, text }) => (level === "warn" || level === "error") && problems.push(`${mod}: ${text}`),
    onStop: ({ reason }) => problems.push(reason),
  });
  assert.deepEqual(host.states().filter(({ state }) => state !== "running"), []);
  const { map } = loadMap("shipwreck", { from: ".", mods: [] });
  const setup = { map, seed: 1, rules: { countdown: 0, endless: true } };
  const weapons = host.startMatch({ ...setup, players: [] }).items().map(({ id }) => id);
  let kills = 0;
  // The first match outlasts the longest time that the game waits before it warns.
  let ticks = 620;
  do {
    // Half the seats fire a given weapon at once. The others are bots.
    const armed = weapons.splice(0, MAX_PLAYERS / 2).map((holding) => ({ holding }));
    const bots = armed.map(({ holding }) => ({ holding, bot: "hard" as const }));
    const match = host.startMatch({ ...setup, players: [...armed, ...bots] });
    for (let tick = 0; tick < ticks; tick++) match.step(armed.map(() => tick % 60 === 5 ? maskOf("fire") : 0));
    problems.push(...match.warnings.filter((warning) => !warning.startsWith("The map asks for")));
    kills += match.kills.length;
    ticks = 240;
  } while (weapons.length > 0);
  assert.deepEqual(problems, []);
  assert.ok(kills > 0);
}

Deno.test("the bundled mods, the examples and the templates are silent in bot matches", async () => {
  await assertSilent([...foldersIn("mods/*"), ...foldersIn("examples/*")]);
  // They all have the same id.
  for (const template of foldersIn("runtime/workbench/templates/*")) {
    await assertSilent([template, projectPath("mods/musket")]);
  }
});

Deno.test("the manual's mods are silent in bot matches", () => {
  assert.ok(Object.keys(DOC_MODS).length > 15);
  return withMods(DOC_MODS, (folders) => assertSilent(folders));
});

Deno.test("the source of all those mods has no likely mistake", () => {
  // One mod that holds them all, since the compiler is slow to start.
  const own = globSync("{mods,examples,runtime/workbench/templates}/*/*.ts", { cwd: projectPath() })
    .map((path) => [path.replaceAll("\\", "/"), Deno.readTextFileSync(projectPath(path))]);
  const files = Object.fromEntries([...own, ...Object.entries(DOC_MODS).map(([id, code]) => [`${id}.ts`, code])]);
  const main = Object.keys(files).map((path) => `import "./${path}";`).join("\n");
  return withMods(
    { all: { ...files, "main.ts": `${main}\nimport { ticks } from "@rockpool/sdk"; ticks(1);` } },
    async ([folder]) => {
      using cleanUp = new DisposableStack();
      const problems = checkForMistakes(await openProject(folder, {}, cleanUp));
      // The one in main.ts shows that mistakes are found.
      assert.deepEqual(problems.map(({ place }) => place!.path), ["main.ts"]);
    },
  );
});
