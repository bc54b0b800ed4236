/** Tests ray casts, shape casts, overlaps, distances, their filters, and the collider index behind them. */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { type Bundle, ChildOf, defineComponent, Disabled, query, write } from "../../../engine/ecs/mod.ts";
import { Shape } from "../../../engine/geometry/mod.ts";
import { Vec2 } from "../../../engine/math/mod.ts";
import { Body, Collider, CollisionLayers, Layer, Sensor, Transform } from "../../../engine/physics/mod.ts";
import { SAMPLES } from "../geometry/sample_shapes.ts";
import { assertNear } from "../math/assert_near.ts";
import { createPhysicsWorld } from "./physics_world.ts";

const RIGHT = { x: 1, y: 0 };
const DOWN = { x: 0, y: 1 };
const Unused = defineComponent({ id: "01KCY0PHYS1CS0000000000001", name: "Unused" });

Deno.test("a ray finds the first entity or terrain", () => {
  const { world, physics } = createPhysicsWorld();
  const from = { x: 0, y: 64 };
  const wall = { entity: null, distance: 448, point: { x: 448, y: 64 }, normal: { x: -1, y: 0 } };
  assert.deepEqual(physics.castRay(from, { x: 9, y: 0 }, Infinity), wall);
  assert.equal(physics.castRay(from, RIGHT, 447), null);
  const [behind, ball] = [500, 100].map((x) => world.spawn(Transform({ x, y: 64 }), Collider.circle(10)));
  assert.deepEqual(physics.castRay(from, RIGHT, 999), { ...wall, entity: ball, distance: 90, point: { x: 90, y: 64 } });
  assert.deepEqual(physics.castRay(from, RIGHT, 999, { exclude: [ball, null] }), wall);
  assert.equal(physics.castRay(from, RIGHT, 999, { exclude: [ball], layers: ~Layer.terrain })?.entity, behind);
  assertNear(physics.castRay({ x: 100, y: 64 }, DOWN, 9), { entity: ball, distance: 0, normal: { x: 0, y: -1 } });
});

Deno.test("a ray ignores grazed surfaces, has correct normals between tiles, and can hit platforms from above", () => {
  const { physics } = createPhysicsWorld();
  assert.equal(physics.castRay({ x: 0, y: 256 }, RIGHT, 400), null);
  assert.equal(physics.castRay({ x: 40, y: 256 }, { x: 1, y: -1 }, 100), null);
  for (const x of [1, -1]) {
    assert.deepEqual(physics.castRay({ x: 64, y: 224 }, { x, y: 1 }, 99)?.normal, { x: 0, y: -1 });
  }
  for (const y of [1, -1]) {
    assert.deepEqual(physics.castRay({ x: 416, y: 96 }, { x: 1, y }, 99)?.normal, { x: -1, y: 0 });
  }
  const ground = (y: number, direction: Vec2, platforms: boolean) =>
    physics.castRay({ x: 128, y }, direction, 999, { platforms })?.point.y;
  assert.deepEqual([ground(0, DOWN, false), ground(0, DOWN, true), ground(140, DOWN, true)], [256, 128, 256]);
  assert.equal(ground(200, { x: 0, y: -1 }, true), undefined);
});

Deno.test("shapes are cast, and tested against terrain", () => {
  const { world, physics } = createPhysicsWorld();
  const crate = Shape.rectangle(20, 20);
  assert.deepEqual(physics.castShape(crate, { x: 300, y: 246 }, RIGHT, 999), { entity: null, distance: 138 });
  const spike = world.spawn(Transform({ x: 400, y: 246 }), Collider(SAMPLES.triangle));
  assertNear(physics.castShape(crate, { x: 300, y: 246 }, RIGHT, 999), { entity: spike, distance: 80 }, 0.01);
  const inside = (shape: Shape, x: number, y: number, rotation = 0) =>
    physics.overlapsTerrain(shape, { x, y, rotation });
  assert.deepEqual([inside(crate, 438, 246), inside(crate, 300, 247), inside(crate, 300, 246, 0.3)], [
    false,
    true,
    true,
  ]);
  assert.ok(inside(Shape.segment({ x: -50, y: 0 }, { x: 50, y: 0 }), 464, 64));
  assert.deepEqual([inside(SAMPLES.halfPlane, 0, 280), inside(SAMPLES.halfPlane, 0, 290)], [true, false]);
});

Deno.test("points are projected and contained, and distances measured", () => {
  const { world, physics } = createPhysicsWorld();
  assert.deepEqual(physics.projectPoint({ x: 440, y: 50 }), {
    entity: null,
    distance: 8,
    point: { x: 448, y: 50 },
    inside: false,
  });
  assert.equal(physics.projectPoint({ x: 450, y: 50 })?.inside, true);
  assert.deepEqual(physics.projectPoint({ x: 9e8, y: 9e8 })?.point, { x: 640, y: 288 });
  assert.deepEqual(physics.projectPoint({ x: 100, y: 110 }, { platforms: true })?.point, { x: 100, y: 128 });
  const parent = world.spawn(Transform({ x: 200, y: 50, rotation: Math.PI / 2, scaleX: 2, scaleY: 2 }));
  const arm = world.spawn(ChildOf({ parent }), Transform({ x: 10 }), Collider.rectangle(20, 4));
  assertNear(physics.projectPoint({ x: 210, y: 80 }), { entity: arm, distance: 6, point: { x: 204, y: 80 } });
  assert.deepEqual([89, 91].map((y) => physics.containing({ x: 200, y })), [[arm], []]);
  assertNear(physics.distance(arm, { x: 200, y: 100 }), 10);
  assertNear(physics.distance({ x: 200, y: 100, shape: Shape.circle(4) }, arm), 6);
  assert.equal(physics.distance(arm, parent), null);
});

