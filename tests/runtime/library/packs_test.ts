import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { flatMap } from "../../../engine/map/mod.ts";
import { maskOf } from "../../../engine/protocol/buttons.ts";
import { ModHost } from "../../../runtime/bridge/mod.ts";
import { readParcel } from "../../../runtime/library/archive/mod.ts";
import { Library, readZip } from "../../../runtime/library/mod.ts";
import { bundledMods } from "../../../runtime/mods/mod.ts";
import { enabled, Home, install, listing, mod } from "./fixtures.ts";

const SETTINGS = {
  count: { type: "number", default: 2, min: 1, max: 9, step: 1 },
  loud: { type: "toggle", default: false },
  side: { type: "choice", default: "left", options: ["left", "right"] },
  motto: { type: "text", default: "", maxLength: 5 },
};

Deno.test("the default pack has every bundled mod, and reading or failing writes nothing", async () => {
  using home = new Home();
  const library = home.open();
  const { lineup } = library;
  assert.deepEqual(lineup.select().folders, bundledMods());
  assert.deepEqual(lineup.view().packs.map(({ id }) => id), ["classic", "chaos", "duel"]);
  assert.deepEqual(lineup.enable("galleon"), ['"galleon" is enabled already.']);
  lineup.switchTo("Classic");
  lineup.set("galleon", "speed", 150);
  library.openStorage(["galleon"]).save({ galleon: {} });
  assert.throws(() => lineup.enable("galeon"), /There is no mod "galeon". Did you mean "galleon"/);
  assert.throws(() => lineup.switchTo("choas"), /Did you mean "chaos"/);
  assert.throws(() => lineup.deletePack("chaos"), /comes with Rockpool/);
  await assert.rejects(library.remove("galleon"), /cannot be removed. Disable it instead/);
  library.close();
  assert.equal(existsSync(home.data), false);
});

Deno.test("every bundled pack loads cleanly, and chaos's settings reach its mods", async () => {
  const { lineup } = new Library();
  for (const [pack, sharks] of [["classic", 5], ["chaos", 9], ["duel", 0]] as const) {
    lineup.switchTo(pack);
    const { folders, settings, refused, warnings } = lineup.select();
    const host = await ModHost.load(folders);
    const players = [sharks > 0 ? { holding: "shark-rain/shark-rain" } : {}];
    const match = host.startMatch({ map: flatMap(), seed: 1, players, rules: { countdown: 0 } }, { settings });
    for (let tick = 0; tick < 5; tick++) match.step([maskOf("fire")]);
    assert.equal(match.frame().sprites.filter(({ image }) => image.endsWith("shark.svg")).length, sharks);
    assert.deepEqual([...refused, ...warnings, ...host.states().filter(({ state }) => state !== "running")], []);
  }
  assert.throws(() => lineup.disable("sword"), /no data folder/);
});

Deno.test("editing a bundled pack goes into a copy, and never over an earlier one", () => {
  using home = new Home();
  const { lineup } = home.open();
  lineup.switchTo("chaos");
  assert.match(lineup.disable("curse")[1], /Switched to a copy, "My Chaos"/);
  lineup.disable("mines");
  lineup.switchTo("chaos");
  assert.ok(lineup.pack().mods.curse);
  lineup.set("galleon", "speed", 200);

  const later = home.open().lineup;
  assert.deepEqual([later.pack().name, later.select().settings.galleon.speed], ["My Chaos 2", 200]);
  later.switchTo("my-chaos");
  assert.deepEqual([later.pack().mods.mines, later.select().settings.galleon.speed], [undefined, 320]);
  assert.equal(JSON.parse(home.read("data/packs/my-chaos.json")).format, 1);
});

Deno.test("packs are made, renamed and deleted, under any name", () => {
  using home = new Home();
  const { lineup } = home.open();
  for (const name of ["../../Évil", "魚", "!!", "??", "con", "constructor"]) lineup.createPack(name, { empty: true });
  assert.deepEqual(home.files("data/packs").map((path) => basename(path, ".json")), [
    "con-pack",
    "constructor",
    "evil",
    "pack-2",
    "pack",
    "魚",
  ]);
  assert.throws(() => lineup.createPack("CHAOS"), /There is a pack called "CHAOS" already/);
  assert.throws(() => lineup.createPack(" "), /name must hold something/);
  assert.throws(() => lineup.createPack("\x1b[2J"), /one line of plain text/);
  lineup.describePack("Builder", "Ours.");
  assert.throws(() => lineup.describePack("魚", ""), /already/);
  lineup.deletePack("builder");
  assert.deepEqual([lineup.pack().id, lineup.view().warnings, lineup.view().packs.length], ["classic", [], 8]);
});

Deno.test("each room has its own pack, and only the main room's is stored", () => {
  using home = new Home();
  const library = home.open();
  library.lineup.switchTo("duel");
  const [second, third] = [library.newLineup(), library.newLineup()];
  second.disable("sword");
  library.lineup.switchTo("chaos");
  assert.deepEqual([second, third, home.open().lineup].map((it) => it.pack().id), ["my-duel", "duel", "chaos"]);
  library.lineup.deletePack("my-duel");
  assert.match(second.select().warnings[0], /"my-duel" is missing or cannot be read, so "classic" is played/);
});

