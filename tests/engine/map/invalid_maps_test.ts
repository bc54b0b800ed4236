/** Tests that a broken, oversized or randomly corrupted map is either playable or rejected with a clear error. */
import * as fc from "fast-check";
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { deflateSync, gzipSync, zstdCompressSync } from "node:zlib";
import { FISH_SIZE } from "../../../engine/map/mod.ts";
import { InputError } from "../../../engine/text/mod.ts";
import { GIDS, MARKERS, objectLayer, read, SHEET, tiledMap, tileLayer, tmx } from "./sample_maps.ts";

const withLayer = (fields: object) => tiledMap({ layers: [tileLayer(fields)] });
const nested = (depth: number): object => depth ? { type: "group", layers: [nested(depth - 1)] } : tileLayer();
const cell = (x: number) => ({ x, y: 0, width: 1, height: 1, data: [1] });

const INVALID_MAPS: [string, unknown, RegExp][] = [
  ["an isometric map", tiledMap({ orientation: "isometric" }), /orientation is "isometric"/],
  ["a hexagonal map", tiledMap({ orientation: "hexagonal" }), /orientation is "hexagonal"/],
  ["a huge map", tiledMap({ width: 100_000, height: 100_000 }), /too large, at 100000×100000 tiles.*512/],
  ["a stray tile", tiledMap({ infinite: true, layers: [tileLayer({ chunks: [cell(0), cell(9e6)] })] }), /stray tiles/],
  ["a huge layer", withLayer({ width: 1e6, height: 1e6 }), /at most 2097152 cells/],
  ["a huge box", tiledMap({ layers: [objectLayer("solid", [{ width: 1e7, height: 1e7 }])] }), /too large/],
  ["tiles of no size", tiledMap({ tilewidth: 0 }), /tilewidth must be at least 4, but is 0/],
  ["a tileset", `<tileset name="a"/>`, /not a Tiled map: it holds a "tileset"/],
  ["other JSON", { name: "a" }, /not a Tiled map/],
  ["an empty file", "", /arena\.map is empty/],
  ["broken XML", "<map>\n<layer></map>", /arena\.map:2:\d+: this is not valid XML/],
  ["XML entities", `<!DOCTYPE map [<!ENTITY a "b">]><map width="&a;"/>`, /not valid XML/],
  ["deep XML", "<map>" + "<group>".repeat(100_000), /nests too deeply/],
  ["deep groups", tiledMap({ layers: [nested(20)] }), /nest at most 16 deep/],
  ["too many layers", tiledMap({ layers: Array(200).fill(tileLayer()) }), /at most 128 layers/],
  ["too many spawns", tiledMap({ layers: [objectLayer("spawns", Array(65).fill({}))] }), /65 spawn points/],
  ["too few tiles", withLayer({ data: [1, 2] }), /layer "solid" are damaged. There are 2, .* needs 36/],
  ["a bad tile", withLayer({ data: [-1] }), /"-1" is not the number of a tile/],
  ["bad base64", withLayer({ encoding: "base64", data: "!" }), /not valid base64/],
  ["unknown compression", withLayer({ compression: "lzma" }), /layers\[0\], compression must be/],
  ["solid rock", withLayer({ data: Array(36).fill(1) }), /has no room/],
];

for (const [name, map, message] of INVALID_MAPS) {
  Deno.test(`${name} is refused with its cause`, () => assert.throws(() => read(map), { name: "InputError", message }));
}

Deno.test("a decompression bomb is refused", () => {
  for (const [compression, pack] of Object.entries({ zlib: deflateSync, gzip: gzipSync, zstd: zstdCompressSync })) {
    const data = pack(new Uint8Array(2 ** 24)).toString("base64");
    assert.throws(() => read(withLayer({ encoding: "base64", compression, data })), /unpack to more than the layer/);
  }
});

function assertPlayableOrRejected(input: unknown) {
  let map;
  try {
    map = read(input);
  } catch (error) {
    if (error instanceof InputError) return;
    throw error;
  }
  assert.ok(map.spawns.length > 0);
  for (const { x, y } of map.spawns) {
    assert.ok(x > 0 && x < map.width && y > 0 && y < map.height);
    assert.ok(!map.terrain.overlapsSolid(x, y, FISH_SIZE.width, FISH_SIZE.height));
  }
  JSON.stringify([map.items, map.scenery], (key, value) => {
    assert.ok(typeof value !== "number" || Number.isFinite(value), `${key} is ${value}`);
    return value;
  });
}

const zstd = zstdCompressSync(new Uint32Array(GIDS)).toString("base64");

Deno.test("a map with any values changed is playable or cleanly refused", async () => {
  const art = objectLayer("art", [{ gid: 2, x: 1, y: 2, width: 3, height: 4, rotation: 5, template: "" }]);
  const chunks = [{ x: -6, y: 0, width: 6, height: 6, data: zstd }];
  const rich = JSON.stringify(tiledMap({
    infinite: true,
    properties: [{ name: "theme", value: "kelp" }],
    tilesets: [{ firstgid: 1, ...SHEET, margin: 0, spacing: 0, tileoffset: { x: 0, y: 0 }, tilerendersize: "grid" }],
    layers: [
      { type: "group", offsetx: 0, tintcolor: "#ffffff", layers: [tileLayer({ offsety: 0 }), art] },
      tileLayer({ encoding: "base64", compression: "zstd", chunks }),
      { type: "imagelayer", image: "sheet.png", parallaxx: 2 },
      ...MARKERS,
    ],
  }));
  const odd = fc.constantFrom(
    undefined,
    0,
    -1,
    0.5,
    7,
    500,
    1e7,
    -1e7,
    2 ** 32,
    1e300,
    "",
    "solid",
    "__proto__",
    [],
    {},
  );
  const edits = fc.array(fc.tuple(fc.nat(1e6), fc.oneof(odd, odd, fc.jsonValue({ maxDepth: 2 }))), { maxLength: 3 });
  const property = fc.property(edits, (changes) => {
    const slots: [Record<string, unknown>, string][] = [];
    const map = JSON.parse(rich, function (key, value) {
      if (!(Number(key) > 2)) slots.push([this, key]);
      return value;
    });
    for (const [index, value] of changes) {
      const [holder, key] = slots[index % slots.length];
      holder[key] = value;
    }
    assertPlayableOrRejected(map);
  });
  await fc.assert(property, { seed: 4, numRuns: 1500 });
});

Deno.test("a TMX file with any bytes changed is playable or cleanly refused", async () => {
  const text = tmx(`<data encoding="base64" compression="zstd">${zstd}</data>`);
  const edit = fc.tuple(fc.nat(text.length - 1), fc.oneof(fc.nat(255), fc.integer({ min: 45, max: 57 })));
  const property = fc.property(fc.array(edit, { maxLength: 2 }), (changes) => {
    const bytes = Buffer.from(text);
    for (const [index, byte] of changes) bytes[index] = byte;
    assertPlayableOrRejected(bytes);
  });
  await fc.assert(property, { seed: 4, numRuns: 1500 });
});
