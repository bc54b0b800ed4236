/** Tests that physics survives extreme values, is deterministic after a snapshot, and limits the cost of a query. */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { ChildOf, type Entity, read } from "../../../engine/ecs/mod.ts";
import { Shape } from "../../../engine/geometry/mod.ts";
import { SHAPE_KINDS } from "../../../engine/geometry/shape_data.ts";
import {
  Body,
  Collider,
  Contacts,
  GlobalTransform,
  Reparent,
  Transform,
  Travel,
  Velocity,
} from "../../../engine/physics/mod.ts";
import { SAMPLES } from "../geometry/sample_shapes.ts";
import { createPhysicsWorld } from "./physics_world.ts";

Deno.test("no finite values make a system throw, or leave a value that is not finite", async () => {
  const n = fc.oneof(
    { arbitrary: fc.constantFrom(0, 1, -1, 2, 32, 256, 0.3, 1e-9, 5e-324, 1e5, 1e9, 1e308, -1e308), weight: 3 },
    fc.integer({ min: -300, max: 300 }),
  );
  const some = (...keys: string[]) => fc.record(Object.fromEntries(keys.map((key) => [key, n])), { requiredKeys: [] });
  const unvalidated = fc.record({ kind: fc.constantFrom(...SHAPE_KINDS), data: fc.array(n, { maxLength: 12 }) });
  const thing = fc.record({
    at: some("x", "y", "rotation", "scaleX", "scaleY"),
    velocity: some("x", "y", "angular"),
    body: fc.option(some("gravity", "drag", "friction", "bounce", "width", "height")),
    shape: fc.oneof(fc.constantFrom(...Object.values(SAMPLES)), unvalidated),
    patch: fc.oneof(fc.constant({}), some("width", "height", "radius", "offsetX", "offsetY")),
    isChild: fc.boolean(),
  });
  await fc.assert(
    fc.property(fc.array(thing, { minLength: 6, maxLength: 6 }), n, n, (things, x, y) => {
      const { world, direct, step } = createPhysicsWorld();
      const all: Entity[] = [];
      for (const { at, velocity, body, shape, patch, isChild } of things) {
        const link = isChild && all.length > 0 && ChildOf({ parent: all.at(-1) });
        const collider = Collider({ ...shape, ...patch });
        all.push(world.spawn(Transform(at), Velocity(velocity), collider, Contacts(), body ? Body(body) : false, link));
      }
      step(2);
      world.trigger(Reparent({ parent: all[0] }), all[5]);
      step();
      const answers = [
        world.query(read(Transform), read(GlobalTransform), read(Velocity), read(Travel)),
        direct.castRay({ x, y }, { x: y, y: x }, Infinity),
        direct.castShape(SAMPLES.triangle, { x, y }, { x: -x, y: -y }, 1e9),
        direct.projectPoint({ x, y }),
        direct.distance(all[0], all[1]),
      ];
      JSON.stringify(answers, (key, value) => {
        if (typeof value === "number") assert.ok(Number.isFinite(value), `${key} is ${value}`);
        return value;
      });
    }),
    { seed: 1, numRuns: 120 },
  );
});

Deno.test("a restored snapshot plays on in the same way", () => {
  const { world, step } = createPhysicsWorld();
  Object.values(SAMPLES).forEach((shape, i) => {
    const velocity = Velocity({ x: 500 - 70 * i, angular: i % 3 });
    const parent = world.spawn(
      Transform({ x: 30 * i, y: 20 }),
      velocity,
      Body({ bounce: 0.8 }),
      Collider(shape),
      Contacts(),
    );
    world.spawn(ChildOf({ parent }), Transform({ x: 30 }), Collider.circle(9), Contacts());
  });
  step(15);
  const snapshot = world.snapshot();
  const play = () => Array.from({ length: 25 }, () => (step(), world.hash()));
  const first = play();
  world.restore(snapshot);
  assert.deepEqual(play(), first);
  assert.equal(new Set(first).size, 25);
});

Deno.test("a query that passes the fuel limit throws", () => {
  const { world, physics } = createPhysicsWorld();
  const hatching = (x: number) =>
    Shape.polyline(Array.from({ length: 500 }, (_, i) => ({ x: x + i % 2 * 900, y: i % 2 * 900 })));
  world.spawn(Collider(hatching(5)));
  assert.throws(() => physics.overlapping(hatching(0), { x: 0, y: 0 }), /one query may take at most 2000000 fuel/);
});
