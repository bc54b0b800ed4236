/** Tests the outlines and ledges that are derived from a map's tile grid. */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Ground } from "../../../web/art/terrain/ground.ts";

function groundOf(...rows: string[]) {
  return new Ground({ tileWidth: 10, tileHeight: 20, rows });
}

Deno.test("an outline has only the corners of the ground, clockwise", () => {
  const ground = groundOf("....", ".#..", ".##.", "....");
  assert.deepEqual(ground.outlines(ground.area), [[[20, 20], [20, 40], [30, 40], [30, 60], [10, 60], [10, 20]]]);
});

Deno.test("the outlines of any terrain enclose exactly its solid cells", () => {
  const row = fc.string({ unit: fc.constantFrom("#", "#", ".", "="), minLength: 7, maxLength: 7 });
  fc.assert(
    fc.property(fc.array(row, { minLength: 1, maxLength: 7 }), (rows) => {
      const ground = groundOf(...rows);
      let area = 0;
      for (const loop of ground.outlines(ground.area)) {
        loop.forEach(([x, y], index) => area += x * (loop[(index + 1) % loop.length][1] - y));
      }
      assert.equal(area, rows.join("").replace(/[^#]/g, "").length * 200);
    }),
    { seed: 3 },
  );
});

Deno.test("ledges are the open tops and undersides of ground, and platforms", () => {
  const ground = groundOf(".#.==", "###..", ".....");
  assert.deepEqual(ground.ledges(ground.area), [
    { kind: "floor", left: 10, right: 20, y: 0 },
    { kind: "platform", left: 30, right: 50, y: 0 },
    { kind: "floor", left: 0, right: 10, y: 20 },
    { kind: "floor", left: 20, right: 30, y: 20 },
    { kind: "ceiling", left: 0, right: 30, y: 40 },
  ]);
});

Deno.test("floors extend downward and whole walls outward, but an open side stays open", () => {
  const ground = groundOf("#...", "#..#", "##=#");
  const outside = [[15, 900], [25, 900], [-900, 10], [5, -900], [15, -900], [45, 50]];
  assert.deepEqual(outside.map(([x, y]) => ground.solidAt(x, y)), [true, false, true, true, false, false]);
  assert.ok(ground.isClear({ left: 20, top: 60, right: 30, bottom: 200 }));
});
