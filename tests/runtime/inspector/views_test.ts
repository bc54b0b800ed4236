/** Tests the contents of the inspector's panels, outlines and source excerpts, without a server. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { type GameWorld, Simulation } from "../../../engine/game/mod.ts";
import { loadGeometry } from "../../../engine/geometry/mod.ts";
import { SHAPE_KINDS } from "../../../engine/geometry/shape_data.ts";
import { flatMap } from "../../../engine/map/mod.ts";
import { MAX_LOG_LINES_PER_MOD } from "../../../engine/protocol/inspector.ts";
import { EntityTreeModel } from "../../../runtime/inspector/entity_tree.ts";
import { InspectedWorld } from "../../../runtime/inspector/inspected_world.ts";
import { ModLogBuffer } from "../../../runtime/inspector/mod_log_buffer.ts";
import { Outliner } from "../../../runtime/inspector/outlines.ts";
import { excerptInMod } from "../../../runtime/inspector/source_excerpt.ts";
import { accessView, typeViews } from "../../../runtime/inspector/type_access.ts";
import { entityView, resourcesView } from "../../../runtime/inspector/value_views.ts";
import * as sdk from "../../../sdk/mod.ts";
import { tempFolder } from "../server/fixtures.ts";

const { Collider, Transform, ChildOf, field, query, read, write } = sdk;
await loadGeometry();

const id = (last: number) => `01KCXW5Q3M8T0V6R2N9B4D7F0${last}`;
const points = (...xy: number[]) => xy.flatMap((x, i) => i % 2 ? [] : [{ x, y: xy[i + 1] }]);

function simulationWith(install?: (world: GameWorld) => void, players = 0) {
  return new Simulation({ map: flatMap(), seed: 1, players: Array(players).fill({ bot: "hard" }) }, install);
}

Deno.test("access is read from what systems, observers, hooks and readers declare", () => {
  const [Frozen, Hot, Wet] = ["Frozen", "Hot", "Wet"].map((name, i) => sdk.defineComponent({ id: id(i), name }));
  const Heat = sdk.defineComponent({
    id: id(5),
    name: "Heat",
    fields: { degrees: field.f64(20) },
    requires: [Transform],
    hooks: { onAdd() {} },
  });
  const Stove = sdk.defineComponent({ id: id(6), name: "Stove", requires: [Heat] });
  const { world } = simulationWith((world) => {
    const run = () => {};
    world.register(Stove);
    world.addSystem({ name: "warm", queries: { q: query(write(Heat), sdk.without(Frozen), sdk.has(Wet)) }, run });
    world.addSystem({ name: "glow", stage: "last", queries: { q: query(read(Heat), read(Hot)) }, run });
    world.addSystem({ name: "cold", queries: { q: query(sdk.without(Heat), sdk.withAll(Stove)) }, run });
    world.addSystem({ name: "gated", runIf: sdk.exists(Heat), readers: { r: sdk.reader(sdk.Remove(Heat)) }, run });
    for (let i = 0; i < 3; i++) world.addObserver(sdk.Insert(Heat), { name: "notice", run });
  });
  const { requires, requiredBy, uses, markers, fields } = accessView(new InspectedWorld(world), Heat.id)!;
  assert.deepEqual([requires, requiredBy].map((all) => all.map(({ name }) => name)), [
    ["Transform", "GlobalTransform"],
    ["Stove"],
  ]);
  assert.equal(fields[0].value, 20);
  const lines = Object.entries(uses).flatMap(([role, all]) => all.map((it) => [role, it.label, it.stage, it.terms]));
  assert.deepEqual(lines, [
    ["writes", 'system "warm"', "update", "write(Heat), has(Wet), without(Frozen)"],
    ["reads", 'system "glow"', "last", "read(Heat), read(Hot)"],
    ["filters", 'system "cold"', "update", "without(Heat), withAll(Stove)"],
    ["filters", 'system "gated"', "update", "runIf: exists(Heat)"],
    ["reacts", 'system "gated"', "update", "reader(Remove(Heat))"],
    ["reacts", 'observer "notice" of Insert(Heat)', undefined, "Insert(Heat)"],
    ["reacts", "the onAdd hook of Heat", undefined, "onAdd"],
  ]);
  assert.deepEqual(markers.map(({ type, effect, routines }) => [type.name, effect, ...routines]), [
    ["Frozen", "excludes", 'system "warm"'],
    ["Hot", "needed", 'system "glow"'],
    ["Wet", "tested", 'system "warm"'],
  ]);
  assert.equal(accessView(new InspectedWorld(world), id(9)), null);
});

Deno.test("every kind of collider is outlined and can be picked, under a turned and scaled parent", () => {
  const triangle = points(20, -10, 40, -10, 30, 10);
  const offset = { x: 30, y: 0 };
  // Each covers the point (30, 0).
  const colliders = {
    rectangle: Collider.rectangle(10, 10, offset),
    circle: Collider.circle(5, offset),
    roundedRectangle: Collider.roundedRectangle(10, 10, 2, offset),
    capsule: Collider.capsule(3, 8, offset),
    segment: Collider.segment({ x: 20, y: 0 }, { x: 40, y: 0 }),
    triangle: Collider.triangle(triangle[0], triangle[1], triangle[2]),
    halfPlane: Collider.halfPlane({ x: -1, y: 0 }, { x: 20, y: 0 }),
    convexHull: Collider.convexHull(triangle),
    polyline: Collider.polyline(points(20, 9, 30, 0, 40, 9)),
    triangleMesh: Collider.triangleMesh(triangle, [[0, 1, 2]]),
    heightfield: Collider.heightfield([30, 30, 0], 60),
    voxels: Collider.voxels(points(2, 0, 3, -1), 10),
    convexDecomposition: Collider.convexDecomposition(points(20, -9, 30, -3, 40, -9, 40, 9, 20, 9)),
    compound: Collider.compound([{ shape: sdk.Shape.circle(4), x: 30 }]),
  };
  assert.deepEqual(Object.keys(colliders), SHAPE_KINDS);
  for (const [kind, collider] of Object.entries(colliders)) {
    const { world } = simulationWith();
    const parent = world.spawn(Transform({ x: 100, y: 100, rotation: Math.PI / 2, scaleX: 2, scaleY: 2 }));
    const child = world.spawn(Transform({ x: 10 }), ChildOf({ parent }), collider);
    const outliner = new Outliner();
    const { outlines, selected } = outliner.view(new InspectedWorld(world), child, true);
    assert.deepEqual([outlines.map(({ entity }) => entity), selected], [[child], { entity: child, x: 100, y: 120 }]);
    assert.ok(outlines[0].parts.flat().every(Number.isFinite), kind);
    if (kind === "circle") assert.deepEqual(outlines[0].parts, [[10, 100, 180]]);
    assert.deepEqual(outliner.entitiesAt(new InspectedWorld(world), { x: 100, y: 180 }), [child], kind);
    assert.deepEqual(outliner.entitiesAt(new InspectedWorld(world), { x: 100, y: 140 }), [], kind);
  }
});

Deno.test("reports on 20,000 entities, a hierarchy as deep and huge values stay small", () => {
  const Hoard = sdk.defineComponent({
    id: id(1),
    name: "Hoard",
    fields: { text: field.string("x".repeat(16_000)), grid: field.list(field.list(field.f64())) },
  });
  const { world } = simulationWith(undefined, 1);
  let last = world.spawn(Transform(), Hoard({ grid: Array(300).fill(Array(300).fill(1)) }));
  const root = last;
  for (let i = 0; i < 20_000; i++) {
    last = world.spawn(Transform({ x: 1 }), Collider.circle(2), ChildOf({ parent: last }));
  }
  const inspected = new InspectedWorld(world);
  const tree = new EntityTreeModel();
  const row = tree.reveal(inspected, last, "");
  const view = tree.view(inspected, { search: "", first: row - 5, count: 50 });
  assert.equal(view.rows[row - view.first].depth, 20_001);
  const found = tree.view(inspected, { search: "collider CHILDOF", first: 1e9, count: 50 });
  assert.deepEqual([found.total, found.first, found.rows.length], [20_000, 19_950, 50]);
  assert.equal(tree.view(inspected, { search: `#${root}`, first: 0, count: 50 }).rows[0].label, "Hoard");

  const outlines = new Outliner().view(inspected, last, true);
  assert.deepEqual(outlines.outlines.slice(0, 2).map(({ kind }) => kind), ["solid", "fish"]);
  assert.deepEqual([outlines.outlines[0].parts, outlines.omitted], [[[2, 20_000, 0]], 19_001]);
  const hoard = entityView(inspected, root);
  assert.deepEqual(hoard.values.find(({ name }) => name === "Hoard")!.fields.map(({ length }) => length), [
    16_000,
    300,
  ]);
  for (const report of [view, hoard, entityView(inspected, last), outlines]) {
    assert.ok(JSON.stringify(report).length < 64_000);
  }
});

Deno.test("inspecting a round does not change its result", () => {
  const [watched, plain] = [simulationWith(undefined, 3), simulationWith(undefined, 3)];
  const [tree, outliner] = [new EntityTreeModel(), new Outliner()];
  for (let tick = 0; tick < 300; tick++) {
    if (tick % 50 === 0) {
      const inspected = new InspectedWorld(watched.world);
      for (const { entity } of tree.view(inspected, { search: "e", first: 0, count: 100 }).rows) {
        entityView(inspected, entity as sdk.Entity);
      }
      for (const { id } of typeViews(inspected)) assert.ok(accessView(inspected, id));
      assert.ok(resourcesView(inspected, "").values.length > 0);
      assert.equal(outliner.view(inspected, null, true).outlines.length, 3);
      outliner.entitiesAt(inspected, { x: 0, y: 0 });
    }
    for (const simulation of [watched, plain]) simulation.step();
  }
  assert.equal(watched.world.hash(), plain.world.hash());
});

Deno.test("a source excerpt comes only from the mod's own files, whatever their encoding or width", () => {
  const utf16 = Buffer.from("\ufeffone\r\ntwo é\r\nthree", "utf16le");
  using folder = tempFolder({ "mod/a b.ts": utf16, "mod/min.js": `${"a".repeat(9000)}!b`, "notes.ts": "private" });
  const at = (place: string) => excerptInMod(`Error: no\n  at ${place}`, join(folder.path, "mod"));
  assert.deepEqual(at("a b.ts:2:5"), {
    path: "a b.ts",
    line: 2,
    column: 5,
    from: 1,
    lines: ["one", "two é", "three"],
    indent: 4,
  });
  const wide = at("min.js:1:9001")!;
  assert.deepEqual([wide.lines[0].length, wide.lines[0][wide.indent]], [61, "!"]);
  for (const place of ["../notes.ts:1:1", `${folder.path}/notes.ts:1:1`, "a b.ts:9:1", "a b.ts:0:0", "none.ts:1:1"]) {
    assert.equal(at(place), undefined, place);
  }
});

Deno.test("a chatty mod does not push another's lines out of the log", () => {
  const buffer = new ModLogBuffer();
  buffer.add({ tick: 0, mod: "quiet", level: "warn", text: "once" });
  for (let tick = 0; tick < 1000; tick++) buffer.add({ tick, mod: "chatty", level: "info", text: "again" });
  const lines = buffer.linesAfter(0, () => undefined);
  assert.deepEqual([lines.length, lines[0].text, lines.at(-1)!.tick], [MAX_LOG_LINES_PER_MOD + 1, "once", 999]);
});
