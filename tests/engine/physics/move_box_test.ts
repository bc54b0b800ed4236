/** Tests `moveBox`, which moves a box through the tile grid. */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Terrain } from "../../../engine/map/mod.ts";
import { moveBox } from "../../../engine/physics/move_box.ts";

const grid = (...rows: string[]) => new Terrain({ tileWidth: 32, tileHeight: 32, rows });
const room = grid("#......#", "#......#", "#..==..#", "#......#", "#......#", "########");
const fish = (x: number, y: number) => ({ x, y, width: 30, height: 54 });

Deno.test("a box stops flush with floors, walls and ceilings at any speed", () => {
  for (const speed of [200, 1e4, 1e300]) {
    assert.deepEqual(
      moveBox(room, fish(60, 40), 0, speed),
      { x: 60, y: 133, hitX: 0, hitY: 1, grounded: true, onPlatform: false, wall: 0, depenetrated: false },
    );
    const { x, hitX, wall } = moveBox(room, fish(60, 133), speed, 0);
    assert.deepEqual([x, hitX, wall], [209, 1, 1]);
    assert.equal(moveBox(room, fish(60, 133), -speed, 0).x, 47);
    assert.equal(moveBox(room, fish(60, 300), 0, -speed).y, 219);
  }
});

Deno.test("a platform is passed from below, landed on from above, and dropped through on request", () => {
  assert.equal(moveBox(room, fish(128, 133), 0, -120).y, 13);
  const landed = moveBox(room, fish(128, 13), 0, 500);
  assert.deepEqual([landed.y, landed.grounded, landed.onPlatform], [37, true, true]);
  const dropped = moveBox(room, fish(128, 37), 0, 0.5, true);
  assert.deepEqual([dropped.y, dropped.grounded], [37.5, false]);
  assert.equal(moveBox(room, fish(128, 37.5), 0, 500).y, 133);
});

Deno.test("a fast diagonal does not go round a tile on its path", () => {
  const moved = moveBox(grid("...", ".#.", "..."), { x: 16, y: 16, width: 4, height: 4 }, 64, 64);
  assert.ok(moved.hitX !== 0 || moved.hitY !== 0);
});

Deno.test("a box with no size does not slip between two tiles", () => {
  assert.equal(moveBox(room, { x: 64, y: 100, width: 0, height: 0 }, 0, 500).hitY, 1);
});

Deno.test("a box inside a solid takes the nearest way out that keeps it in the map", () => {
  const out = (x: number, y: number) => Object.values(moveBox(room, fish(x, y), 0, 0)).slice(0, 2);
  assert.deepEqual(out(100, 140), [100, 133]);
  assert.deepEqual(out(100, 185), [100, 133]);
  assert.deepEqual(out(45, 135), [47, 133]);
  assert.deepEqual(out(4, 100), [47, 100]);
});

Deno.test("no finite move leaves a box inside a solid", async () => {
  const number = fc.oneof(fc.integer({ min: -3000, max: 3000 }).map((n) => n / 7), fc.double({ noNaN: true }));
  const rows = fc.array(fc.string({ unit: fc.constantFrom(..."..#="), minLength: 9, maxLength: 9 }), { minLength: 1 });
  await fc.assert(
    fc.property(rows, fc.array(number, { minLength: 6, maxLength: 6 }), (cells, [x, y, width, height, dx, dy]) => {
      const terrain = grid(...cells);
      const end = moveBox(terrain, { x, y, width, height }, dx, dy);
      const inner = (size: number) => Math.max(0.01, Math.min(size, 1e9)) - 1e-4;
      assert.ok(Number.isFinite(end.x + end.y));
      assert.ok(!terrain.overlapsSolid(end.x, end.y, inner(width), inner(height)));
    }),
    { seed: 1, numRuns: 3000 },
  );
});
