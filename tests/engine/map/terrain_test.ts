/** Tests look-ups on `Terrain`, and the `flat` map. */
import assert from "node:assert/strict";
import { flatMap, Terrain } from "../../../engine/map/mod.ts";

const terrain = new Terrain({ tileWidth: 10, tileHeight: 20, rows: ["...", ".=.", "##.", "##."] });

Deno.test("cells are found by pixel, and the outside is empty", () => {
  const points = [[15, 25], [0, 40], [20, 40], [-1, 45], [30, 20], [5, 80], [NaN, 1e300]];
  const cells = points.map(([x, y]) => terrain.cellAt(x, y));
  assert.deepEqual(cells, ["platform", "solid", "empty", "empty", "empty", "empty", "empty"]);
});

Deno.test("toGrid returns the grid that the terrain was built from", () => {
  assert.deepEqual(terrain.toGrid(), { tileWidth: 10, tileHeight: 20, rows: ["...", ".=.", "##.", "##."] });
});

Deno.test("a box overlaps solids only by entering them", () => {
  assert.equal(terrain.overlapsSolid(15, 30, 10, 20), false);
  assert.equal(terrain.overlapsSolid(15, 30.01, 10, 20), true);
  assert.equal(terrain.overlapsSolid(0, 0, 1e300, 1e300), true);
});

Deno.test("the ground below a point is a platform, a solid's top or nothing", () => {
  const points = [[15, -1e9], [15, 21], [5, 40], [25, 0], [5, 45]];
  assert.deepEqual(points.map(([x, y]) => terrain.groundBelow(x, y)), [20, 40, 40, null, null]);
});

Deno.test("ragged rows are refused", () => {
  assert.throws(() => new Terrain({ tileWidth: 8, tileHeight: 8, rows: ["..", "."] }), /row 1 must be 2/);
});

Deno.test("the flat map is 960×480 with four fish standing on its floor", () => {
  const map = flatMap();
  assert.deepEqual([map.width, map.height, map.terrain.groundBelow(500, 0)], [960, 480, 448]);
  assert.deepEqual(map.spawns.map(({ y }) => y), [421, 421, 421, 421]);
});
