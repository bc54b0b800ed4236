// Installs the working tree with npm, as a user would, and uses it from the folder that it was installed in.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { cpSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { loadMods } from "../../mod.ts";
import manifest from "../../package.json" with { type: "json" };
import { projectPath } from "../../runtime/files/mod.ts";
import { bundledMods, prepareMods } from "../../runtime/mods/mod.ts";
import { denoCommand, outputOf, scratchFolder, serve } from "../support/tasks.ts";

const PACKAGE = "node_modules/@rockpool/rockpool";
const ON_WINDOWS = Deno.build.os === "windows";

const EMBEDDER = `
  import { loadMods, read } from "@rockpool/rockpool";
  import { Fish } from "@rockpool/rockpool/sdk";
  const match = (await loadMods(["musket"])).startMatch({ map: "shipwreck", players: [{ bot: true }, {}] });
  for (let tick = 0; tick < 200; tick++) match.step([[], ["left"]]);
  // @ts-expect-error The declarations must be real ones.
  const lives: string[] = match.world.query(read(Fish)).map(([fish]) => fish.lives);
  const { prepareMods, bundledMods } = await import(String("./${PACKAGE}/runtime/mods/mod.js"));
  const [{ code }] = (await prepareMods(bundledMods().slice(0, 1))).ready;
  console.log(JSON.stringify({ lives, hash: match.world.hash(), code }));
`;

async function succeed(command: Deno.Command) {
  const { code, out, err } = await outputOf(command);
  assert.equal(code, 0, out + err);
  return out;
}

function run(cwd: string, program: string, ...args: string[]) {
  return succeed(new Deno.Command(program, { args, cwd }));
}

/** Every path in a folder, with its time of change and a digest of its contents. */
function fingerprint(folder: string) {
  return readdirSync(folder, { recursive: true, encoding: "utf8" }).concat(".").sort().map((name) => {
    const { isFile, mtime } = Deno.lstatSync(join(folder, name));
    return [name, mtime, isFile && createHash("sha256").update(Deno.readFileSync(join(folder, name))).digest("hex")];
  });
}

