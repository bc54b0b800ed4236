/** Tests the bots' navigation graph and its cache. */
import assert from "node:assert/strict";
import { navigationGraphOf } from "../../../../engine/game/bots/graph_cache.ts";
import { NavigationGraph } from "../../../../engine/game/bots/navigation_graph.ts";
import { Terrain } from "../../../../engine/map/mod.ts";
import { listMaps } from "../../../../runtime/maps/mod.ts";

/** The first manoeuvre from `A` to `B`, or undefined if there is no way. `P` is a pad. */
function firstManoeuvre(...rows: string[]) {
  const find = (mark: string) => {
    const row = rows.findIndex((text) => text.includes(mark));
    return row < 0 ? [] : [{ x: rows[row].indexOf(mark) * 32 + 16, y: row * 32 + 32, speed: 1100 }];
  };
  const terrain = new Terrain({ tileWidth: 32, tileHeight: 32, rows: rows.map((row) => row.replace(/[ABP]/g, ".")) });
  const graph = new NavigationGraph({ terrain, pads: find("P") });
  const [from, to] = [...find("A"), ...find("B")].map(({ x, y }) => graph.waypoints.below(x, y)!);
  return graph.routesFrom(from).find((route) => route.to === to)?.firstMoveEdge?.move;
}

const sky = (rows: number, width = 3) => Array(rows).fill(".".repeat(width));

Deno.test("a jump climbs four tiles, but not five", () => {
  assert.equal(firstManoeuvre(".B.", "===", ...sky(2), ".A.", "###")?.start, "jump");
  assert.equal(firstManoeuvre(".B.", "===", ...sky(3), ".A.", "###"), undefined);
});

Deno.test("the way down through a platform is to drop", () => {
  assert.equal(firstManoeuvre("#A#", "#=#", "#.#", "#B#", "###")?.start, "drop");
});

Deno.test("a gap that is too wide to jump is floated over, up to a point", () => {
  const across = (gap: number) => firstManoeuvre(`A.${".".repeat(gap)}.B`, `##${".".repeat(gap)}##`);
  assert.deepEqual([across(4)?.float, across(9)?.float, across(16)], [false, true, undefined]);
});

Deno.test("a pad reaches what no jump can", () => {
  const shaft = (floor: string) => firstManoeuvre("B.......", "###.....", ...sky(7, 8), floor, "########");
  assert.equal(shaft("A......."), undefined);
  assert.equal(shaft("A...P...")?.start, "right");
});

Deno.test("on every bundled map, each ledge can be reached from each other, even without pads", () => {
  for (const { id, map } of listMaps().maps) {
    const graph = new NavigationGraph({ terrain: map.terrain, pads: [] });
    // The tops of the outer walls are above the map.
    const inside = graph.waypoints.all.filter(({ y }) => y > 0);
    for (const waypoint of inside) assert.equal(graph.routesFrom(waypoint).length, inside.length, id);
    for (const { x, y } of [...map.spawns, ...map.items]) assert.ok(graph.waypoints.below(x, y), id);
  }
});

Deno.test("rounds share a navigation graph only if their terrain and pads are the same", () => {
  const graphWith = (x: number, floor = "########") => {
    const terrain = new Terrain({ tileWidth: 32, tileHeight: 32, rows: [...sky(3, 8), floor] });
    return navigationGraphOf({ terrain, pads: [{ x, y: 96, speed: 1100 }] });
  };
  const first = graphWith(48);
  assert.deepEqual(graphWith(176).level.pads, [{ x: 176, y: 96, speed: 1100 }]);
  assert.equal(graphWith(48, "#####..#").level.terrain.cell(5, 3), "empty");
  assert.equal(graphWith(48), first);

  const [left, right] = [first.waypoints.all[0], first.waypoints.all.at(-1)!];
  const fresh = new NavigationGraph(first.level).routesFrom(left);
  first.routesFrom(right, () => 50);
  assert.deepEqual(first.routesFrom(left), fresh);
});
