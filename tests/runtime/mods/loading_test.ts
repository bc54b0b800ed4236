/** Tests of finding mods, validating their manifests and folders, and ordering them by their dependencies. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { defaultSettings, findMods } from "../../../runtime/mods/mod.ts";
import { type Files, inFolder, mod, prepare } from "./temp_mods.ts";

Deno.test("findMods takes one mod or a folder of them", async () => {
  const files = { ...mod("b"), ...mod("a"), "mods/bare/main.ts": "", "mods/notes/a.txt": "", "mods/.git/mod.json": "" };
  await inFolder(files, (root) => {
    const at = (...names: string[]) => names.map((name) => join(root, "mods", name));
    assert.deepEqual(findMods(join(root, "mods")), at("a", "b", "bare"));
    assert.deepEqual(at("a", "a/mod.json", "bare").flatMap(findMods), at("a", "a", "bare"));
    assert.throws(() => findMods(join(root, "nowhere")), /nowhere: it does not exist/);
    assert.throws(() => findMods(join(root, "mods/a/main.ts")), /is a file/);
  });
});

Deno.test("dependencies load first, whatever the order of the folders", async () => {
  const mods = [
    mod("a", { dependencies: { z: "^1.0.0" }, optionalDependencies: { m: "*", old: "^2" } }),
    mod("m", { optionalDependencies: { a: "*" } }),
    mod("old"),
    mod("z", { version: "1.2.0-beta.1" }),
  ];
  for (const arrange of [(all: string[]) => all, (all: string[]) => [...all.toReversed(), all[0]]]) {
    const { ids, warnings } = await prepare(mods, arrange);
    assert.deepEqual(ids, ["m", "z", "a", "old"]);
    assert.deepEqual(warnings, [
      'Mod "a" loads without its optional dependency "old" (^2), because that is version 1.0.0.',
      'Mod "m" loads without its optional dependency "a" (*), because that depends on "m".',
    ]);
  }
});

Deno.test("refusing a mod also refuses its dependants, and no other mod", async () => {
  const { ids, reasons } = await prepare([
    mod("base", { conflicts: { broken: "*", fine: "^2" } }),
    mod("fine", { dependencies: { base: "1.x" } }),
    mod("missing", { dependencies: { bsae: "*" } }),
    mod("picky", { dependencies: { base: "^2" } }),
    mod("hen", { dependencies: { egg: "*" } }),
    mod("egg", { dependencies: { hen: "*" } }),
    mod("farm", { dependencies: { hen: "*" } }),
    mod("broken", {}, { "main.ts": "(" }),
    mod("leaning", { dependencies: { broken: "*" } }),
    mod("cat", { conflicts: { dog: "*" } }),
    mod("dog", { conflicts: { cat: "*" } }),
    mod("twin"),
    mod("twin-copy", { id: "twin" }),
  ]);
  assert.deepEqual(ids, ["base", "cat", "fine"]);
  assert.match(reasons.missing, /^Cannot load mod "missing": it needs the mod "bsae".*Did you mean "base"\?/);
  assert.match(reasons.picky, /"base" \(\^2\), but that is version 1\.0\.0/);
  assert.match(reasons.hen, /cycle of dependencies: egg → hen → egg/);
  assert.match(reasons.farm, /"hen" \(\*\), which was refused/);
  assert.match(reasons.leaning, /"broken" \(\*\), which was refused/);
  assert.match(reasons.dog, /conflicts with the mod "cat"/);
  assert.match(reasons.twin, /twin and .*twin-copy have the same id/);
});

Deno.test("a faulty manifest or folder is refused with the cause", async () => {
  const setting = (x: object) => ({ settings: { x } });
  const cases: Record<string, [object, Files, RegExp]> = {
    "Not An Id": [{}, {}, /id must be lower-case/],
    json: [{}, { "mod.json": "{\n,}" }, /mod\.json:2:1/],
    api: [{ api: 2, main: undefined }, {}, /needs version 2 of the SDK/],
    name: [{ name: "\x1b[31mred" }, {}, /name must be one line of plain text, but is "\\u001b/],
    version: [{ version: "1.0" }, {}, /version must be a version of three numbers/],
    range: [{ dependencies: { a: "newest" } }, {}, /dependencies\.a must be a range/],
    list: [{ dependencies: ["a"] }, {}, /dependencies must map each mod id to a range/],
    self: [{ dependencies: { self: "*" } }, {}, /names the mod itself/],
    escape: [{ main: "a/../../json/main.ts" }, {}, /main must be a path inside/],
    main: [{ main: "mian.ts" }, {}, /main "mian.ts" is not in the mod's folder. Did you mean "main.ts"/],
    icon: [{ icon: "icon.png" }, {}, /icon "icon.png" is not in the mod's folder/],
    case: [{ icon: "Icon.png" }, { "icon.png": "" }, /differs in letter case/],
    sound: [{ icon: "a.ogg" }, { "a.ogg": "" }, /icon must be an SVG/],
    large: [{}, { "a.png": new Uint8Array(9 << 20) }, /"a.png" is 9 MiB, and the limit is 8 MiB/],
    deep: [{}, { ["a/".repeat(17) + "a.png"]: "" }, /nest more than 16 deep/],
    kind: [setting({ type: "toggel" }), {}, /settings\.x\.type must be .* Did you mean "toggle"/],
    bounds: [setting({ type: "number", default: 5, max: 1 }), {}, /x\.default must lie between min and max/],
    choice: [setting({ type: "choice", default: "c", options: ["a"] }), {}, /must be one of the options/],
    text: [setting({ type: "text" }), {}, /settings\.x\.default is missing/],
  };
  const faulty = Object.entries(cases).map(([id, [manifest, files]]) => mod(id, manifest, files));
  const { ids, reasons } = await prepare([...faulty, { "mods/bare/main.ts": "" }], (all) => [...all, `${all[0]}-gone`]);
  assert.deepEqual(ids, []);
  for (const [id, [, , reason]] of Object.entries(cases)) assert.match(reasons[id], reason);
  assert.match(reasons.bare, /"mod.json" is not in the mod's folder/);
  assert.match(reasons["Not An Id-gone"], /does not exist/);
});

Deno.test("a mod's assets, settings and unknown keys are reported", async () => {
  const settings = {
    speed: { type: "number", default: 2, min: 1, mxa: 5 },
    loud: { type: "toggle", default: true },
    side: { type: "choice", default: "left", options: ["left", "right"] },
    motto: { type: "text", default: "" },
  };
  const { ready: [{ assets, manifest }], warnings } = await prepare([
    mod("a", { settings, licence: "MIT", icon: "art/a.svg" }, {
      "art/a.svg": "<svg/>",
      "art/loop": { link: "." },
      "b.OGG": "",
      "inside.svg": { link: "art/a.svg" },
      "outside.png": { link: "../other.png" },
      ".hidden.png": "",
    }),
    { "mods/other.png": "" },
  ]);
  assert.deepEqual([...assets].map(([path, { mediaType, size }]) => [path, mediaType, size]), [
    ["art/a.svg", "image/svg+xml", 6],
    ["b.OGG", "audio/ogg", 0],
    ["inside.svg", "image/svg+xml", 6],
  ]);
  assert.deepEqual(defaultSettings(manifest.settings), { speed: 2, loud: true, side: "left", motto: "" });
  assert.deepEqual(warnings, [
    'Mod "a": mod.json: The key settings.speed.mxa is unknown, and is ignored. Did you mean "max"?',
    'Mod "a": mod.json: The key licence is unknown, and is ignored. Did you mean "license"?',
  ]);
});