async function installAndUse(t: Deno.TestContext, source: string) {
  using root = scratchFolder({ "my games, 2/package.json": { type: "module" }, "my games, 2/embedder.ts": EMBEDDER });
  const home = join(root.path, "my games, 2");
  await run(home, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);
  const before = fingerprint(join(home, PACKAGE));
  const data = join(root.path, "data");
  const env = { INIT_CWD: home, NO_COLOR: "1", XDG_DATA_HOME: data, XDG_CACHE_HOME: data, APPDATA: data };
  const bin = join(home, "node_modules/.bin", ON_WINDOWS ? "rockpool.cmd" : "rockpool");
  const rockpool = (...args: string[]) =>
    new Deno.Command(bin, { args, cwd: home, env, stdin: "null", stdout: "piped", stderr: "piped" });

  await t.step("no tests or test tools come with it", () => {
    for (const path of [`${PACKAGE}/tests`, "node_modules/playwright-core", "node_modules/bitecs"]) {
      assert.equal(existsSync(join(home, path)), false, path);
    }
  });

  await t.step("it serves the game", async () => {
    await using server = await serve(rockpool("start", "--port", "0"));
    const get = async (path: string) => {
      const response = await fetch(new URL(path, server.url));
      assert.equal(response.status, 200, path);
      return await response.text();
    };
    assert.equal(await get("/healthz"), "ok");
    assert.match(await get("/"), /\/client\/main\.js/);
    const script = await get("/client/main.js");
    assert.match(script, /^import\b.*"\.\/chunk-/);
    assert.doesNotMatch(script, /React\.createElement/);
    assert.match(await get("/client/main.css"), /\.woff2/);
    assert.match(await get("/assets/galleon%3Aicon.svg"), /<svg/);
    assert.equal(await server.stop(), 0, server.printed());
  });

  await t.step("it makes, tests, packs and plays a mod", async () => {
    assert.match(await succeed(rockpool("mod", "new", "urchins")), /npx rockpool mod dev urchins/);
    assert.match(await succeed(rockpool("mod", "test", "urchins")), /1 passed, 0 failed/);
    const mistake = `
      import { query, read, Transform } from "@rockpool/sdk";
      export const faulty = defineMod((mod) => mod.addSystem({ name: "x", queries: { all: query(read(Transform)) },
        run: ({ all }) => all.each((place) => { place.x = 1; }) }));`;
    root.write("typed/mod.json", { id: "typed", name: "Typed", version: "1.0.0", api: 1, main: "main.ts" });
    root.write("typed/main.ts", `import { defineMod } from "@rockpool/sdk"; ${mistake} export default faulty;`);
    const { out, err } = await outputOf(rockpool("mod", "check", "../typed"));
    assert.match(out + err, /Cannot assign to 'x' because it is a read-only property.*Found 1 error/s);
    // Packing checks the types first. This goes through the task that the new mod was given.
    await succeed(denoCommand(join(home, "urchins"), ["task", "mod", "pack"], { XDG_CACHE_HOME: data }));
    await succeed(rockpool("mod", "install", "urchins/urchins-0.1.0.zip"));
    assert.match(await succeed(rockpool("mod", "list")), /Classic.*galleon.*urchins/s);
    await using server = await serve(rockpool("mod", "dev", "urchins", "--port", "0"));
    assert.match(await (await fetch(new URL("/assets/urchins%3Aicon.svg", server.url))).text(), /<svg/);
  });

  await t.step("it runs a scenario, and passes on a failure's status", async () => {
    const report = JSON.parse(await succeed(rockpool("sim", "urchins/scenario.json", "--json")));
    assert.equal(report.kills[0].weapon, "urchins/urchins");
    assert.equal((await outputOf(rockpool("sim", "nowhere.json"))).code, 2);
  });

  await t.step("a program can embed it, with types, and it plays as a clone does", async () => {
    const seen = JSON.parse(await succeed(denoCommand(home, ["run", "--check", "-A", "embedder.ts"], env)));
    const match = (await loadMods(["musket"])).startMatch({ map: "shipwreck", players: [{ bot: true }, {}] });
    for (let tick = 0; tick < 200; tick++) match.step([[], ["left"]]);
    assert.deepEqual([seen.lives.length, seen.hash], [2, match.world.hash()]);
    // A replay names each mod by a digest of this.
    assert.ok(seen.code === (await prepareMods(bundledMods().slice(0, 1))).ready[0].code, "The mod's code differs.");
  });

  await t.step("it wrote nothing into its own folder", () => {
    assert.deepEqual(fingerprint(join(home, PACKAGE)), before);
  });
}

Deno.test("the tarball of deno pack", async (t) => {
  using folder = scratchFolder();
  const tarball = join(folder.path, "rockpool.tgz");
  await succeed(denoCommand(projectPath(), ["pack", "--quiet", "--allow-dirty", "--output", tarball]));
  await installAndUse(t, tarball);
});

Deno.test("an install from a git URL", async (t) => {
  using repository = scratchFolder();
  for (const path of [...manifest.files.filter((it) => it !== "mod.*"), "mod.ts", "LICENSE", ".gitignore"]) {
    cpSync(projectPath(path), join(repository.path, path), { recursive: true });
  }
  for (const name of ["package.json", "deno.json", "deno.lock"]) {
    repository.write(name, Deno.readFileSync(projectPath(name)));
  }
  const git = (...args: string[]) =>
    run(repository.path, "git", "-c", "user.name=test", "-c", "user.email=test@localhost", ...args);
  await git("init");
  await git("add", ".");
  await git("commit", "--no-gpg-sign", "--message", "The working tree");
  await installAndUse(t, `git+${pathToFileURL(repository.path)}`);
});
