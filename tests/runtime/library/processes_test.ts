/** Tests that the data folder stays consistent when processes share it or are killed. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { projectPath } from "../../../runtime/files/mod.ts";
import { installedModFolders } from "../../../runtime/library/mod.ts";
import { install, listing, mod, TempHome } from "./fixtures.ts";

const DIALS = mod("dials", {
  settings: Object.fromEntries(["x", "y", "z"].map((name) => [name, { type: "number", default: 0 }])),
});

/** Resolves to the last step that the process finished. With `killAfter`, it is killed that many ms after step 2. */
async function work(home: TempHome, args: (string | number)[], killAfter?: number) {
  const script = projectPath("tests/runtime/library/busy_process.ts");
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", script, home.data, ...args.map(String)],
    cwd: projectPath(),
    stdout: "piped",
  }).spawn();
  let printed = "";
  let killing;
  for await (const text of child.stdout.pipeThrough(new TextDecoderStream())) {
    printed += text;
    if (killAfter !== undefined && printed.split("\n").length > 2) {
      killing ??= sleep(killAfter).then(() => child.kill("SIGKILL"));
    }
  }
  await killing;
  assert.equal((await child.status).success, killAfter === undefined);
  return Number(printed.trim().split("\n").at(-1));
}

Deno.test("a kill during an install or a save leaves the old state or the new, whole", async () => {
  using home = new TempHome();
  await install(home.open(), DIALS);
  for (const [round, delay] of [0, 5, 13, 29].entries()) {
    const range = [round * 10_000 + 1, round * 10_000 + 9999];
    const [installs, saves] = await Promise.all([
      work(home, ["install", "m", ...range], delay),
      work(home, ["save", "x", ...range], delay),
    ]);

    const library = home.open();
    const version = listing(library, "m-a").version!;
    const step = Number(version.split(".")[2]);
    assert.ok([installs, installs + 1].includes(step), `${step} after ${installs}`);
    assert.equal(listing(library, "m-b").version, version);
    for (const folder of installedModFolders(home.data).filter((folder) => !folder.endsWith("dials"))) {
      for (let n = 0; n < 6; n++) assert.equal(Deno.readTextFileSync(join(folder, `art/${n}.png`)), `${step}`);
    }
    for (const value of [library.packManager.pack().settings.dials.x, library.openStorage(["dials"]).initial.dials.x]) {
      assert.ok([saves, saves + 1].includes(value as number), `${value} after ${saves}`);
    }
    assert.deepEqual(library.packManager.view().warnings, []);
  }
  // No lock is left held, and the next change clears away what the kills left.
  for (const id of ["m-a", "m-b", "dials"]) await home.open().remove(id);
  assert.deepEqual(home.files("data/installed"), []);
});

Deno.test("processes that change one library at once lose none of each other's changes", async () => {
  using home = new TempHome();
  const library = home.open();
  await install(library, DIALS);
  const savers = ["x", "y", "z"].map((name) => work(home, ["save", name, 1, 40]));
  await Promise.all([...savers, work(home, ["install", "p", 1, 8]), work(home, ["install", "q", 1, 8])]);
  assert.deepEqual(library.packManager.pack().settings.dials, { x: 40, y: 40, z: 40 });
  assert.deepEqual(home.files("data/packs"), ["data/packs/my-classic.json"]);
  assert.equal(Object.keys(library.openStorage(["dials"]).initial.dials).length, 3 * 41);
  assert.deepEqual(["p-a", "p-b", "q-a", "q-b"].map((id) => listing(library, id).version), Array(4).fill("1.0.8"));
});
