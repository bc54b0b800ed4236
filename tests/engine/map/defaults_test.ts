/** Tests what the Tiled reader guesses or adds when a map leaves out solid layers, spawn points or properties. */
import assert from "node:assert/strict";
import { gidsOf, MARKERS, objectLayer, read, ROWS, rowsOf, tiledMap, tileLayer } from "./sample_maps.ts";

const spawnsOf = (...objects: object[]) => read(tiledMap({ layers: [tileLayer(), objectLayer("spawns", objects)] }));

Deno.test("with no named solid layer, tiles are solid unless they look like scenery", () => {
  const everywhere = Array(36).fill(1);
  const corner = gidsOf(["#....."]).concat(Array(30).fill(0));
  const layers = [
    tileLayer({ name: "Tile Layer 1", data: everywhere }),
    tileLayer({ name: "Background", data: corner }),
    tileLayer({ name: "far", data: corner, parallaxx: 0.5 }),
    tileLayer({ name: "draft", data: corner, visible: false }),
    tileLayer({ name: "Tile Layer 2" }),
    ...MARKERS,
  ];
  const map = read(tiledMap({ layers }));
  assert.deepEqual(rowsOf(map), ROWS);
  assert.equal(map.warnings.length, 1);
  assert.match(map.warnings[0], /No layer is named "solid".*"Tile Layer 2" are solid/);
});

Deno.test("a layer is solid by its name, class or property, and then others are not", () => {
  const marks = [{ name: "Main Layer" }, { class: "solid" }, { properties: [{ name: "solid", value: true }] }];
  for (const mark of marks) {
    const other = tileLayer({ name: "vines", data: [1, ...Array(35).fill(0)] });
    const map = read(tiledMap({ layers: [other, tileLayer({ name: "x", ...mark }), ...MARKERS] }));
    assert.deepEqual([rowsOf(map), map.warnings], [ROWS, []]);
  }
});

Deno.test("boxes in a collision layer are terrain", () => {
  const boxes = [{ x: 1, y: 158, width: 190, height: 34 }, {
    class: "jumpthrough",
    x: 64,
    y: 96,
    width: 64,
    height: 4,
  }];
  assert.deepEqual(rowsOf(read(tiledMap({ layers: [objectLayer("Collisions", boxes), ...MARKERS] }))), ROWS);
});

Deno.test("an empty map gets a floor, spawn points and item points", () => {
  const map = read(tiledMap({ layers: [] }));
  assert.equal(rowsOf(map)[5], "######");
  assert.deepEqual(map.spawns.map(({ y }) => y), [133, 133, 133, 133]);
  assert.match(map.warnings.join(), /nothing to stand on.*no spawn points.*no item points/);
});

Deno.test("chosen points are apart, and never in a sealed cave", () => {
  const rows = ["..........", "..........", "##########", "#..#######", "#..#######", "##########"];
  const map = read(tiledMap({ width: 10, layers: [tileLayer({ width: 10, data: gidsOf(rows) })] }));
  const points = [...map.spawns, ...map.items];
  assert.deepEqual(points.map(({ y }) => y), Array(8).fill(37));
  assert.equal(new Set(points.map(({ x }) => x)).size, 8);
});

Deno.test("a spawn point is moved out of solids by the shortest way, or left out", () => {
  assert.deepEqual(spawnsOf({ x: 10, y: 150 }).spawns, [{ x: 25, y: 133 }]);
  assert.deepEqual(spawnsOf({ x: 20, y: 96, width: 40, height: 64 }).spawns, [{ x: 40, y: 133 }]);
  const map = spawnsOf({ x: 10, y: 10 }, { x: 5000, y: 10 });
  assert.equal(map.spawns.length, 1);
  assert.match(map.warnings[0], /spawn point at 5000, 10 .* left out/);
});

Deno.test("a spawn point over a pit gets a warning", () => {
  const data = gidsOf([...ROWS.slice(0, 5), "..####"]);
  assert.match(read(tiledMap({ layers: [tileLayer({ data }), ...MARKERS] })).warnings[0], /over a pit/);
});

Deno.test("the title and theme are properties, and an unknown theme is a warning", () => {
  const map = read(tiledMap({ properties: { Title: "Deep\nEnd", theme: "Abyss" } }));
  assert.deepEqual([map.title, map.scenery.theme], ["Deep End", "abyss"]);
  assert.match(read(tiledMap({ properties: { theme: "kelb" } })).warnings[0], /Did you mean "kelp"/);
});
