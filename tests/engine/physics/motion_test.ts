/** Tests how `Velocity` and `Body` move entities: gravity, bounce, drag, friction, walls and platforms. */
import assert from "node:assert/strict";
import { type Bundle, ChildOf } from "../../../engine/ecs/mod.ts";
import {
  Body,
  Collider,
  CollisionLayers,
  GlobalTransform,
  Layer,
  ManualMotion,
  Transform,
  Velocity,
} from "../../../engine/physics/mod.ts";
import { SAMPLES } from "../geometry/sample_shapes.ts";
import { assertNear } from "../math/assert_near.ts";
import { createPhysicsWorld } from "./physics_world.ts";

Deno.test("Velocity alone goes through terrain, and ManualMotion turns motion off", () => {
  const { world, step } = createPhysicsWorld();
  const ghost = world.spawn(Velocity({ x: 600, y: 300, angular: 2 }));
  const manual = world.spawn(Velocity({ x: 600 }), Body(), ManualMotion());
  step(60);
  assertNear(world.get(ghost, Transform), { x: 600, y: 300, rotation: 2 });
  assertNear(world.get(manual, Transform), { x: 0, y: 0 });
});

Deno.test("a body of any shape falls and rests on its lowest point", () => {
  const { world, physics, step } = createPhysicsWorld();
  const shapes = Object.values(SAMPLES).filter(({ kind }) => kind !== "halfPlane");
  const bodies = shapes.map((shape) =>
    world.spawn(Transform({ x: 300, scaleX: 2, scaleY: 2 }), Body(), Collider(shape))
  );
  step();
  assert.equal(world.get(bodies[0], Velocity)!.y, 30);
  step(60);
  for (const body of bodies) {
    assert.deepEqual([world.get(body, Body)!.grounded, world.get(body, Velocity)!.y], [true, 0]);
    assertNear(physics.distance(body, { x: 0, y: 266, shape: SAMPLES.halfPlane }), 10, 0.02);
  }
});

Deno.test("a body's box comes from its own size, its collider or its children's", () => {
  const { world, step } = createPhysicsWorld();
  const drop = (...bundle: Bundle[]) => world.spawn(Transform({ x: 300 }), bundle);
  const sized = drop(Body({ width: 4, height: 4 }), Collider.circle(30));
  const offset = drop(Body(), Collider.rectangle(10, 10, { x: 0, y: 20 }));
  const parent = drop(Body());
  world.spawn(ChildOf({ parent }), Transform({ y: 12 }), Collider.circle(4));
  const tilted = world.spawn(Transform({ x: 300, rotation: Math.PI / 2 }), Body(), Collider.rectangle(40, 4));
  step(60);
  assertNear([sized, offset, parent, tilted].map((body) => world.get(body, Transform)!.y), [254, 231, 240, 236]);
});

Deno.test("a bouncing body loses height each time and comes to rest", () => {
  const { world, step } = createPhysicsWorld();
  const ball = world.spawn(Transform({ x: 300, y: 50 }), Body({ bounce: 0.5 }), Collider.circle(6));
  const peaks: number[] = [];
  for (let tick = 0; tick < 200; tick++) {
    const rising = world.get(ball, Velocity)!.y < 0;
    step();
    if (rising && world.get(ball, Velocity)!.y >= 0) peaks.push(250 - world.get(ball, Transform)!.y);
  }
  assertNear(peaks.slice(0, 2), [50, 12.5], 5);
  assert.deepEqual([world.get(ball, Transform)!.y, world.get(ball, Velocity)!.y], [250, 0]);
});

Deno.test("drag sets a top speed, and friction acts only on the ground", () => {
  const { world, step } = createPhysicsWorld();
  const feather = world.spawn(Transform({ x: -50 }), Body({ drag: 18 }));
  const [sliding, flying] = [250, 0].map((y) =>
    world.spawn(Transform({ x: 220, y }), Velocity({ x: 100 }), Body({ friction: 0.04 }), Collider.circle(6))
  );
  step(10);
  assertNear([sliding, flying].map((body) => world.get(body, Velocity)!.x), [100 * 0.96 ** 10, 100]);
  step(400);
  assertNear(world.get(feather, Velocity)!.y, 100);
  assert.equal(world.get(sliding, Velocity)!.x, 0);
});

Deno.test("no speed takes a body through a wall, and its flags say what it hit", () => {
  for (const speed of [800, 1e5, 1e308]) {
    const { world, step } = createPhysicsWorld();
    const shot = world.spawn(
      Transform({ x: 440, y: 60 }),
      Velocity({ x: speed }),
      Body({ gravity: 0 }),
      Collider.circle(1),
    );
    const rising = world.spawn(Transform({ x: 60, y: 295 }), Velocity({ y: -speed }), Body(), Collider.circle(1));
    step();
    assertNear([world.get(shot, Transform)!.x, world.get(shot, Body)], [447, { wall: 1, grounded: false }]);
    assertNear([world.get(rising, Transform)!.y, world.get(rising, Body)], [289, { ceiling: true }]);
  }
});

Deno.test("platforms hold a spinning body, unless it drops through or ignores terrain", () => {
  const { world, step } = createPhysicsWorld();
  const drop = (...bundle: Bundle[]) =>
    world.spawn(Transform({ x: 144, y: 90 }), Velocity({ angular: 9 }), Collider.rectangle(40, 6), bundle);
  const bodies = [
    drop(Body()),
    drop(Body({ dropThrough: true })),
    drop(Body(), CollisionLayers({ filter: ~Layer.terrain })),
  ];
  step(120);
  const [held, dropped, ghost] = bodies.map((body) => world.get(body, Transform)!.y);
  assert.ok(held < 128 && dropped > 230 && dropped < 256 && ghost > 1000, `${[held, dropped, ghost]}`);
});

Deno.test("a body with a parent falls in the map's space", () => {
  const { world, step } = createPhysicsWorld();
  const parent = world.spawn(Transform({ x: 300, y: 40, rotation: 1, scaleX: 2, scaleY: 2 }));
  const child = world.spawn(ChildOf({ parent }), Body(), Collider.circle(5));
  step(60);
  assertNear(world.get(child, GlobalTransform), { x: 300, y: 246 }, 1e-6);
});
