/** Tests that each change to the data folder is all or nothing, whichever step is killed or fails. */
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { basename, join } from "node:path";
import { InputError } from "../../../engine/text/mod.ts";
import { readInstallSource } from "../../../runtime/library/archive/mod.ts";
import { installedModFolders, type Library } from "../../../runtime/library/mod.ts";
import { interceptFiles, systemError } from "./file_faults.ts";
import { mod, TempHome, zip } from "./fixtures.ts";

/** The unmet dependency skips the dry run. */
const version = (number: number) => mod("a", { version: `${number}.0.0`, dependencies: { absent: "*" } });
const UPGRADE = await readInstallSource(zip(version(2), { "pack.json": { name: "One", mods: { a: "^2" } } }), "2.zip");

const CHANGES: Record<string, (library: Library) => unknown> = {
  "upgrading a pack and its mod": (library) => library.install(UPGRADE),
  "removing a mod": (library) => library.remove("a"),
  "making a pack": ({ packManager }) => packManager.createPack("One!", { empty: true }),
  "deleting the active pack": ({ packManager }) => packManager.deletePack("one"),
  "editing a pack": ({ packManager }) => packManager.describePack("One", "Ours"),
};

function homeWithFiles() {
  const home = new TempHome();
  home.write({
    ...Object.fromEntries(Object.entries(version(1)).map(([name, it]) => [`data/installed/7-0123abcd/${name}`, it])),
    "data/library.json": { format: 1, pack: "one" },
    "data/packs/one.json": { name: "One", mods: { a: "^1" } },
    "data/packs/two.json": { name: "Two", mods: { a: "*" } },
    "data/storage/a.json": { format: 1, values: { rounds: 500 } },
  });
  cpSync(home.data, join(home.root, "original"), { recursive: true });
  return home;
}

function restore(home: TempHome) {
  Deno.removeSync(home.data, { recursive: true });
  cpSync(join(home.root, "original"), home.data, { recursive: true });
}

/** All that the next process finds in a data folder. */
function stateOf(home: TempHome, folder = "data") {
  const mods = installedModFolders(join(home.root, folder)).map((mod) => Deno.readTextFileSync(join(mod, "mod.json")));
  const files = home.files(folder).filter((path) => !path.includes("/installed/") && !path.endsWith(".part"));
  return JSON.stringify([mods, files.map((path) => [basename(path), home.read(path)])]);
}

/** Makes the change once for each of its operations, and has that operation fail. */
async function failEachStep(
  home: TempHome,
  change: (library: Library) => unknown,
  { kind, lasting }: { kind: "reads" | "writes"; lasting: boolean },
  check: (outcome: { error: unknown; operation: string }) => void,
) {
  const library = home.open();
  for (let failing = 0;; failing++) {
    restore(home);
    let [step, operation] = [0, ""];
    let error;
    try {
      using _ = interceptFiles(home.data, kind, (name) => {
        if (step++ === failing) operation = name;
        else if (!lasting || !operation) return;
        throw systemError(kind === "reads" ? "EIO" : "ENOSPC");
      });
      await change(library);
    } catch (thrown) {
      error = thrown;
    }
    if (!operation) return assert.ok(failing > 5);
    check({ error, operation });
  }
}

for (const [name, change] of Object.entries(CHANGES)) {
  Deno.test(`${name} is all or nothing under a kill, a failed write or a failed read at any step`, async () => {
    using home = homeWithFiles();
    const before = stateOf(home);
    const copies: string[] = [];
    {
      // A copy of the folder between two operations is what a kill at that moment would leave.
      using _ = interceptFiles(home.data, "writes", (operation) => {
        if (/^(open|sync)Sync/.test(operation) && !operation.endsWith(".part")) return;
        copies.push(`killed-${copies.length}`);
        cpSync(home.data, join(home.root, copies.at(-1)!), { recursive: true });
      });
      await change(home.open());
    }
    const after = stateOf(home);
    assert.notEqual(after, before);
    const outcomes = copies.map((copy) => [before, after].indexOf(stateOf(home, copy)));
    assert.match(outcomes.join(""), /^0+1*$/);

    for (const lasting of [false, true]) {
      await failEachStep(home, change, { kind: "writes", lasting }, ({ error, operation }) => {
        assert.equal(stateOf(home), error ? before : after, operation);
        if (error) assert.match(`${error}`, /^InputError: Cannot write to the data folder.* Free some space/);
      });
    }
    await failEachStep(home, change, { kind: "reads", lasting: false }, ({ error, operation }) => {
      assert.equal(stateOf(home), error ? before : after, operation);
      assert.ok(!error || error instanceof InputError, `${operation}: ${error}`);
    });
  });
}

Deno.test("storage is never saved over values that could not be read, whichever read fails", async () => {
  using home = homeWithFiles();
  const playRound = (library: Library) => {
    const storage = library.openStorage(["a"]);
    for (const _ of ["during the round", "at its end"]) {
      storage.save({ a: { rounds: Number(storage.initial.a.rounds ?? 0) + 1 } });
    }
  };
  const seen = new Set();
  await failEachStep(home, playRound, { kind: "reads", lasting: false }, ({ error }) => {
    assert.equal(error, undefined);
    seen.add(JSON.parse(home.read("data/storage/a.json")).values.rounds);
    assert.equal(JSON.parse(home.read("data/library.json")).pack, "one");
  });
  assert.deepEqual([...seen].sort(), [500, 501]);
  assert.match(home.logs.join("\n"), /storage of mod "a" was not saved. The round began without the stored values/);
});

Deno.test("storage behind a link to a disk that is not mounted is not taken for empty", () => {
  using home = homeWithFiles();
  const [disk, folder] = [join(home.root, "disk"), join(home.data, "storage")];
  Deno.renameSync(folder, `${disk}-unmounted`);
  Deno.symlinkSync(disk, folder, { type: "dir" });
  const storage = home.open().openStorage(["a"]);
  Deno.renameSync(`${disk}-unmounted`, disk);
  storage.save({ a: { rounds: 1 } });
  assert.deepEqual(home.open().openStorage(["a"]).initial.a, { rounds: 500 });
});

Deno.test("a failed change leaves another room's choice of pack, and every setting, as it was", () => {
  using home = homeWithFiles();
  const room = home.open().newPackManager();
  {
    using _ = interceptFiles(home.data, "writes", (operation) => {
      if (operation.endsWith(".part")) throw systemError("ENOSPC");
    });
    assert.throws(() => room.createPack("Three"), /Free some space/);
  }
  assert.deepEqual([room.pack().id, room.view().warnings], ["one", []]);

  room.set("galleon", "speed", 400);
  assert.throws(() => room.setAll("galleon", [["from", "the left"], ["speed", "fast"]], { reset: true }), /must be/);
  assert.deepEqual(room.pack().settings.galleon, { speed: 400 });
});

Deno.test("a journal that cannot be used is reported, and blocks changes without being carried out", () => {
  using home = homeWithFiles();
  home.write({ outside: "" });
  const journals = [
    [{ format: 1, steps: [{ delete: "../outside" }] }, /cannot be finished/],
    [{ format: 2 }, /format 2.* Update Rockpool/],
  ] as const;
  for (const [journal, message] of journals) {
    home.write({ "data/.journal.json": journal });
    const { packManager } = home.open();
    assert.match(packManager.view().warnings.join(), message);
    assert.throws(() => packManager.switchTo("two"), message);
    assert.deepEqual([packManager.pack().id, home.read("outside")], ["one", ""]);
  }
});
