/** Tests what an install is refused for: failing with the mod's real storage, and copying another mod's ULIDs. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { projectPath } from "../../../runtime/files/mod.ts";
import { interceptFiles, systemError } from "./file_faults.ts";
import { type Contents, enabled, install, listing, mod, TempHome } from "./fixtures.ts";

const ULID = "01MA93NNQ96DG0CAQYRMT3BCQ9";

function code(body: string, id?: string) {
  return {
    "main.ts": `import { defineComponent, defineMod } from "@rockpool/sdk";
      ${id ? `export const Bob = defineComponent({ id: "${id}", name: "Bob", fields: {} });` : ""}
      export default defineMod((mod) => { ${body} });`,
  };
}

const bob = (id: string, manifest = {}) => mod(id, manifest, code("", ULID));

/** Puts mods in the data folder unchecked, as an earlier release could have. */
function preinstall(home: TempHome, ...mods: Contents[]) {
  const files = mods.flatMap(Object.entries);
  home.write(Object.fromEntries(files.map(([name, content]) => [`data/installed/1-0123abcd/${name}`, content])));
}

Deno.test("an upgrade must work with the mod's real storage, which the trial leaves as it is", async () => {
  using home = new TempHome();
  preinstall(home, mod("a"));
  const library = home.open();
  library.openStorage(["a"]).save({ a: { scores: { total: 1 } } });
  const push = `(mod.storage.get("scores") ?? []).push(1)`;
  const upgrade = (body: string) => install(library, mod("a", { version: "2.0.0" }, code(body)));
  const inSystem = (schedule: string) => `mod.addSystem({ name: "s", schedule: "${schedule}", run() { ${push} } })`;
  for (const body of [push, inSystem("startup"), inSystem("update")]) {
    await assert.rejects(upgrade(body), /you keep the "a" that works.*not a function.*already stored.*a\.json/s);
  }
  {
    using _ = interceptFiles(join(home.data, "storage"), "reads", () => {
      throw systemError("EIO");
    });
    await assert.rejects(upgrade(push), /Nothing was changed. Cannot read .*a\.json/);
  }
  assert.equal(listing(library, "a").version, "1.0.0");
  assert.deepEqual((await upgrade(`mod.storage.set("scores", [])`)).warnings, []);
  assert.deepEqual(library.openStorage(["a"]).initial.a, { scores: { total: 1 } });

  // With no working version to lose, it is a warning.
  await library.remove("a");
  assert.match((await upgrade(push)).warnings.join(), /not a function.*already stored/s);
});

Deno.test("a mod with another's ULID is refused, alone, in a pack or as an upgrade, unless it declares why", async () => {
  using home = new TempHome();
  preinstall(home, bob("urchins"), mod("crabs"));
  const library = home.open();
  library.packManager.createPack("Empty", { empty: true });
  const before = home.files();
  const clash = (id: string) => new RegExp(`"Bob" in mod "${id}" has the id ${ULID}.* mod "urchins" already.*mod ulid`);
  await assert.rejects(install(library, bob("spiky"), { "pack.json": { name: "P", mods: {} } }), clash("spiky"));
  await assert.rejects(install(library, bob("crabs", { version: "2.0.0" }), bob("urchins")), /"crabs".*mod ulid/);
  assert.deepEqual(home.files(), before);

  const allowed = [
    bob("fork", { conflicts: { urchins: "*", fan: "*" } }),
    bob("fan", { optionalDependencies: { urchins: "*" } }),
  ];
  assert.deepEqual((await install(library, ...allowed)).warnings, []);
  await library.enable(library.packManager, "urchins");
  await library.enable(library.packManager, "fork", { displace: true });
  assert.deepEqual(enabled(library), ["fork"]);
});

Deno.test("a pack that plays a copy in place of the original installs, and the two cannot both be enabled", async () => {
  using home = new TempHome();
  preinstall(home, bob("urchins"));
  const library = home.open();
  const { warnings } = await install(library, bob("spiky"), { "pack.json": { name: "P", mods: { spiky: "*" } } });
  assert.match(warnings.join(), /"spiky".*"urchins".*cannot load together/);
  library.packManager.switchTo("P");
  assert.deepEqual(enabled(library), ["spiky"]);
  await assert.rejects(library.enable(library.packManager, "urchins"), /unless you disable "spiky"/);
});

Deno.test("a copy of a bundled mod is refused under another id", async () => {
  using home = new TempHome();
  const source = Deno.readTextFileSync(projectPath("mods/galleon/components.ts"));
  const copy = mod("boat", {}, code("", /"(\w{26})"/.exec(source)![1]));
  await assert.rejects(install(home.open(), copy), /in mod "galleon" already uses.*its mod.json.$/);
});

Deno.test("two mods that already share a ULID can be upgraded, but not enabled together", async () => {
  using home = new TempHome();
  preinstall(home, bob("urchins"), bob("spiky"));
  const library = home.open();
  const { packManager } = library;
  packManager.createPack("Empty", { empty: true });
  await library.enable(packManager, "urchins");
  await assert.rejects(library.enable(packManager, "spiky"), /Cannot enable "spiky" unless you disable "urchins"/);
  assert.deepEqual(enabled(library), ["urchins"]);
  assert.match((await install(library, bob("urchins", { version: "2.0.0" }))).warnings.join(), /cannot load together/);
});
