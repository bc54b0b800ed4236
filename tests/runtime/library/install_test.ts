/** Tests installing, upgrading and removing mods, and their dry runs. */
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { readInstallSource } from "../../../runtime/library/archive/mod.ts";
import { installedModFolders, installSourceAt } from "../../../runtime/library/mod.ts";
import { bytesOf, enabled, install, listing, mod, TempHome } from "./fixtures.ts";

const WEAPON = (title: string) =>
  `import { defineMod } from "@rockpool/sdk";
  export default defineMod((mod) => mod.addEnvironmentalWeapon({ name: "w", title: "${title}", icon: "icon.svg", summon() {} }));`;

Deno.test("an upgrade replaces every file, and keeps the mod's place, settings and storage", async () => {
  using home = new TempHome();
  const library = home.open();
  const settings = { size: { type: "number", default: 1 } };
  const first = await install(library, mod("a", { settings }, { "old.png": "" }));
  assert.deepEqual(first, { mods: ["a"], pack: null, notes: ['Installed "a" 1.0.0.'], warnings: [], obstacles: [] });
  assert.equal(listing(library, "a").enabled, false);
  library.packManager.enable("a");
  library.packManager.set("a", "size", 4);
  library.openStorage(["a"]).save({ a: { best: 12 } });

  assert.deepEqual((await install(library, mod("a", { version: "2.0.0", settings }))).notes, [
    'Upgraded "a" from 1.0.0 to 2.0.0.',
  ]);
  assert.equal(home.files().filter((path) => /old\.png|mod\.json/.test(path)).length, 1);
  const later = home.open();
  assert.deepEqual([later.packManager.select().settings.a, later.openStorage(["a"]).initial.a], [{ size: 4 }, {
    best: 12,
  }]);
});

Deno.test("a server keeps the files that it is playing while another process upgrades or removes them", async () => {
  using home = new TempHome();
  const [server, terminal] = [home.open(), home.open()];
  await install(terminal, mod("a"));
  terminal.packManager.createPack("P", { empty: true });
  terminal.packManager.enable("a");
  const first = server.packManager.select();
  await install(terminal, mod("a"));
  const second = server.packManager.select();
  assert.notEqual(second.key, first.key);
  await terminal.remove("a");
  assert.deepEqual([server.packManager.select().folders, installedModFolders(home.data)], [[], []]);
  assert.ok([...first.folders, ...second.folders].every((folder) => existsSync(join(folder, "icon.svg"))));
  server.close();
  assert.deepEqual(home.files("data/installed"), []);
});

Deno.test("one bad mod keeps the whole zip out, and a broken version never replaces a working one", async () => {
  using home = new TempHome();
  const library = home.open();
  await install(library, mod("a"));
  const before = home.files();
  const broken = { "main.ts": "\nlet (" };
  const cases = [
    [[mod("b"), mod("c", { version: "one" })], /Cannot install test.zip: in its mod "c", mod.json: version must be/],
    [[mod("b", { icon: "Icon.svg" })], /differs in letter case/],
    [[mod("b", { api: 2 })], /needs version 2 of the SDK/],
    [[mod("b", { id: "nul" })], /id must not be a reserved name/],
    [[mod("b"), mod("c", { id: "b" })], /two mods with the id "b"/],
    [[mod("b"), { "pack.json": { format: 2 } }], /has format 2, but this Rockpool knows only format 1/],
    [[mod("b"), mod("a", { version: "1.1.0" }, broken)], /you keep the "a" that works.*at main.ts:2/s],
  ] as const;
  for (const [parts, reason] of cases) {
    await assert.rejects(async () => await install(library, ...parts), reason);
    assert.deepEqual(home.files(), before);
  }
  assert.match((await install(library, mod("new", {}, broken))).warnings[0], /Cannot load mod "new".*main.ts:2/s);
});

