/** Tests the data folder's handling of damaged, newer and unwritable files, and mods' storage. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { install, mod, TempHome } from "./fixtures.ts";

Deno.test("a damaged file is set aside with a message, and never overwrites an earlier one", () => {
  using home = new TempHome();
  for (const number of [1, 2]) {
    const damaged = {
      "library.json": `{"format": 1, "pa${number}`,
      "packs/p.json": `[${number}]`,
      "storage/a.json": `\0${number}`,
    };
    home.write(Object.fromEntries(Object.entries(damaged).map(([name, text]) => [`data/${name}`, text])));
    const library = home.open();
    const storage = library.openStorage(["a"]);
    assert.deepEqual([library.packManager.pack().id, storage.initial], ["classic", { a: {} }]);
    assert.equal(library.packManager.view().warnings.filter((line) => /was set aside as/.test(line)).length, 3);
    library.packManager.createPack("P");
    storage.save({ a: { fresh: true } });
    for (const [name, text] of Object.entries(damaged)) assert.equal(home.read(`data/${name}.damaged-${number}`), text);
  }
  assert.equal(home.logs.length, 6);
});

Deno.test("a file from a later Rockpool is left alone", () => {
  using home = new TempHome();
  const future = '{ "format": 2, "anything": [] }';
  home.write({ "data/packs/p.json": future, "data/storage/a.json": future });
  const library = home.open();
  library.packManager.createPack("P");
  library.openStorage(["a"]).save({ a: { key: 1 } });
  assert.deepEqual([library.packManager.pack().id, home.read("data/packs/p.json"), home.read("data/storage/a.json")], [
    "p-2",
    future,
    future,
  ]);
  assert.match(home.logs.join("\n"), /p.json has format 2.*Update Rockpool. The file is left as it is/);
  assert.match(home.logs.join("\n"), /The storage of mod "a" was not saved/);
});

Deno.test("a data folder from a later Rockpool can be played from, but not changed", async () => {
  using home = new TempHome();
  home.write({ "data/library.json": { format: 2 }, "data/packs/p.json": "not ours to judge" });
  const library = home.open();
  assert.equal(library.packManager.view().pack, "classic");
  assert.throws(() => library.packManager.switchTo("chaos"), /Nothing was changed.*format 2/);
  await assert.rejects(install(library, mod("a")), /Nothing was changed/);
  assert.deepEqual(home.files(), ["data/library.json", "data/packs/p.json"]);
});

Deno.test("a data folder that cannot be written gets one clear line", () => {
  using home = new TempHome();
  home.write({ file: "" });
  assert.throws(() => home.open({ folder: join(home.root, "file") }), /is a file. Name a folder with --data/);
  const library = home.open({ folder: join(home.root, "file/data") });
  assert.throws(
    () => library.packManager.switchTo("chaos"),
    /Cannot write to the data folder .*: part of its path is a file/,
  );
  library.openStorage(["a"]).save({ a: { key: 1 } });
  assert.match(home.logs.join(), /was not saved. Cannot write to the data folder/);
});

Deno.test("storage is private, takes any key, and merges what two rooms change", () => {
  using home = new TempHome();
  const odd = JSON.parse(
    `{ "__proto__": 1, "constructor": "\\ud800\\r\\n", "deep": ${"[".repeat(99)}${"]".repeat(99)} }`,
  );
  home.open().openStorage(["a", "b"]).save({ a: { shared: 0, gone: 0 }, b: odd, stranger: { key: 1 } });
  const [one, two] = [home.open().openStorage(["a"]), home.open().openStorage(["a"])];
  one.save({ a: { shared: 1, one: 1 } });
  two.save({ a: { shared: 0, gone: 0, two: 2 } });
  assert.deepEqual(home.open().openStorage(["a", "b", "stranger"]).initial, {
    a: { shared: 1, one: 1, two: 2 },
    b: odd,
    stranger: {},
  });

  const big = "x".repeat(200_000);
  one.save({ a: { first: big } });
  two.save({ a: { second: big } });
  assert.deepEqual(Object.keys(home.open().openStorage(["a"]).initial.a), ["second"]);
});

Deno.test("stored text comes back as it was, even if it holds the Unicode replacement character", () => {
  using home = new TempHome();
  home.open().openStorage(["a"]).save({ a: { name: "\ufffd" } });
  assert.deepEqual(home.open().openStorage(["a"]).initial, { a: { name: "\ufffd" } });
});

Deno.test("storage that nests too deeply to be played is set aside", () => {
  using home = new TempHome();
  const deep = "[".repeat(50_000) + "]".repeat(50_000);
  home.write({ "data/storage/a.json": `{ "format": 1, "values": { "deep": ${deep} } }` });
  assert.deepEqual(home.open().openStorage(["a"]).initial, { a: {} });
  assert.match(home.logs.join(), /nest at most 128 deep.* was set aside/);
});

Deno.test("a pack or a mod for a later Rockpool is not installed", async () => {
  using home = new TempHome();
  const library = home.open();
  await assert.rejects(install(library, mod("a"), { "pack.json": { format: 2 } }), /format 2.* Update Rockpool/);
  await assert.rejects(install(library, mod("a", { api: 2 })), /Update Rockpool/);
  assert.deepEqual(home.files(), ["data/library.json"]);
});
