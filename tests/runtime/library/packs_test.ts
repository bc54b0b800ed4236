/** Tests packs: editing them, enabling mods with dependencies and conflicts, settings, and export. */
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { flatMap } from "../../../engine/map/mod.ts";
import { maskOf } from "../../../engine/protocol/buttons.ts";
import { ModHost } from "../../../runtime/bridge/mod.ts";
import { readInstallSource } from "../../../runtime/library/archive/mod.ts";
import { Library, readZip } from "../../../runtime/library/mod.ts";
import { bundledMods } from "../../../runtime/mods/mod.ts";
import { enabled, install, listing, mod, TempHome } from "./fixtures.ts";

const SETTINGS = {
  count: { type: "number", default: 2, min: 1, max: 9, step: 1 },
  loud: { type: "toggle", default: false },
  side: { type: "choice", default: "left", options: ["left", "right"] },
  motto: { type: "text", default: "", maxLength: 5 },
};

Deno.test("the default pack has every bundled mod, and reading or failing writes nothing", async () => {
  using home = new TempHome();
  const library = home.open();
  const { packManager } = library;
  assert.deepEqual(packManager.select().folders, bundledMods());
  assert.deepEqual(packManager.view().packs.map(({ id }) => id), ["classic", "chaos", "duel"]);
  assert.deepEqual(packManager.enable("galleon"), ['"galleon" is enabled already.']);
  packManager.switchTo("Classic");
  packManager.set("galleon", "speed", 150);
  library.openStorage(["galleon"]).save({ galleon: {} });
  assert.throws(() => packManager.enable("galeon"), /There is no mod "galeon". Did you mean "galleon"/);
  assert.throws(() => packManager.switchTo("choas"), /Did you mean "chaos"/);
  assert.throws(() => packManager.deletePack("chaos"), /comes with Rockpool/);
  await assert.rejects(library.remove("galleon"), /cannot be removed. Disable it instead/);
  library.close();
  assert.equal(existsSync(home.data), false);
});

Deno.test("every bundled pack loads cleanly, and chaos's settings reach its mods", async () => {
  const { packManager } = new Library();
  for (const [pack, sharks] of [["classic", 5], ["chaos", 9], ["duel", 0]] as const) {
    packManager.switchTo(pack);
    const { folders, settings, refused, warnings } = packManager.select();
    const host = await ModHost.load(folders);
    const players = [sharks > 0 ? { holding: "shark-rain/shark-rain" } : {}];
    const match = host.startMatch({ map: flatMap(), seed: 1, players, rules: { countdown: 0 } }, { settings });
    for (let tick = 0; tick < 5; tick++) match.step([maskOf("fire")]);
    assert.equal(match.frame().sprites.filter(({ image }) => image.endsWith("shark.svg")).length, sharks);
    assert.deepEqual([...refused, ...warnings, ...host.states().filter(({ state }) => state !== "running")], []);
  }
  assert.throws(() => packManager.disable("sword"), /no data folder/);
});

Deno.test("editing a bundled pack goes into a copy, and never overwrites an earlier one", () => {
  using home = new TempHome();
  const { packManager } = home.open();
  packManager.switchTo("chaos");
  assert.match(packManager.disable("curse")[1], /Switched to a copy, "My Chaos"/);
  packManager.disable("mines");
  packManager.switchTo("chaos");
  assert.ok(packManager.pack().mods.curse);
  packManager.set("galleon", "speed", 200);

  const later = home.open().packManager;
  assert.deepEqual([later.pack().name, later.select().settings.galleon.speed], ["My Chaos 2", 200]);
  later.switchTo("my-chaos");
  assert.deepEqual([later.pack().mods.mines, later.select().settings.galleon.speed], [undefined, 320]);
  assert.equal(JSON.parse(home.read("data/packs/my-chaos.json")).format, 1);
});