Deno.test("enabling brings in what is needed, and explains what stands in the way", async () => {
  using home = new Home();
  const library = home.open();
  const { lineup } = library;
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
  lineup.createPack("Test", { empty: true });
  assert.deepEqual(listing(library, "top").plan, {
    needs: ["base", "middle"],
    displaces: [],
    conflicts: [],
    obstacles: [],
  });
  assert.deepEqual(lineup.enable("top"), ['Enabled "top", and "base" and "middle", which it needs.']);
  assert.throws(
    () => lineup.enable("lonely"),
    /"lonely" needs "friend" \(\^1\), which is not installed. Install it first/,
  );
  assert.throws(() => lineup.enable("picky"), /but you have version 1.0.0. Install a version that fits/);
  assert.throws(() => lineup.enable("hen"), /break the cycle/);
  assert.throws(() => lineup.enable("torn"), /Both would be needed/);
  assert.throws(
    () => lineup.enable("rival"),
    /"rival" says that it does not work with "base" \(<2\). Disable "base", "middle" and "top"/,
  );
  lineup.enable("rival", { displace: true });
  assert.deepEqual(enabled(library), ["rival"]);
  assert.deepEqual(listing(library, "top").plan.displaces, ["rival"]);
  lineup.enable("top", { displace: true });
  assert.deepEqual(lineup.disable("middle"), ['Disabled "middle", and "top", which cannot do without it.']);
  assert.deepEqual(enabled(library), ["base"]);
});

Deno.test("a pack's faults cost only the mods that they concern, and each names its cure", async () => {
  using home = new Home();
  const library = home.open();
  await install(library, mod("tug", { dependencies: { curse: "*" } }));
  const settings = { galleon: { speed: "fast", form: "the left" } };
  home.write({
    "data/packs/p.json": { name: "P", mods: { galleon: "*", sword: "^2", ghost: "*", tug: "*" }, settings, setings: 1 },
  });
  library.lineup.switchTo("p");
  const selection = library.lineup.select();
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

  for (const id of ["sword", "tug"]) library.lineup.enable(id);
  library.lineup.disable("ghost");
  assert.deepEqual(library.lineup.view().mods.filter(({ problem }) => problem), []);
});

Deno.test("settings are checked, outlast disabling, and need no reload", async () => {
  using home = new Home();
  const library = home.open();
  const { lineup } = library;
  await install(library, mod("a", { settings: SETTINGS }));
  lineup.enable("a");
  const { key } = lineup.select();
  const wrong = [
    ["count", 10, /at most 9/],
    ["count", 1.5, /whole number/],
    ["count", "3", /a number/],
    ["loud", 1, /true or false/],
    ["side", "up", /"left" or "right"/],
    ["motto", "too long", /at most 5/],
    ["toString", 1, /no setting/],
  ] as const;
  for (const [name, value, reason] of wrong) assert.throws(() => lineup.set("a", name, value), reason);
  const values = { count: 7, loud: true, side: "right", motto: "<b>" };
  for (const [name, value] of Object.entries(values)) lineup.set("a", name, value);
  lineup.disable("a");
  lineup.enable("a");
  assert.deepEqual(home.open().lineup.select().settings.a, values);
  assert.equal(lineup.select().key, key);
  lineup.resetSettings("a");
  assert.deepEqual(lineup.select().settings.a, { count: 2, loud: false, side: "left", motto: "" });
});

Deno.test("mods named by folder, and what they need, are enabled on top of every pack", async () => {
  using home = new Home();
  home.write(mod("wip", { version: "0.1.0", dependencies: { galleon: "*" }, settings: SETTINGS }));
  const library = home.open({ mods: [join(home.root, "wip")] });
  await install(library, mod("wip"));
  library.lineup.switchTo("duel");
  assert.deepEqual(enabled(library), ["galleon", "musket", "sproinger", "sword", "wip"]);
  assert.ok(library.lineup.select().folders.includes(join(home.root, "wip")));
  assert.throws(() => library.lineup.disable("galleon"), /--mods keeps it enabled/);
  library.lineup.set("wip", "count", 3);
  assert.equal(library.lineup.select().settings.wip.count, 3);
  assert.deepEqual(enabled(home.open()), ["musket", "sproinger", "sword"]);
});

Deno.test("an exported pack plays the same for a friend, who loses no pack of their own", async () => {
  using home = new Home();
  using away = new Home();
  const [mine, theirs] = [home.open(), away.open()];
  await install(
    mine,
    mod("a", { dependencies: { b: "*" }, settings: SETTINGS }),
    mod("b"),
    mod("unused", { settings: SETTINGS }),
  );
  mine.lineup.createPack("Friday");
  mine.lineup.enable("a");
  mine.lineup.set("a", "count", 5);
  mine.lineup.set("unused", "motto", "mine");
  const { fileName, bytes } = mine.exportPack("Friday");
  const files = await readZip(bytes, fileName);
  assert.deepEqual([...files.keys()].filter((path) => path.endsWith(".json")), [
    "mods/a/mod.json",
    "mods/b/mod.json",
    "pack.json",
  ]);
  assert.doesNotMatch(new TextDecoder().decode(files.get("pack.json")), /unused/);

  theirs.lineup.createPack("friday", { empty: true });
  const { notes } = await theirs.install(await readParcel(bytes, fileName));
  assert.equal(notes.at(-1), 'Updated the pack "Friday". The one that you had is kept as "Old friday".');
  assert.deepEqual(theirs.lineup.select().settings, mine.lineup.select().settings);
  assert.deepEqual(theirs.exportPack("friday").bytes, bytes);
  assert.match(
    (await theirs.install(await readParcel(bytes, fileName))).notes.at(-1)!,
    /have the pack "Friday" already/,
  );

  home.write({ "data/packs/holey.json": { name: "Holey", mods: { ghost: "*" } } });
  assert.throws(() => mine.exportPack("holey"), /Cannot export the pack "Holey".*not installed/);
});
