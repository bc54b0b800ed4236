/** Tests that the Tiled reader accepts each of Tiled's formats, encodings and features. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { deflateSync, gzipSync, zstdCompressSync } from "node:zlib";
import {
  GIDS,
  gidsOf,
  MARKERS,
  objectLayer,
  read,
  ROWS,
  rowsOf,
  SHEET,
  tiledMap,
  tileLayer,
  tmx,
} from "./sample_maps.ts";

const plain = read(tiledMap());
const withLayer = (fields: object) => tiledMap({ layers: [tileLayer(fields), ...MARKERS] });
const PACKERS = { "": (bytes: Buffer) => bytes, zlib: deflateSync, gzip: gzipSync, zstd: zstdCompressSync };

function assertSame(map: typeof plain) {
  assert.deepEqual(rowsOf(map), ROWS);
  assert.deepEqual(map, plain);
}

Deno.test("a plain JSON map gives its cells, spawn centres and item points", () => {
  assert.deepEqual(rowsOf(plain), ROWS);
  assert.deepEqual([plain.title, plain.width, plain.height, plain.warnings], ["arena", 192, 192, []]);
  assert.deepEqual(plain.spawns, [{ x: 25, y: 127 }]);
  assert.deepEqual(plain.items, [{ x: 150, y: 150, name: null }]);
});

Deno.test("every encoding of tiles reads the same, in JSON and in TMX", () => {
  for (const [compression, pack] of Object.entries(PACKERS)) {
    const data = pack(Buffer.from(new Uint32Array(GIDS).buffer)).toString("base64");
    assertSame(read(withLayer({ encoding: "base64", compression, data })));
    assertSame(read(tmx(`<data encoding="base64" compression="${compression}">\n   ${data}\n  </data>`)));
  }
  assertSame(read(tmx(`<data encoding="csv">\n${GIDS.join(",\n")}\n</data>`)));
  assertSame(read(tmx(`<data>${GIDS.map((gid) => gid ? `<tile gid="${gid}"/>` : "<tile/>").join("")}</data>`)));
});

Deno.test("a byte-order mark, UTF-16 and CRLF change nothing", () => {
  for (const text of [JSON.stringify(tiledMap(), null, 1), tmx(`<data encoding="csv">${GIDS}</data>`)]) {
    const marked = `\ufeff${text.replaceAll("\n", "\r\n")}`;
    for (
      const bytes of [Buffer.from(marked), Buffer.from(marked, "utf16le"), Buffer.from(marked, "utf16le").swap16()]
    ) {
      assertSame(read(bytes));
    }
  }
});

Deno.test("jump-through is a tile's type, class or property, in new files and old", () => {
  const forms = [
    [{ id: 1, class: "JumpThrough" }],
    [{ id: 1, properties: [{ name: "jumpthrough", type: "bool", value: true }] }],
    { 1: { type: "jumpthrough" } },
  ];
  for (const tiles of forms) assertSame(read(tiledMap({ tilesets: [{ firstgid: 1, ...SHEET, tiles }] })));
});

Deno.test("flip bits do not change what a tile is", () => {
  const data = GIDS.map((gid, index) => gid && gid + (index % 16) * 2 ** 28);
  assert.deepEqual(rowsOf(read(withLayer({ data }))), ROWS);
});

Deno.test("an external tileset finds its image from its own folder", () => {
  const xml =
    `<tileset tilewidth="32" tileheight="32"><image source="a.png"/><tile id="1" type="jumpthrough"/></tileset>`;
  for (const tileset of [xml, { ...SHEET, image: "a.png" }]) {
    const files = { "../sets/a": tileset, "../sets/a.png": [64, 64] };
    const map = read(tiledMap({ tilesets: [{ firstgid: 1, source: "../sets/a" }] }), files);
    assert.deepEqual([rowsOf(map), map.scenery.images, map.warnings], [ROWS, ["/sets/a.png"], []]);
  }
});

Deno.test("a missing tileset leaves solid tiles and a warning", () => {
  const map = read(tiledMap({ tilesets: [{ firstgid: 1, source: "gone.tsx" }] }));
  assert.equal(map.scenery.terrain.rows[3], "..##..");
  assert.match(map.warnings.join(), /gone\.tsx is missing.*none of them is jump-through/);
});

Deno.test("templates fill in objects, which may override them, and number tiles by their own tileset", () => {
  const files = {
    "t/pad.tx": `<template><object name="sproinger" type="item"><point/></object></template>`,
    "t/pot.tj": { tileset: { firstgid: 7, source: "../b.tsj" }, object: { gid: 8, width: 20, height: 30 } },
    "b.tsj": { tilewidth: 8, tileheight: 8, tiles: [{ id: 1, class: "crystal" }] },
  };
  const objects = [
    { template: "t/pad.tx", x: 40, y: 50 },
    { template: "t/pad.tx", name: "sword", x: 60, y: 50 },
    { template: "t/pot.tj", x: 100, y: 160 },
    { template: "t/gone.tx", name: "spawn", x: 0, y: 0 },
  ];
  const map = read(tiledMap({ layers: [tileLayer(), objectLayer("things", objects)] }), files);
  assert.deepEqual(map.items, [{ x: 40, y: 50, name: "sproinger" }, { x: 60, y: 50, name: "sword" }]);
  assert.deepEqual(map.scenery.decorations, [{ kind: "crystal", x: 110, y: 160, width: 20, height: 30, flipX: false }]);
  assert.deepEqual(map.spawns, [{ x: 15, y: 27 }]);
  assert.match(map.warnings.join(), /gone\.tx is missing/);
});

Deno.test("the offsets of groups add up, and solid tiles are rounded onto the grid", () => {
  const inner = { type: "group", offsetx: 20, offsety: -32, layers: [tileLayer({ offsetx: 2 }), ...MARKERS] };
  const map = read(tiledMap({ layers: [{ type: "group", offsetx: 8, layers: [inner] }] }));
  assert.deepEqual(rowsOf(map), [".......", ".......", "...==..", ".......", ".######", "......."]);
  assert.deepEqual(map.spawns, [{ x: 53, y: 95 }]);
  assert.match(map.warnings.join(), /offset of the layer "solid" was rounded/);
});

Deno.test("an infinite map is fitted to its tiles, whatever chunks are negative or empty", () => {
  const chunks = [
    { x: -4, y: -2, width: 2, height: 2, data: gidsOf(["=.", "##"]) },
    { x: -2, y: -2, width: 2, height: 2, data: gidsOf(["..", "#."]) },
    { x: 9000, y: 9000, width: 2, height: 2, data: [0, 0, 0, 0] },
    { x: 16, y: 0, width: 16, height: 16, data: [] },
  ];
  const layers = [
    tileLayer({ data: undefined, chunks }),
    tileLayer({ name: "unused", data: undefined, chunks: [] }),
    objectLayer("logic", [{ name: "spawn", x: -96, y: -96 }]),
  ];
  const map = read(tiledMap({ infinite: true, layers }));
  assert.deepEqual(rowsOf(map), [...Array(6).fill("..."), "=..", "###"]);
  assert.deepEqual(map.spawns, [{ x: 47, y: 187 }]);
  assert.deepEqual([map.scenery.layers[0].pictures[0].x, map.scenery.layers[0].pictures[0].y], [16, 208]);
});

Deno.test("a map that was merely switched to infinite plays as before", () => {
  const data = `<data encoding="csv"><chunk x="0" y="0" width="6" height="6">${GIDS}</chunk></data>`;
  const rest = `<layer name="blank" width="6" height="6"><data encoding="base64" compression="zlib"/></layer>`;
  assertSame(read(tmx(data, { attributes: 'infinite="1"', rest })));
});

Deno.test("tiles may be any size, and need not be square", () => {
  const map = read(tiledMap({ tilewidth: 48, tileheight: 40 }));
  assert.deepEqual([map.width, map.height, map.terrain.groundBelow(100, 0)], [288, 240, 120]);
});