Deno.test("packs are made, renamed and deleted, under any name", () => {
  using home = new TempHome();
  const { packManager } = home.open();
  for (const name of ["../../Évil", "魚", "!!", "??", "con", "constructor"]) {
    packManager.createPack(name, { empty: true });
  }
  assert.deepEqual(home.files("data/packs").map((path) => basename(path, ".json")), [
    "con-pack",
    "constructor",
    "evil",
    "pack-2",
    "pack",
    "魚",
  ]);
  assert.throws(() => packManager.createPack("CHAOS"), /There is a pack called "CHAOS" already/);
  assert.throws(() => packManager.createPack(" "), /name must hold something/);
  assert.throws(() => packManager.createPack("\x1b[2J"), /one line of plain text/);
  packManager.describePack("Builder", "Ours.");
  assert.throws(() => packManager.describePack("魚", ""), /already/);
  packManager.deletePack("builder");
  assert.deepEqual([packManager.pack().id, packManager.view().warnings, packManager.view().packs.length], [
    "classic",
    [],
    8,
  ]);
});

Deno.test("each room has its own pack, and only the main room's is stored", () => {
  using home = new TempHome();
  const library = home.open();
  library.packManager.switchTo("duel");
  const [second, third] = [library.newPackManager(), library.newPackManager()];
  second.disable("sword");
  library.packManager.switchTo("chaos");
  assert.deepEqual([second, third, home.open().packManager].map((it) => it.pack().id), ["my-duel", "duel", "chaos"]);
  library.packManager.deletePack("my-duel");
  assert.match(second.select().warnings[0], /"my-duel" is missing or cannot be read, so "classic" is played/);
});

Deno.test("enabling brings in what is needed, and explains what stands in the way", async () => {
  using home = new TempHome();
  const library = home.open();
  const { packManager } = library;
  await install(
    library,
    mod("base"),
    mod("middle", { dependencies: { base: "^1" } }),
    mod("top", { dependencies: { middle: "*" }, optionalDependencies: { sword: "*" } }),
    mod("rival", { conflicts: { base: "<2", sword: ">=2" } }),
    mod("torn", { dependencies: { base: "*", rival: "*" } }),
    mod("lonely", { dependencies: { friend: "^1" } }),
    mod("picky", { dependencies: { base: "^2" } }),
    mod("hen", { dependencies: { egg: "*" } }),
    mod("egg", { dependencies: { hen: "*" } }),
  );
  packManager.createPack("Test", { empty: true });
  assert.deepEqual(listing(library, "top").plan, {
    needs: ["base", "middle"],
    displaces: [],
    conflicts: [],
    obstacles: [],
  });
  assert.deepEqual(packManager.enable("top"), ['Enabled "top", and "base" and "middle", which it needs.']);
  assert.throws(
    () => packManager.enable("lonely"),
    /"lonely" needs "friend" \(\^1\), which is not installed. Install it first/,
  );
  assert.throws(() => packManager.enable("picky"), /but you have version 1.0.0. Install a version that fits/);
  assert.throws(() => packManager.enable("hen"), /break the cycle/);
  assert.throws(() => packManager.enable("torn"), /Both would be needed/);
  assert.throws(
    () => packManager.enable("rival"),
    /"rival" says that it does not work with "base" \(<2\). Disable "base", "middle" and "top"/,
  );
  packManager.enable("rival", { displace: true });
  assert.deepEqual(enabled(library), ["rival"]);
  assert.deepEqual(listing(library, "top").plan.displaces, ["rival"]);
  packManager.enable("top", { displace: true });
  assert.deepEqual(packManager.disable("middle"), ['Disabled "middle", and "top", which cannot do without it.']);
  assert.deepEqual(enabled(library), ["base"]);
});

Deno.test("a pack's errors affect only the mods concerned, and each says how to fix it", async () => {
  using home = new TempHome();
  const library = home.open();
  await install(library, mod("tug", { dependencies: { curse: "*" } }));
  const settings = { galleon: { speed: "fast", form: "the left" } };
  home.write({
    "data/packs/p.json": { name: "P", mods: { galleon: "*", sword: "^2", ghost: "*", tug: "*" }, settings, setings: 1 },
  });
  library.packManager.switchTo("p");
  const selection = library.packManager.select();
  assert.deepEqual(selection.folders.map((folder) => basename(folder)), ["galleon", "tug"]);
  assert.match(selection.refused[0].reason!, /"ghost": the pack "P" asks for version \*, but the mod is not installed/);
  assert.match(
    selection.refused[1].reason!,
    /asks for version \^2, but you have 1.0.0. Install one that fits, or enable it again/,
  );
  assert.match(listing(library, "tug").problem!, /needs "curse", which the pack leaves out. Enable "tug" again/);
  assert.equal(selection.settings.galleon.speed, 150);
  assert.match(
    selection.warnings.join(),
    /"speed" of mod "galleon" must be a number.*no setting "form". Did you mean "from"/,
  );
  assert.match(home.logs.join(), /setings is unknown, and is ignored. Did you mean "settings"/);

  for (const id of ["sword", "tug"]) library.packManager.enable(id);
  library.packManager.disable("ghost");
  assert.deepEqual(library.packManager.view().mods.filter(({ problem }) => problem), []);
});