Deno.test("filters choose by layer, component and identity", () => {
  const { world, physics } = createPhysicsWorld();
  const put = (...bundle: Bundle[]) => world.spawn(Collider.circle(5), bundle);
  const [plain, fish, body, sensor] = [put(), put(CollisionLayers({ member: Layer.fish })), put(Body()), put(Sensor())];
  const hidden = put(Disabled());
  const find = (filter = {}) => physics.overlapping(Shape.circle(1), { x: 0, y: 0 }, filter);
  assert.deepEqual(find(), [plain, fish, body]);
  assert.deepEqual(find({ layers: Layer.fish }), [fish]);
  assert.deepEqual(find({ with: [Body] }), [body]);
  assert.deepEqual(find({ with: [Unused] }), []);
  assert.deepEqual(find({ without: [Body, Unused], sensors: true }), [plain, fish, sensor]);
  assert.deepEqual(find({ only: [body, hidden, sensor, plain, plain] }), [plain, body]);
});

Deno.test("a query sees what an earlier system of the same tick wrote", () => {
  const { world, physics, step } = createPhysicsWorld();
  const ball = world.spawn(Collider.circle(5));
  const seen: unknown[] = [];
  const look = () => void seen.push(physics.containing({ x: 99, y: 0 }));
  world.addSystem({ name: "before", stage: "update", run: look });
  world.addSystem({
    name: "move",
    stage: "update",
    queries: { all: query(write(Transform)) },
    run: ({ all }) => all.each((transform) => transform.x = 99),
  });
  world.addSystem({ name: "after", stage: "update", run: look });
  step();
  assert.deepEqual(seen, [[], [ball]]);
});

Deno.test("the broad phase finds everything that testing every collider finds", async () => {
  const number = fc.noBias(fc.integer({ min: -200, max: 800 }));
  const scale = fc.constantFrom(1, 1, -3, 0.5, 20);
  const at = fc.record({ x: number, y: number, rotation: fc.constantFrom(0, 1, 2), scaleX: scale, scaleY: scale });
  const thing = fc.tuple(fc.constantFrom(...Object.values(SAMPLES)), at, fc.constantFrom(0, 25));
  const things = (count: number) => fc.array(thing, { minLength: count, maxLength: count });
  await fc.assert(
    fc.property(things(80), things(25), (placed, probes) => {
      const { world, direct } = createPhysicsWorld();
      const only = placed.map(([shape, at, offsetX]) => world.spawn(Transform(at), Collider({ ...shape, offsetX })));
      for (const [shape, at] of probes) {
        assert.deepEqual(direct.overlapping(shape, at), direct.overlapping(shape, at, { only }));
        const cast = (filter: object) => direct.castRay(at, Vec2.fromAngle(at.x), 500, filter)?.distance;
        assert.equal(cast({ layers: ~Layer.terrain }), cast({ only }));
      }
    }),
    { seed: 1, numRuns: 6 },
  );
});

Deno.test("a malformed query is refused with its cause", () => {
  const { physics } = createPhysicsWorld();
  const at = { x: 0, y: 0 };
  const cases: [() => unknown, RegExp][] = [
    [() => physics.castRay({ x: NaN, y: 0 }, RIGHT, 1), /physics.castRay: origin.x must be a finite number/],
    [() => physics.castRay(at, RIGHT, -1), /maxDistance must be at least 0/],
    [() => physics.castRay(at, RIGHT, undefined as never), /maxDistance is missing/],
    [() => physics.containing(undefined as never), /point is missing/],
    [() => physics.containing(at, { layer: 1 } as never), /filter.layer is not a known key/],
    [() => physics.containing(at, { with: [Body()] as never }), /Pass Body without calling it/],
    [() => physics.containing(at, { exclude: Array(2000).fill(1) }), /at most 1024 entries/],
    [() => physics.overlapping(Collider.circle(1) as never, at), /Shape.circle\(8\), and not with Collider/],
    [() => physics.overlapping({ ...SAMPLES.circle, radius: -1 }, at), /circle shape is degenerate: its radius/],
    [() => physics.touching(null as never), /must be an entity/],
  ];
  for (const [ask, message] of cases) assert.throws(ask, message);
});

Deno.test("overlapsAny reports any overlap, and touching skips the entities that are not relevant", () => {
  const { world, direct } = createPhysicsWorld();
  const [one, two, three] = [100, 105, 95].map((x) => world.spawn(Transform({ x, y: 50 }), Collider.circle(10)));
  const overlapsAt = (x: number, y: number) => direct.overlapsAny(Shape.circle(1), { x, y }, { only: [one] });
  assert.deepEqual([overlapsAt(109, 50), overlapsAt(109, 59)], [true, false]);
  assert.deepEqual([direct.touching(one), direct.touching(one, {}, (other) => other !== two)], [[two, three], [three]]);
});

Deno.test("the index finds each collider of a crowd in several tables, and none that has no size", () => {
  const { world, direct } = createPhysicsWorld();
  const kinds = [[], [Body()], [CollisionLayers({ member: Layer.item })]];
  const crowd = Array.from({ length: 90 }, (_, i) => {
    const at = { x: 20 + 40 * (i % 10), y: 20 * Math.floor(i / 10) };
    const scaleX = i % 7 === 0 ? 0 : 1;
    const entity = world.spawn(Transform({ ...at, scaleX }), Collider.circle(5), kinds[i % 3]);
    return { at, expected: scaleX === 0 ? [] : [entity] };
  });
  for (const { at, expected } of crowd) assert.deepEqual(direct.containing(at), expected);
});
