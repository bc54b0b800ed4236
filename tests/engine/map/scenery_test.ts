/** Tests the scenery that the Tiled reader produces: pictures, decorations, flips and layer attributes. */
import assert from "node:assert/strict";
import { MARKERS, objectLayer, read, ROWS, SHEET, tiledMap, tileLayer } from "./sample_maps.ts";

const BLANK = Array(6).fill("......");
const [X, Y, D] = [2 ** 31, 2 ** 30, 2 ** 29];
const withLayers = (layers: object[], tileset = {}) =>
  tiledMap({ tilesets: [{ firstgid: 1, ...SHEET, ...tileset }], layers: [...layers, ...MARKERS] });

Deno.test("a map's own tiles replace the built-in art, and scenery survives JSON", () => {
  const { scenery } = read(withLayers([tileLayer()], { margin: 1, spacing: 2 }), { "sheet.png": [68, 34] });
  assert.deepEqual(scenery.terrain.rows, BLANK);
  assert.deepEqual(scenery.layers[0].pictures[0], {
    ...{ image: 0, source: [35, 1, 32, 32], x: 80, y: 112, width: 32, height: 32 },
    ...{ flipX: false, flipY: false, rotation: 0 },
  });
  assert.deepEqual(JSON.parse(JSON.stringify(scenery)), scenery);
});

Deno.test("a missing image falls back to the built-in tiles and decorations, with one warning", () => {
  const objects = [{ gid: X + 1, name: "pot", x: 8, y: 160, width: 48, height: 51 }, { gid: 1, x: 90, y: 160 }];
  const { scenery, warnings } = read(withLayers([tileLayer(), objectLayer("decorations", objects)]), {});
  assert.deepEqual([scenery.terrain.rows, scenery.layers, warnings.length], [ROWS, [], 1]);
  assert.deepEqual(scenery.decorations, [
    { kind: "barrel", x: 32, y: 160, width: 48, height: 51, flipX: true },
    { kind: "kelp", x: 106, y: 160, width: 32, height: 32, flipX: false },
  ]);
});

Deno.test("a placeholder tileset is never drawn", () => {
  const map = read(withLayers([tileLayer()], { properties: [{ name: "placeholder", value: true }] }));
  assert.deepEqual([map.scenery.terrain.rows, map.scenery.images, map.warnings], [ROWS, [], []]);
});

Deno.test("a hidden solid layer is drawn only when nothing else shows the ground", () => {
  const hidden = tileLayer({ visible: false });
  assert.deepEqual(read(withLayers([hidden])).scenery.terrain.rows, ROWS);
  assert.deepEqual(read(withLayers([hidden, tileLayer({ name: "paint" })])).scenery.terrain.rows, BLANK);
});

Deno.test("each mix of flip bits moves a tile's corners where Tiled puts them", () => {
  const bits = [0, X, Y, X + Y, D, D + X, D + Y, D + X + Y];
  const data = [...bits.map((flips) => flips + 1), ...Array(28).fill(0)];
  const { pictures } = read(withLayers([tileLayer({ name: "paint", data }), tileLayer()])).scenery.layers[0];
  bits.forEach((flips, index) => {
    const [x, y] = flips & D ? [2, 1] : [1, 2];
    const { flipX, flipY, rotation } = pictures[index];
    const [u, v] = [flipX ? -1 : 1, flipY ? -2 : 2];
    assert.deepEqual(rotation ? [-v, u] : [u, v], [flips & X ? -x : x, flips & Y ? -y : y]);
  });
});

Deno.test("tile objects from an image collection keep their part, alignment and rotation", () => {
  const tiles = [{ id: 5, image: "atlas.png", x: 10, y: 20, width: 40, height: 20 }];
  const place = (object: object, objectalignment?: string) => {
    const layers = [tileLayer(), objectLayer("art", [{ gid: 6, x: 100, y: 100, ...object }])];
    const map = read(withLayers(layers, { image: undefined, tiles, objectalignment }), { "atlas.png": [64, 64] });
    const [{ source, x, y }] = map.scenery.layers[0].pictures;
    assert.deepEqual(source, [10, 20, 40, 20]);
    return [x, y];
  };
  assert.deepEqual(place({}), [120, 90]);
  assert.deepEqual(place({ rotation: 90 }), [110, 120]);
  assert.deepEqual(place({ width: 80, height: 10 }, "topright"), [60, 105]);
});

Deno.test("layers take opacity, tint, parallax and offset from their groups, and depth from their order", () => {
  const sky = { type: "imagelayer", image: "sky.png", repeatx: true, opacity: 0.5, offsety: 4, parallaxx: 0.5 };
  const group = { type: "group", opacity: 0.5, tintcolor: "#ff8000", offsety: 6, parallaxx: 0.5, layers: [sky] };
  const files = { "sheet.png": [64, 64], "sky.png": [100, 50] };
  const { layers } = read(withLayers([group, tileLayer(), tileLayer({ name: "Foreground" })]), files).scenery;
  assert.deepEqual(layers.map(({ depth }) => depth), ["back", "middle", "front"]);
  const { opacity, tint, parallax, repeatX, pictures: [{ x, y }] } = layers[0];
  assert.deepEqual([opacity, tint, parallax.x, repeatX, x, y], [0.25, 0xff8000, 0.25, true, 50, 35]);
});

Deno.test("a map with too many tiles to send is drawn in the built-in art", () => {
  const size = { width: 200, height: 200 };
  const data = Array.from({ length: 40_000 }, (_, index) => index < 2000 ? 0 : 1);
  const map = read(tiledMap({ ...size, layers: [tileLayer({ ...size, data }), ...MARKERS] }));
  assert.deepEqual([map.scenery.layers, map.scenery.terrain.rows[10]], [[], "#".repeat(200)]);
  assert.match(map.warnings[0], /more than 20000 tiles/);
});