Deno.test("a pack's older mod does not replace a newer one, unless the pack asks for it", async () => {
  using home = new TempHome();
  const library = home.open();
  await install(library, mod("a", { version: "2.0.0" }), mod("fan", { dependencies: { a: "^2" } }));
  const withPack = (range: string) => install(library, mod("a"), { "pack.json": { name: "P", mods: { a: range } } });
  assert.equal((await withPack(">=1")).notes[0], 'Kept your "a" 2.0.0, which is newer than 1.0.0.');
  const { notes, obstacles } = await withPack("^1");
  assert.equal(notes[0], 'Downgraded "a" from 2.0.0 to 1.0.0.');
  assert.match(obstacles.join(), /"fan" needs "a" \(\^2\), but you have version 1.0.0/);
});

Deno.test("a folder and a bare pack file install too, in any encoding", async () => {
  using home = new TempHome();
  const library = home.open();
  home.write(mod("a"));
  assert.deepEqual((await library.install(await installSourceAt(join(home.root, "a"), "a"))).mods, ["a"]);
  const text = '\ufeff// Ours\r\n{ "name": "Marée", "mods": { "a": "*", "b": "*", }, }\r\n';
  const utf16 = new Uint8Array(Uint16Array.from(text, (character) => character.charCodeAt(0)).buffer);
  const latin = Uint8Array.from(text.slice(1), (character) => character.charCodeAt(0));
  for (const bytes of [utf16, latin, bytesOf(text)]) {
    const { pack, warnings } = await library.install(await readInstallSource(bytes, "ours.json"));
    assert.deepEqual([pack, warnings], ["maree", ['The pack also lists "b", which you must install separately.']]);
  }
  assert.deepEqual(home.files("data/packs"), ["data/packs/maree.json"]);
});

Deno.test("removing a mod takes it and its dependants out of every pack, or brings the bundled one back", async () => {
  using home = new TempHome();
  const library = home.open();
  await install(library, mod("a"), mod("b", { dependencies: { a: "*" } }), mod("sword", { version: "1.5.0" }));
  library.packManager.createPack("One", { empty: true });
  for (const id of ["b", "sword"]) library.packManager.enable(id);
  library.packManager.createPack("Two");
  assert.deepEqual(await library.remove("a"), ['Removed "a", and disabled "b", which cannot do without it.']);
  library.packManager.switchTo("One");
  assert.deepEqual(enabled(library), ["sword"]);
  assert.match((await library.remove("sword"))[0], /comes with Rockpool is back/);
  assert.deepEqual([listing(library, "sword").origin, listing(library, "sword").problem], ["bundled", null]);
  await assert.rejects(library.remove("../packs"), /There is no mod/);
});

Deno.test("dry runs show the weapons and faults of disabled mods, and two mods may each have an icon.svg", async () => {
  using home = new TempHome();
  const library = home.open();
  await install(
    library,
    mod("a", { conflicts: { b: "*" } }, { "main.ts": WEAPON("Ay"), "icon.svg": "<svg>a</svg>" }),
    mod("b", {}, { "main.ts": WEAPON("Bee"), "icon.svg": "<svg>b</svg>" }),
    mod("c", { icon: undefined }, { "main.ts": WEAPON("Sea").replace("icon.svg", "lost.svg") }),
  );
  const dryRuns = await library.dryRuns();
  assert.deepEqual(dryRuns.get("a"), { weapons: [{ title: "Ay", icon: "a:icon.svg" }], problem: null });
  assert.match(dryRuns.get("c")!.problem!, /"lost.svg" is not in the mod's folder/);
  assert.deepEqual(["a", "b"].map((id) => Deno.readTextFileSync(library.asset(`${id}:icon.svg`)!.path)), [
    "<svg>a</svg>",
    "<svg>b</svg>",
  ]);
  await install(library, mod("b", {}, { "main.ts": WEAPON("Wasp") }));
  assert.equal((await library.dryRuns()).get("b")!.weapons[0].title, "Wasp");
});