Deno.test("settings are checked, outlast disabling, and need no reload", async () => {
  using home = new TempHome();
  const library = home.open();
  const { packManager } = library;
  await install(library, mod("a", { settings: SETTINGS }));
  packManager.enable("a");
  const { key } = packManager.select();
  const wrong = [
    ["count", 10, /at most 9/],
    ["count", 1.5, /whole number/],
    ["count", "3", /a number/],
    ["loud", 1, /true or false/],
    ["side", "up", /"left" or "right"/],
    ["motto", "too long", /at most 5/],
    ["toString", 1, /no setting/],
  ] as const;
  for (const [name, value, reason] of wrong) assert.throws(() => packManager.set("a", name, value), reason);
  const values = { count: 7, loud: true, side: "right", motto: "<b>" };
  for (const [name, value] of Object.entries(values)) packManager.set("a", name, value);
  packManager.disable("a");
  packManager.enable("a");
  assert.deepEqual(home.open().packManager.select().settings.a, values);
  assert.equal(packManager.select().key, key);
  packManager.resetSettings("a");
  assert.deepEqual(packManager.select().settings.a, { count: 2, loud: false, side: "left", motto: "" });
});

Deno.test("mods named by folder, and what they need, are enabled on top of every pack", async () => {
  using home = new TempHome();
  home.write(mod("wip", { version: "0.1.0", dependencies: { galleon: "*" }, settings: SETTINGS }));
  const library = home.open({ mods: [join(home.root, "wip")] });
  await install(library, mod("wip"));
  library.packManager.switchTo("duel");
  assert.deepEqual(enabled(library), ["galleon", "musket", "sproinger", "sword", "wip"]);
  assert.ok(library.packManager.select().folders.includes(join(home.root, "wip")));
  assert.throws(() => library.packManager.disable("galleon"), /--mods keeps it enabled/);
  library.packManager.set("wip", "count", 3);
  assert.equal(library.packManager.select().settings.wip.count, 3);
  assert.deepEqual(enabled(home.open()), ["musket", "sproinger", "sword"]);
});

Deno.test("an exported pack plays the same for a friend, who loses no pack of their own", async () => {
  using home = new TempHome();
  using away = new TempHome();
  const [mine, theirs] = [home.open(), away.open()];
  await install(
    mine,
    mod("a", { dependencies: { b: "*" }, settings: SETTINGS }),
    mod("b"),
    mod("unused", { settings: SETTINGS }),
  );
  mine.packManager.createPack("Friday");
  mine.packManager.enable("a");
  mine.packManager.set("a", "count", 5);
  mine.packManager.set("unused", "motto", "mine");
  const { fileName, bytes } = mine.exportPack("Friday");
  const files = await readZip(bytes, fileName);
  assert.deepEqual([...files.keys()].filter((path) => path.endsWith(".json")), [
    "mods/a/mod.json",
    "mods/b/mod.json",
    "pack.json",
  ]);
  assert.doesNotMatch(new TextDecoder().decode(files.get("pack.json")), /unused/);

  theirs.packManager.createPack("friday", { empty: true });
  const { notes } = await theirs.install(await readInstallSource(bytes, fileName));
  assert.equal(notes.at(-1), 'Updated the pack "Friday". The one that you had is kept as "Old friday".');
  assert.deepEqual(theirs.packManager.select().settings, mine.packManager.select().settings);
  assert.deepEqual(theirs.exportPack("friday").bytes, bytes);
  assert.match(
    (await theirs.install(await readInstallSource(bytes, fileName))).notes.at(-1)!,
    /have the pack "Friday" already/,
  );

  home.write({ "data/packs/holey.json": { name: "Holey", mods: { ghost: "*" } } });
  assert.throws(() => mine.exportPack("holey"), /Cannot export the pack "Holey".*not installed/);
});
