/** Tests listing and loading maps from disk, including the map cache and the folders that a map may read from. */
import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { projectPath } from "../../../runtime/files/mod.ts";
import { DEFAULT_MAP, listMaps, loadMap } from "../../../runtime/maps/mod.ts";
import { SHEET, tiledMap } from "../../engine/map/sample_maps.ts";

const PNG = Deno.readFileSync(projectPath("maps", "rockpool.png"));
const mapWith = (image: string) => tiledMap({ tilesets: [{ firstgid: 1, ...SHEET, image }] });

function withFiles(files: Record<string, unknown>, run: (folder: string) => void) {
  const folder = Deno.makeTempDirSync();
  try {
    for (const [name, content] of Object.entries(files)) {
      Deno.mkdirSync(dirname(join(folder, name)), { recursive: true });
      if (content instanceof Uint8Array) Deno.writeFileSync(join(folder, name), content);
      else Deno.writeTextFileSync(join(folder, name), JSON.stringify(content));
    }
    run(folder);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

Deno.test("a cached bundled map equals the one read from its file", () => {
  listMaps();
  for (const cached of listMaps().maps) {
    const read = loadMap(projectPath("maps", `${cached.id}.tmx`));
    assert.deepEqual({ ...cached, id: read.id }, read);
    assert.deepEqual(cached.map.terrain.toGrid(), read.map.terrain.toGrid());
  }
});

Deno.test("the bundled maps cover every theme, seat eight and raise no warning", () => {
  const { maps } = listMaps();
  assert.equal(maps[0].id, DEFAULT_MAP);
  assert.deepEqual(new Set(maps.map(({ map }) => map.scenery.theme)), new Set(["reef", "wreck", "kelp", "abyss"]));
  for (const { id, map, images } of maps) {
    assert.deepEqual([map.warnings, map.spawns.length, images.size], [[], 8, 0], id);
    assert.ok(map.items.filter(({ name }) => name === null).length >= 6 && map.scenery.decorations.length > 0, id);
  }
});

Deno.test("the error for an unknown id suggests the nearest, and the error for a missing file names it", () => {
  assert.equal(loadMap("flat").map.width, 960);
  assert.throws(() => loadMap("shipwrek"), /Did you mean "shipwreck"\?/);
  assert.throws(() => loadMap("nowhere/arena.tmx"), { name: "InputError", message: /arena\.tmx/ });
});

Deno.test("a map takes its tileset and image from sibling folders", () => {
  const files = {
    "maps/a.tmj": tiledMap({ tilesets: [{ firstgid: 1, source: "../sets/a.tsj" }] }),
    "sets/a.tsj": { ...SHEET, image: "..\\art\\a.png" },
    "art/a.png": PNG,
  };
  withFiles(files, (from) => {
    const loaded = loadMap("maps/a.tmj", { from });
    assert.deepEqual([...loaded.images], [[loaded.map.scenery.images[0], { bytes: PNG, contentType: "image/png" }]]);
    assert.deepEqual(loaded.files, Object.keys(files).map((name) => join(from, name)));
  });
});

Deno.test("only real images near the map are served", () => {
  const huge = PNG.slice();
  new DataView(huge.buffer).setUint32(16, 50_000);
  const cases = {
    "notes.png": /not a PNG/,
    "huge.png": /at most 4096/,
    "../../photo.png": /outside the folder above/,
    "link.png": /outside the folder above/,
    "gone.png": /gone\.png/,
    "nul\0.png": /own art/,
    ".": /own art/,
  };
  withFiles({ "game/maps/notes.png": "private", "game/maps/huge.png": huge, "photo.png": PNG }, (from) => {
    Deno.symlinkSync(join(from, "photo.png"), join(from, "game/maps/link.png"));
    for (const [image, warning] of Object.entries(cases)) {
      Deno.writeTextFileSync(join(from, "game/maps/a.json"), JSON.stringify(mapWith(image)));
      const { images, map } = loadMap("game/maps/a.json", { from });
      assert.equal(images.size, 0, image);
      assert.match(map.warnings[0], warning);
      assert.ok(!map.warnings[0].includes(from), map.warnings[0]);
    }
  });
});

Deno.test("a mod's maps are listed under its id, and stay within its folder", () => {
  const files = {
    "mod/maps/good.json": mapWith("../art.png"),
    "mod/maps/nosy.tmj": tiledMap({ tilesets: [{ firstgid: 1, source: "../../outside.tsj" }] }),
    "mod/maps/broken.tmj": tiledMap({ orientation: "isometric" }),
    "mod/art.png": PNG,
    "outside.tsj": SHEET,
    "outside.tmj": tiledMap(),
  };
  withFiles(files, (folder) => {
    Deno.symlinkSync(join(folder, "outside.tmj"), join(folder, "mod/maps/link.tmj"));
    const mods = [{ id: "tides", folder: join(folder, "mod") }, { id: "mapless", folder }];
    const { maps, warnings } = listMaps(mods);
    assert.deepEqual(maps.slice(-2).map(({ id, images }) => [id, images.size]), [["tides/good", 1], ["tides/nosy", 0]]);
    assert.match(warnings.join(), /tides\/broken.*isometric.*tides\/link.*outside the mod's folder/);
    assert.match(loadMap("tides/nosy", { mods }).map.warnings[0], /outside the mod's folder/);
  });
});
